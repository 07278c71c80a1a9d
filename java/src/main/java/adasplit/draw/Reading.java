package adasplit.draw;

/**
 * What the draws so far say of a test's p-value.
 *
 * @param lower where more draws could still take it; only a guide to whether to make them
 * @param pValue valid whenever and however the draws were stopped
 * @param settled whether the test has had all the draws that its p-value calls for
 */
public record Reading(double lower, double pValue, boolean settled) {
  /** Of a test that has not been prepared. */
  public static final Reading UNKNOWN = new Reading(0, 1, false);

  public static Reading settledAt(double pValue) {
    return new Reading(pValue, pValue, true);
  }
}
