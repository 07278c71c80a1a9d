package adasplit.estimate;

import adasplit.result.Effect;
import adasplit.result.Link;
import adasplit.trial.OrderedTrial;

/**
 * A measure of the effect, fitted to a cohort. It always uses the whole subgroup, since a selected
 * fold would overstate the effect. Effects are on the scale of contrasts: the logarithm, for a
 * ratio.
 */
public abstract class Estimator {
  /** No ratio that data can support lies beyond this logarithm. */
  static final double FARTHEST = 15;

  private static final int HALVINGS = 45;

  final OrderedTrial trial;
  final Request request;
  final ArmWeights weights;

  Estimator(ArmWeights weights, Request request) {
    this.weights = weights;
    this.request = request;
    trial = weights.trial();
  }

  /** {@link Estimate#NONE} where there is no finite one. */
  abstract Estimate estimate(int subgroup);

  abstract UnitScores scores(int subgroup, double effect);

  /** Lays out a term for each unit of the subgroup by the design's cells and clusters. */
  Influence influence(int subgroup, double[] terms) {
    return Influence.of(weights, subgroup, terms, cell -> Influence.Role.APART);
  }

  /** Whether the effect of its scores is a logarithm. */
  final boolean isLogarithmic() {
    return request.estimand().scale().link() != Link.IDENTITY;
  }

  int size(int subgroup) {
    return trial.subgroups().size(subgroup);
  }

  public Level level(int subgroup) {
    Estimate estimate = estimate(subgroup);
    boolean endless = Double.isNaN(estimate.value()) && request.measure().isRatio();
    return new Level(this, subgroup, endless ? oneSided(subgroup) : estimate);
  }

  /** Where the ratio is 0 or infinite, the other limit is where the score test starts to reject. */
  private Estimate oneSided(int subgroup) {
    UnitScores atNone = scores(subgroup, 0);
    double side = Math.signum(atNone.total());
    if (!(atNone.variance() > 0) || !(atNone.totalInformation() > 0) || side == 0) {
      return Estimate.NONE;
    }
    Influence influence = influence(subgroup, atNone.scores());
    double dispersion = Math.max(1, influence.shuffledVariance() / atNone.variance());
    double freedom = influence.clustered() ? influence.clusters() - 1 : Double.POSITIVE_INFINITY;
    double quantile = SamplingVariance.quantile(request.confidence(), freedom);
    double kept = side * FARTHEST;
    double rejected = -kept;
    for (int halving = 0; halving < HALVINGS; halving++) {
      double middle = (kept + rejected) / 2;
      UnitScores at = scores(subgroup, middle);
      if (side * at.total() > quantile * Math.sqrt(dispersion * at.variance())) {
        rejected = middle;
      } else {
        kept = middle;
      }
    }
    double limit = Math.exp(kept);
    return Math.abs(rejected) == FARTHEST
        ? Estimate.NONE
        : Estimate.bare(
            new Effect(
                Double.NaN,
                Double.NaN,
                side > 0 ? limit : 0,
                side > 0 ? Double.POSITIVE_INFINITY : limit));
  }

  Estimate ofLogRatio(
      double value, SamplingVariance variance, Influence influence, Estimate.Footing basis) {
    double margin = variance.margin(request.confidence());
    Effect effect =
        new Effect(
            Math.exp(value),
            Math.sqrt(variance.value()),
            Math.exp(value - margin),
            Math.exp(value + margin));
    return new Estimate(effect, value, variance, influence, basis);
  }
}
