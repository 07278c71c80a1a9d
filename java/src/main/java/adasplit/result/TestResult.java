package adasplit.result;

/**
 * The outcome of one test.
 *
 * @param assignments how many there are to draw from; 1 if nothing can be re-drawn
 * @param exact whether all of them were enumerated
 */
public record TestResult(
    double statistic, double pValue, double assignments, boolean exact, Histogram reference) {

  /** Equal bins between two bounds; the outer bins also hold what lies beyond. */
  public record Histogram(double lower, double upper, double[] shares) {
    public static final int BINS = 61;
  }
}
