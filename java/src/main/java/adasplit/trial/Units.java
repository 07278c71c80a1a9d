package adasplit.trial;

/**
 * What any learner may know of the units, in canonical order: nothing here changes when a test
 * re-draws treatments.
 *
 * @param x the covariates, by column
 * @param y the outcome, or its log-rank score
 * @param e the probability of treatment; 0 or 1 in a stratum with one arm
 */
public record Units(double[][] x, double[] y, double[] e, Layout layout) {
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
