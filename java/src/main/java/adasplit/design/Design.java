package adasplit.design;

import adasplit.draw.Scheme;

/** How a trial was randomized: how to re-draw some of its rows, and what may be held fixed. */
public sealed interface Design permits Complete, Bernoulli, Replay {
  /**
   * A way to re-draw some clusters.
   *
   * @param slots each cluster's bit in a draw, or -1 for one that keeps its treatment
   */
  record Slots(Scheme scheme, int[] slots) {}

  Grouping grouping();

  /** Whether a re-draw keeps the treated count of each stratum. */
  boolean fixesCounts();

  /**
   * Whether some clusters can be re-drawn given the treatments of the rest. Only then may a test
   * learn from treatments or outcomes outside it, and are disjoint tests independent.
   */
  boolean allowsConditioning();

  /** Each listed row's chance of treatment, which no re-draw of these rows changes. */
  double[] chances(int[] rows, boolean[] treated);

  /**
   * Re-draws some clusters.
   *
   * @param leaders a row of each, with those of one stratum together
   */
  Slots redraw(int[] leaders, boolean[] treated);

  /** Refuses treatments that this design could not have given. */
  default void check(boolean[] treated) {
    grouping().checkShared(row -> treated[row] ? 1 : 0, "The treatment varies inside a cluster.");
    grouping().checkShared(grouping()::stratum, "A cluster lies in two strata.");
  }
}
