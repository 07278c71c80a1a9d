package adasplit.estimate;

import adasplit.numeric.Ranges;
import adasplit.outcome.Estimand;
import adasplit.result.Effect;
import java.util.Arrays;

/** One subgroup under a measure. It holds the cohort's data, which its estimate does not. */
public record Level(Estimator estimator, int subgroup, Estimate estimate) {
  public UnitScores scores(double effect) {
    return estimator.scores(subgroup, effect);
  }

  Influence influence(UnitScores scores) {
    return estimator.influence(subgroup, scores.scores());
  }

  /** Whether the effect of its scores is a logarithm. Otherwise they are straight lines. */
  public boolean isLogarithmic() {
    return estimator.isLogarithmic();
  }

  /** Whether its arms' grades do not overlap, so that their common odds ratio is 0 or infinite. */
  boolean isSeparated() {
    return estimator.request.estimand() == Estimand.COMMON_ODDS && Double.isNaN(estimate.value());
  }

  /** Each unit's row in the study, in the order of the scores. */
  public int[] rows() {
    Ranges subgroups = estimator.trial.subgroups();
    return Arrays.copyOfRange(
        estimator.trial.rows(), subgroups.start(subgroup), subgroups.end(subgroup));
  }

  /** Those of an arm, 0 or 1, that count in the estimate. */
  public int clusters(int arm) {
    return estimate.influence().cells().stream().mapToInt(cell -> cell.arm(arm).count()).sum();
  }

  /** The degrees of freedom of the estimate's variance. */
  public double freedom() {
    return estimate.variance().freedom();
  }

  public ScaledEstimate scaled() {
    SamplingVariance variance = estimate.variance();
    return new ScaledEstimate(
        effect(), variance.margin(estimator.request.confidence()) / Math.sqrt(variance.value()));
  }

  /** The estimate, with its scale and degrees of freedom. */
  public Effect effect() {
    Effect bare = estimate.effect();
    return bare.equals(Effect.NONE)
        ? Effect.NONE
        : new Effect(
            bare.estimate(),
            bare.standardError(),
            bare.lower(),
            bare.upper(),
            estimator.request.estimand().scale(),
            freedom());
  }
}
