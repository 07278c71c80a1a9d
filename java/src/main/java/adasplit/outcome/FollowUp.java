package adasplit.outcome;

import adasplit.numeric.Ranges;

/** An outcome of events in time, which has a hazard and is tested by its log-rank scores. */
public interface FollowUp extends Outcome {
  /**
   * The times at which units leave the risk set, or enter it late.
   *
   * @param events 1 where the unit leaves with an event
   * @param signs 1 for leaving and -1 for entering, so that the number at risk at a time is the sum
   *     of the signs from then on
   */
  record Marks(int[] units, double[] times, double[] events, double[] signs) {}

  /** Those of a range of units. */
  Marks marks(int from, int to);

  @Override
  default boolean isTimed() {
    return true;
  }

  @Override
  default double[] scores(Ranges subgroups) {
    return LogRankScores.of(this, subgroups);
  }
}
