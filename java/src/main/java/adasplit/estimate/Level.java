package adasplit.estimate;

/** One subgroup under a measure. It holds the cohort's data, which its estimate does not. */
public record Level(Estimator estimator, int subgroup, Estimate estimate) {
  public UnitScores scores(double effect) {
    return estimator.scores(subgroup, effect);
  }

  Influence influence(UnitScores scores) {
    return estimator.influence(subgroup, scores.scores());
  }
}
