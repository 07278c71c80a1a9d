package adasplit.result;

/**
 * The effect in a whole subgroup, with NaN for what cannot be estimated. A ratio that is 0 or
 * infinite has no estimate, but has its limits.
 *
 * @param standardError for a ratio, that of its logarithm
 * @param lower a limit of the two-sided interval, which is not adjusted for multiplicity
 * @param freedom the degrees of freedom of its variance, which may be infinite
 */
public record Effect(
    double estimate,
    double standardError,
    double lower,
    double upper,
    Scale scale,
    double freedom) {
  public static final Effect NONE = new Effect(Double.NaN, Double.NaN, Double.NaN, Double.NaN);

  /** On an unknown scale. */
  public Effect(double estimate, double standardError, double lower, double upper) {
    this(estimate, standardError, lower, upper, Scale.UNKNOWN, Double.NaN);
  }

  /** That of the estimate after its scale's link. */
  public double variance() {
    double error = standardError * (scale.link() == Link.LOGIT ? Link.LOGIT.slope(estimate) : 1);
    return error * error;
  }
}
