package adasplit.trial;

import adasplit.numeric.Dense;
import java.util.Arrays;

/**
 * What any learner may know of the units, in canonical order: nothing here changes when a test
 * re-draws treatments.
 *
 * @param x the covariates, by column
 * @param y the outcome, or its log-rank score
 * @param e the probability of treatment; 0 or 1 in a stratum with one arm
 * @param kinds a number from 0 that is shared by twins: units equal in all but treatment
 */
public record Units(double[][] x, double[] y, double[] e, int[] kinds, Layout layout) {
  /** The order of twins can follow the arms, so whatever depends on position is averaged. */
  public double[] averageOverTwins(double[] values) {
    double[] means = new double[kinds.length];
    int[] counts = new int[kinds.length];
    for (int unit = 0; unit < kinds.length; unit++) {
      counts[kinds[unit]]++;
      means[kinds[unit]] += (values[unit] - means[kinds[unit]]) / counts[kinds[unit]];
    }
    return Dense.gather(means, kinds);
  }

  /** The same units, with only the last few covariates. */
  public Units lastColumns(int count) {
    return new Units(Arrays.copyOfRange(x, x.length - count, x.length), y, e, kinds, layout);
  }

  /** The same units, with only the first few covariates. */
  public Units firstColumns(int count) {
    return new Units(Arrays.copyOf(x, count), y, e, kinds, layout);
  }

  public int count() {
    return y.length;
  }

  /**
   * One over the variance of the treatment, or 0 for a unit that had no chance of the other arm.
   */
  public double precision(int unit) {
    double variance = e[unit] * (1 - e[unit]);
    return variance > 0 ? 1 / variance : 0;
  }
}
