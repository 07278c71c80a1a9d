package adasplit.curve;

import adasplit.numeric.Dense;
import adasplit.numeric.KeySort;
import adasplit.numeric.Ranges;

/**
 * Groups of units with like values, each of which gets its own baseline. With one baseline for all,
 * a marker that is merely prognostic would bend a ratio.
 */
public final class Neighbourhoods {
  private static final int USUAL_COUNT = 25;
  private static final int USUAL_LEAST = 40;

  /** A group with half the usual least ends early if it spans this many standard deviations. */
  private static final double WIDE = 0.5;

  private Neighbourhoods() {}

  public static int usualSize(int units) {
    return Math.max(USUAL_LEAST, units / USUAL_COUNT);
  }

  /** By unit, its group's number. Groups are the given times as large as usual, and keep ties. */
  public static int[] of(double[] values, int times) {
    int[] order = KeySort.ascending(values);
    double[] sorted = Dense.gather(values, order);
    double spread = Math.sqrt(Dense.meanSquare(Ranges.whole(sorted.length).centre(sorted)));
    int usual = times * usualSize(sorted.length);
    int least = times * USUAL_LEAST / 2;
    int[] codes = new int[sorted.length];
    int code = 0;
    int start = 0;
    for (int i = 1; i < sorted.length; i++) {
      boolean full =
          i - start >= usual || (i - start >= least && sorted[i] - sorted[start] > WIDE * spread);
      if (full && sorted[i] > sorted[i - 1] && sorted.length - i >= least) {
        code++;
        start = i;
      }
      codes[order[i]] = code;
    }
    return codes;
  }
}
