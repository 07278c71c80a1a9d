package adasplit.curve;

import adasplit.numeric.Dense;
import adasplit.numeric.KeySort;
import adasplit.numeric.Ranges;
import java.util.Arrays;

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
    // Groups are cut from the shorter tail, so that the number's sign does not matter.
    double[] centred = Ranges.whole(values.length).centre(values);
    double skew = Arrays.stream(centred).map(value -> value * value * value).sum();
    double[] turned = Dense.scaled(skew < 0 ? -1 : 1, values);
    int[] order = KeySort.ascending(turned);
    double[] sorted = Dense.gather(turned, order);
    double spread = Math.sqrt(Dense.meanSquare(centred));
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
