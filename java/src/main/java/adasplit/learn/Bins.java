package adasplit.learn;

import adasplit.work.Work;
import java.util.Arrays;

/**
 * Covariates cut at their quantiles, so that trees ignore units of measure.
 *
 * @param codes each unit's bins, unit by unit
 * @param cuts for each feature, the largest value in every bin but the last
 */
record Bins(byte[][] codes, double[][] cuts) {
  static final int COUNT = 64;

  static Bins of(double[][] x, int units, Work work) {
    double[][] cuts = new double[x.length][];
    work.forEach(x.length, feature -> cuts[feature] = cuts(x[feature]));
    byte[][] codes = new byte[units][x.length];
    work.forRanges(
        units,
        (from, to) -> {
          for (int unit = from; unit < to; unit++) {
            work.checkCancelled();
            for (int feature = 0; feature < x.length; feature++) {
              int found = Arrays.binarySearch(cuts[feature], x[feature][unit] + 0.0);
              codes[unit][feature] = (byte) (found >= 0 ? found : -found - 1);
            }
          }
        });
    return new Bins(codes, cuts);
  }

  int features() {
    return cuts.length;
  }

  private static double[] cuts(double[] column) {
    double[] sorted = Arrays.stream(column).map(value -> value + 0.0).sorted().toArray();
    double[] cuts = new double[COUNT - 1];
    int count = 0;
    int binStart = 0;
    for (int i = 1; i < sorted.length && count < cuts.length; i++) {
      // A bin also ends before a common value, so that a rare one keeps a bin of its own.
      int share = (sorted.length - binStart) / (COUNT - count);
      boolean commonFollows = sorted[i] == sorted[Math.min(sorted.length - 1, i + share)];
      if (sorted[i] != sorted[i - 1] && (i - binStart >= share || commonFollows)) {
        cuts[count++] = sorted[i - 1];
        binStart = i;
      }
    }
    return Arrays.copyOf(cuts, count);
  }
}
