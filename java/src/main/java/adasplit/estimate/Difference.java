package adasplit.estimate;

import adasplit.outcome.Risks;
import adasplit.outcome.Times;
import adasplit.result.Effect;
import adasplit.result.Link;
import adasplit.trial.OrderedTrial;
import adasplit.work.Work;

/** The difference in means, risks or restricted mean survival times. */
final class Difference extends OfMeans {
  /** With fewer events than this in an arm, its standard error is no guide to a contrast. */
  private static final int FEW_EVENTS = 3;

  private final Bounds bounds;

  private Difference(
      ArmWeights weights, Request request, double[] values, Bounds bounds, Work work) {
    super(weights, request, values, work);
    this.bounds = bounds;
  }

  static Estimator ofValues(OrderedTrial trial, Request request, Work work) {
    double[] values = trial.outcome().values();
    return new Difference(
        ArmWeights.of(trial),
        request,
        values,
        Bounds.ofValues(values, trial.study().outcome().values()),
        work);
  }

  static Estimator ofRestrictedMeans(OrderedTrial trial, Request request, Work work) {
    ArmWeights weights = ArmWeights.of(trial);
    double horizon = request.horizon();
    Bounds bounds =
        Bounds.ofTimes((Times) trial.outcome(), (Times) trial.study().outcome(), horizon);
    return new Difference(
        weights, request, RestrictedMeans.pseudoValues(weights, horizon), bounds, work);
  }

  static Estimator ofRisksByHorizon(OrderedTrial trial, Request request, Work work) {
    ArmWeights weights = ArmWeights.of(trial);
    Bounds bounds = Bounds.ofRisks((Risks) trial.outcome(), (Risks) trial.study().outcome());
    return new Difference(weights, request, Incidences.pseudoValues(weights), bounds, work);
  }

  @Override
  Estimate estimate(ArmMeans means) {
    Influence influence = influence(means.subgroup(), means.errors(1, 1));
    SamplingVariance variance = means.withoutNoise(SamplingVariance.of(influence));
    Effect effect = bounds.difference(means, influence, variance, request.confidence());
    Estimate.Footing basis =
        bounds.fewestAway(means) < FEW_EVENTS
            ? Estimate.Footing.SPARSE
            : bounds.isSparse(means, influence, variance)
                ? Estimate.Footing.SCORE
                : Estimate.Footing.ROBUST;
    return new Estimate(effect, effect.estimate(), variance, influence, basis);
  }

  @Override
  UnitScores scores(ArmMeans means, double effect) {
    double range = bounds.upper() - bounds.lower();
    return bounds.crowded() && range > 0
        ? ofRisks(means, Link.IDENTITY, effect, bounds.lower(), range)
        : means.scoresOfGap(
            means.treated().crude() - means.control().crude() - effect,
            1,
            range > 0 ? 1 : 0,
            false);
  }
}
