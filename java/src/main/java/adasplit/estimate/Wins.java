package adasplit.estimate;

import adasplit.numeric.Logit;
import adasplit.result.Effect;
import adasplit.result.Link;
import adasplit.trial.OrderedTrial;
import adasplit.work.Work;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** The probability that a treated unit has the higher grade, ties counting half, or its odds. */
final class Wins extends OfMeans {
  /** In a subgroup of this size, ranks and placements count alike in the spread of the scores. */
  private static final double STEADYING = 50;

  private final double[] ranks;

  private Wins(ArmWeights weights, Request request, Work work) {
    super(weights, request, Placements.of(weights), work);
    ranks = trial.outcome().scores(trial.subgroups());
  }

  /**
   * In a small subgroup the placements crowd together where one arm leads, and the ranks do not.
   */
  private ArmMeans steadied(ArmMeans means) {
    double pull = STEADYING / (STEADYING + size(means.subgroup()));
    double[] steadied = values.clone();
    for (ArmMeans.Mean arm : List.of(means.treated(), means.control())) {
      double meanRank = weights.mean(arm.members(), ranks);
      for (int unit : arm.members()) {
        steadied[unit] += pull * (ranks[unit] - meanRank - values[unit] + arm.crude());
      }
    }
    return new ArmMeans(
        weights, means.subgroup(), steadied, predicted, means.treated(), means.control());
  }

  static Estimator of(OrderedTrial trial, Request request, Work work) {
    return new Wins(ArmWeights.of(trial), request, work);
  }

  /** The interval is made on the scale of the log odds, so that it stays within 0 and 1. */
  @Override
  Estimate estimate(ArmMeans given) {
    boolean odds = request.measure().isRatio();
    double crude = given.treated().crude();
    if (crude < Placements.SEPARATED || crude > 1 - Placements.SEPARATED) {
      return odds
          ? Estimate.NONE
          : Estimate.bare(new Effect(Math.rint(crude), 0, Double.NaN, Double.NaN));
    }
    double adjusted = given.treated().adjusted() + given.control().predicted();
    boolean inside = adjusted > 0 && adjusted < 1;
    ArmMeans means = inside ? given : unadjusted(given);
    double chance = inside ? adjusted : crude;
    double slope = Link.LOGIT.slope(chance);
    Influence influence = influence(means.subgroup(), means.errors(1, 1));
    SamplingVariance variance = means.withoutNoise(SamplingVariance.of(influence));
    SamplingVariance ofLogOdds =
        new SamplingVariance(variance.value() * slope * slope, variance.freedom());
    double logOdds = Logit.of(chance);
    double margin = ofLogOdds.margin(request.confidence());
    DoubleUnaryOperator shown = odds ? Math::exp : Logit::inverse;
    SamplingVariance own = odds ? ofLogOdds : variance;
    Effect effect =
        new Effect(
            shown.applyAsDouble(logOdds),
            Math.sqrt(own.value()),
            shown.applyAsDouble(logOdds - margin),
            shown.applyAsDouble(logOdds + margin));
    return new Estimate(effect, odds ? logOdds : chance, own, influence, Estimate.Footing.ROBUST);
  }

  /** Both measures are scored in the log odds, so that they test and shrink alike. */
  @Override
  UnitScores scores(ArmMeans means, double effect) {
    double chance = Logit.inverse(effect);
    // A placement is uniform if nothing differs, with a variance of 1/12.
    return steadied(means)
        .scoresOfGap(
            means.treated().crude() - chance,
            Link.LOGIT.slope(chance),
            chance * (1 - chance) / 3,
            true);
  }
}
