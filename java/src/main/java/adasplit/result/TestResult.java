package adasplit.result;

/**
 * The outcome of one test.
 *
 * @param assignments how many there are to draw from; 1 if nothing can be re-drawn
 * @param exact whether all of them were enumerated
 * @param draws how many were drawn at random; 0 if the test is exact
 */
public record TestResult(
    double statistic,
    double pValue,
    double assignments,
    boolean exact,
    Histogram reference,
    int draws) {
  /** Without the number of draws. */
  public TestResult(
      double statistic, double pValue, double assignments, boolean exact, Histogram reference) {
    this(statistic, pValue, assignments, exact, reference, 0);
  }

  /** Equal bins between two bounds; the outer bins also hold what lies beyond. */
  public record Histogram(double lower, double upper, double[] shares) {
    public static final int BINS = 61;
  }
}
