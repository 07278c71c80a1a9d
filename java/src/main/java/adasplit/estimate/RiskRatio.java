package adasplit.estimate;

import adasplit.result.Link;
import adasplit.settings.Measure;
import adasplit.trial.OrderedTrial;
import adasplit.work.Work;
import java.util.function.ToDoubleFunction;

/** The ratio of the arms' risks, or of their odds. */
final class RiskRatio extends OfMeans {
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
        clustered ? robust : new SamplingVariance(robust.value(), Double.POSITIVE_INFINITY);
    double value = link.of(means.treated().adjusted()) - link.of(means.control().adjusted());
    return ofLogRatio(value, variance, influence, Estimate.Footing.ROBUST);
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
