package adasplit.analysis;

import adasplit.numeric.Require;

/** Which methods and adjustments keep their guarantee on a given trial. */
final class Validity {
  private Validity() {}

  /** Refuses invalid options, and returns the adjustment to use. */
  static Multiplicity check(Trial trial, Options options) {
    boolean survival = trial.parts().get(0).followUp() != null;
    Require.that(
        survival != Double.isNaN(options.horizon()),
        "A survival outcome needs a horizon, and no other outcome takes one.");
    boolean spanning = trial.parts().size() > 1;
    boolean borrowing = options.method() == Method.BORROW;
    Require.that(
        !spanning || options.method() == Method.ADJUSTED || options.method() == Method.UNADJUSTED,
        "Where clusters span subgroups, only the adjusted and unadjusted methods are valid.");
    boolean tooManySets = borrowing && trial.subgroups() > BorrowProcedure.MAX_CLOSED_SUBGROUPS;
    Multiplicity asked = options.multiplicity();
    if (asked == null) {
      return spanning || tooManySets ? Multiplicity.HOLM : Multiplicity.FISHER;
    }
    checkAdjustment(asked, spanning, borrowing, tooManySets);
    return asked;
  }

  private static void checkAdjustment(
      Multiplicity asked, boolean spanning, boolean borrowing, boolean tooManySets) {
    Require.that(
        !spanning || asked == Multiplicity.HOLM || asked == Multiplicity.NONE,
        "Where clusters span subgroups, only Holm's adjustment is valid.");
    Require.that(
        !borrowing || asked != Multiplicity.BH, "BH has no guarantee with borrowed weights.");
    Require.that(
        !tooManySets || !asked.isClosedTesting(),
        "Closed testing with borrowed weights takes at most 10 subgroups.");
  }
}
