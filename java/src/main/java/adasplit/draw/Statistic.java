package adasplit.draw;

/** A function of some weighted sums of the treatments. Large values count against the null. */
public interface Statistic {
  /**
   * Where the values lie under the null.
   *
   * @param deviation their standard deviation, or about that; 0 if there is nothing to test
   * @param tolerance values closer than this are tied
   * @param offset what to add to a value before showing it
   */
  record Scale(double mean, double deviation, double tolerance, double offset) {
    public boolean varies() {
      return deviation > 0;
    }
  }

  Scale scale();

  /** One value for each draw, in an array that the caller may change. */
  double[] values(Assignments draws);
}
