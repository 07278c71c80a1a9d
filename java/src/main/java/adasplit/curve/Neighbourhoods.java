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

  /**
   * By unit, its group's number. Groups are the given times as large as usual, and keep ties.
   *
   * @param apart whether no group may span a jump in the values. Units that jumps then leave too
   *     few for a group get -1
   */
  public static int[] of(double[] values, int times, boolean apart) {
    // Groups are cut from the shorter tail, so that the number's sign does not matter.
    double[] centred = Ranges.whole(values.length).centre(values);
    double skew = Arrays.stream(centred).map(value -> value * value * value).sum();
    double[] turned = Dense.scaled(skew < 0 ? -1 : 1, values);
    int[] order = KeySort.ascending(turned);
    double[] sorted = Dense.gather(turned, order);
    double wide = WIDE * Math.sqrt(Dense.meanSquare(centred));
    int usual = times * usualSize(sorted.length);
    int least = times * USUAL_LEAST / 2;
    Ranges stretches = Ranges.cut(sorted.length, i -> apart && sorted[i] - sorted[i - 1] > wide);
    int[] codes = new int[sorted.length];
    Arrays.fill(codes, -1);
    int code = -1;
    for (int s = 0; s < stretches.count(); s++) {
      int start = stretches.start(s);
      int end = stretches.end(s);
      if (stretches.count() > 1 && end - start < least / 2) {
        continue;
      }
      code++;
      for (int i = start; i < end; i++) {
        boolean full = i - start >= (sorted[i] - sorted[start] > wide ? least : usual);
        if (full && sorted[i] > sorted[i - 1] && end - i >= least) {
          code++;
          start = i;
        }
        codes[order[i]] = code;
      }
    }
    return codes;
  }
}
