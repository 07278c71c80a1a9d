package adasplit.result;

/**
 * The effect in a whole subgroup, with NaN for what cannot be estimated. A ratio that is 0 or
 * infinite has no estimate, but has its limits.
 *
 * @param standardError for a ratio, that of its logarithm
 * @param lower a limit of the two-sided interval, which is not adjusted for multiplicity
 */
public record Effect(double estimate, double standardError, double lower, double upper) {
  public static final Effect NONE = new Effect(Double.NaN, Double.NaN, Double.NaN, Double.NaN);
}
