package adasplit.numeric;

import java.util.Arrays;

/** Ties among numbers, those that rounding has broken included. */
public final class Ties {
  private Ties() {}

  /** Gives each chain of values that lie within the tolerance of the next its smallest one. */
  public static double[] merge(double[] values, double tolerance) {
    int[] order = KeySort.ascending(values);
    double[] merged = values.clone();
    for (int i = 1; i < order.length; i++) {
      if (values[order[i]] - values[order[i - 1]] <= tolerance) {
        merged[order[i]] = merged[order[i - 1]];
      }
    }
    return merged;
  }

  /** The mid-ranks of a range, less a half and over their count, so that they average 1/2. */
  public static double[] quantiles(double[] values, int from, int to, double tolerance) {
    double[] part = Arrays.copyOfRange(values, from, to);
    int[] order = KeySort.ascending(part);
    Ranges ties = Ranges.cut(part.length, i -> part[order[i]] - part[order[i - 1]] > tolerance);
    double[] quantiles = new double[part.length];
    for (int t = 0; t < ties.count(); t++) {
      for (int i = ties.start(t); i < ties.end(t); i++) {
        quantiles[order[i]] = (ties.start(t) + ties.end(t)) / (2.0 * part.length);
      }
    }
    return quantiles;
  }
}
