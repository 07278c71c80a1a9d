package adasplit.trial;

import adasplit.numeric.Ranges;
import java.util.Arrays;

/**
 * The view that learners and splitters get. It gives a treatment only through {@link #reveal},
 * which takes the unit out of the test for good.
 */
public final class BlindedTrial {
  private final Units units;
  private final boolean[] treated;
  private final boolean[] revealed;
  private final int[] revealOrder;
  private int revealedCount;

  BlindedTrial(Units units, boolean[] treated) {
    this.units = units;
    this.treated = treated;
    revealed = new boolean[treated.length];
    revealOrder = new int[treated.length];
  }

  public Units units() {
    return units;
  }

  /** The unit's treatment, 0 or 1. The rest of its cluster shares it, and is revealed too. */
  public int reveal(int unit) {
    if (!revealed[unit]) {
      Ranges clusters = units.layout().clusters();
      int cluster = clusters.at(unit);
      for (int member = clusters.start(cluster); member < clusters.end(cluster); member++) {
        revealed[member] = true;
        revealOrder[revealedCount++] = member;
      }
    }
    return treated[unit] ? 1 : 0;
  }

  public boolean isRevealed(int unit) {
    return revealed[unit];
  }

  public int revealedCount() {
    return revealedCount;
  }

  /** The revealed units in the order of revealing, less the first few. */
  public int[] revealedAfter(int skipped) {
    return Arrays.copyOfRange(revealOrder, skipped, revealedCount);
  }
}
