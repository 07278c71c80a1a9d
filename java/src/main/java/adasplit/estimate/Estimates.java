package adasplit.estimate;

import adasplit.numeric.Logit;
import adasplit.numeric.Work;
import adasplit.result.Effect;
import adasplit.settings.Measure;
import adasplit.trial.OrderedTrial;
import java.util.List;
import java.util.Objects;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;

/** Effect estimates, always from the whole subgroup: a selected fold would overstate them. */
public final class Estimates {
  /** With fewer events than this in an arm, its standard error is no guide to a contrast. */
  private static final int FEW_EVENTS = 3;

  private final OrderedTrial trial;
  private final Request request;
  private final ArmWeights weights;
  private final double[] values;
  private final double[] predicted;
  private final double[] terms;

  /**
   * What to estimate.
   *
   * @param adjusted whether the covariates sharpen it
   * @param horizon up to which survival is averaged
   */
  public record Request(Measure measure, boolean adjusted, double horizon, double confidence) {}

  private Estimates(OrderedTrial trial, Request request, Work work) {
    this.trial = trial;
    this.request = request;
    weights = ArmWeights.of(trial);
    values =
        switch (trial.outcome().kind()) {
          case NUMERIC -> trial.outcome().values();
          case ORDINAL -> Placements.of(weights);
          case SURVIVAL -> RestrictedMeans.pseudoValues(weights, request.horizon());
        };
    predicted = CovariateAdjustment.predictions(trial, values, request.adjusted(), work);
    terms = new double[values.length];
  }

  /** One for each subgroup. */
  public static List<Estimate> of(OrderedTrial trial, Request request, Work work) {
    work.report("estimating", 0);
    if (request.measure() == Measure.HAZARD_RATIO) {
      return HazardRatios.of(trial, request, work);
    }
    Estimates estimates = new Estimates(trial, request, work);
    Bounds bounds = Bounds.of(trial, request.horizon());
    return work.map(trial.subgroups().count(), k -> estimates.estimate(k, bounds));
  }

  private Estimate estimate(int subgroup, Bounds bounds) {
    ArmMeans means = ArmMeans.of(weights, subgroup, values, predicted);
    if (means == null) {
      return Estimate.NONE;
    }
    return switch (request.measure()) {
      case RISK_RATIO, ODDS_RATIO -> ratio(means);
      case WIN_PROBABILITY, WIN_ODDS -> win(means);
      default -> difference(means, bounds);
    };
  }

  private Estimate difference(ArmMeans means, Bounds bounds) {
    Influence influence = means.influence(1, 1, terms);
    Variance variance = means.withoutNoise(Variance.of(influence));
    Effect effect = bounds.difference(means, influence, variance, request.confidence());
    if (bounds.fewestAway(means) < FEW_EVENTS) {
      double normal = Variance.quantile(request.confidence(), Double.POSITIVE_INFINITY);
      double error = (effect.upper() - effect.lower()) / (2 * normal);
      variance = new Variance(error * error, Double.POSITIVE_INFINITY);
    }
    return new Estimate(effect, effect.estimate(), variance, influence);
  }

  private Estimate ratio(ArmMeans given) {
    boolean odds = request.measure() == Measure.ODDS_RATIO;
    DoublePredicate usable = risk -> risk > 0 && (odds ? risk < 1 : Double.isFinite(risk));
    if (!usable.test(given.treated().crude()) || !usable.test(given.control().crude())) {
      return Estimate.NONE;
    }
    ArmMeans means =
        usable.test(given.treated().adjusted()) && usable.test(given.control().adjusted())
            ? given
            : unadjusted(given);
    boolean clustered = trial.study().hasSharedClusters();
    double[] links = new double[2];
    double[] slopes = new double[2];
    for (int arm = 0; arm < 2; arm++) {
      ArmMeans.Mean mean = arm == 1 ? means.treated() : means.control();
      double rest = odds ? 1 - mean.adjusted() : 1;
      links[arm] = Math.log(mean.adjusted() / rest);
      // Over n and not n - 1, as in the textbook errors of these ratios and those of glm().
      double divisor = clustered ? 1 : Math.sqrt(1 - 1.0 / mean.members().length);
      slopes[arm] = divisor / (mean.adjusted() * rest);
    }
    Influence influence = means.influence(slopes[1], slopes[0], terms);
    Variance robust = Variance.of(influence);
    // These intervals already err on the wide side, unless the clusters are few.
    Variance variance = clustered ? robust : new Variance(robust.value(), Double.POSITIVE_INFINITY);
    return ofLogRatio(links[1] - links[0], variance, influence, request);
  }

  /** For an adjustment that would take a probability out of its range. */
  private ArmMeans unadjusted(ArmMeans means) {
    return Objects.requireNonNull(
        ArmMeans.of(weights, means.subgroup(), values, new double[values.length]));
  }

  static Estimate ofLogRatio(
      double value, Variance variance, Influence influence, Request request) {
    double margin = variance.margin(request.confidence());
    Effect effect =
        new Effect(
            Math.exp(value),
            Math.sqrt(variance.value()),
            Math.exp(value - margin),
            Math.exp(value + margin));
    return new Estimate(effect, value, variance, influence);
  }

  /** The interval is made on the scale of the log odds, so that it stays within 0 and 1. */
  private Estimate win(ArmMeans given) {
    boolean odds = request.measure() == Measure.WIN_ODDS;
    double crude = given.treated().crude();
    if (crude < Placements.SEPARATED || crude > 1 - Placements.SEPARATED) {
      Effect certain = new Effect(Math.rint(crude), 0, Double.NaN, Double.NaN);
      return odds
          ? Estimate.NONE
          : new Estimate(certain, crude, Variance.UNKNOWN, Estimate.NONE.influence());
    }
    double adjusted = given.treated().adjusted() + given.control().predicted();
    boolean inside = adjusted > 0 && adjusted < 1;
    ArmMeans means = inside ? given : unadjusted(given);
    double chance = inside ? adjusted : crude;
    double slope = 1 / (chance * (1 - chance));
    Influence influence = means.influence(1, 1, terms);
    Variance variance = means.withoutNoise(Variance.of(influence));
    Variance ofLogOdds = new Variance(variance.value() * slope * slope, variance.freedom());
    double logOdds = Logit.of(chance);
    double margin = ofLogOdds.margin(request.confidence());
    DoubleUnaryOperator shown = odds ? Math::exp : Logit::inverse;
    Variance own = odds ? ofLogOdds : variance;
    Effect effect =
        new Effect(
            shown.applyAsDouble(logOdds),
            Math.sqrt(own.value()),
            shown.applyAsDouble(logOdds - margin),
            shown.applyAsDouble(logOdds + margin));
    return new Estimate(effect, odds ? logOdds : chance, own, influence);
  }
}
