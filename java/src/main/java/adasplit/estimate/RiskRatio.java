package adasplit.estimate;

import adasplit.result.Link;
import adasplit.settings.Measure;
import adasplit.trial.OrderedTrial;
import adasplit.work.Work;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The ratio of the arms' risks, or of their odds. */
final class RiskRatio extends OfMeans {
  /** Not whole, so that rounding cannot decide. */
  private static final double FEW_SPARED = 4.5;

  private final Link link;

  private RiskRatio(ArmWeights weights, Request request, double[] values, Work work) {
    super(weights, request, values, work);
    link = request.measure() == Measure.ODDS_RATIO ? Link.LOGIT : Link.LOG;
  }

  static Estimator ofValues(OrderedTrial trial, Request request, Work work) {
    return new RiskRatio(ArmWeights.of(trial), request, trial.outcome().values(), work);
  }

  static Estimator ofRisksByHorizon(OrderedTrial trial, Request request, Work work) {
    ArmWeights weights = ArmWeights.of(trial);
    return new RiskRatio(weights, request, Incidences.pseudoValues(weights), work);
  }

  private boolean isFinite(double treated, double control) {
    return Double.isFinite(link.of(treated) - link.of(control));
  }

  @Override
  Estimate estimate(ArmMeans given) {
    if (!isFinite(given.treated().crude(), given.control().crude())) {
      return Estimate.NONE;
    }
    ArmMeans means =
        isFinite(given.treated().adjusted(), given.control().adjusted())
            ? given
            : unadjusted(given);
    boolean clustered = trial.study().hasSharedClusters();
    // Over n and not n - 1, as in the textbook errors of these ratios and those of glm().
    ToDoubleFunction<ArmMeans.Mean> slope =
        arm ->
            link.slope(arm.adjusted())
                * (clustered ? 1 : Math.sqrt(1 - 1.0 / arm.members().length));
    Influence influence =
        influence(
            means.subgroup(),
            means.errors(
                slope.applyAsDouble(means.treated()), slope.applyAsDouble(means.control())));
    SamplingVariance robust = SamplingVariance.of(influence);
    // With few events these intervals already err on the wide side, unless the clusters are few.
    SamplingVariance variance =
        new SamplingVariance(
            robust.value() + (link == Link.LOG ? nearCeiling(means) : 0),
            clustered ? robust.freedom() : Double.POSITIVE_INFINITY);
    double value = link.of(means.treated().adjusted()) - link.of(means.control().adjusted());
    return ofLogRatio(value, variance, influence, Estimate.Footing.ROBUST);
  }

  /**
   * An arm in which nearly all have the event adds too little to a risk ratio's variance, and one
   * in which all do adds nothing. This is what one more patient of each kind would add.
   */
  private static double nearCeiling(ArmMeans means) {
    double added = 0;
    for (ArmMeans.Mean arm : List.of(means.treated(), means.control())) {
      double size = arm.members().length;
      double events = arm.crude() * size;
      if (size - events < FEW_SPARED) {
        added += Math.max(0, (2 * events - size) / (size * events * (events + 1)));
      }
    }
    return added;
  }

  @Override
  UnitScores scores(ArmMeans means, double effect) {
    double sum = means.treated().crude() + means.control().crude();
    if (sum == 0 || (link == Link.LOGIT && sum == 2)) {
      return UnitScores.none(size(means.subgroup()));
    }
    // Predictions would only add noise to an arm that has no events.
    boolean finite = isFinite(means.treated().crude(), means.control().crude());
    return ofRisks(finite ? means : unadjusted(means), link, effect, 0, 1);
  }
}
