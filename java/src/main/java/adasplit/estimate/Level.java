package adasplit.estimate;

import adasplit.numeric.Ranges;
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
    return new ScaledEstimate(estimate, estimator.request, isLogarithmic());
  }
}
