package adasplit.result;

/**
 * A guess at who gains, and its part in a subgroup's evidence. It is exploratory: the p-value is
 * for the subgroup, not for this description.
 *
 * @param column of the covariates, or -1
 * @param low the threshold of its form, and for two of them the lower
 * @param units how many it gives weight to
 * @param z its standardised sum, the larger of those on residuals and on ranks
 * @param share of the test's statistic
 */
public record Responders(
    Form form, int column, double low, double high, int units, double z, double share) {
  /** Which units get weight. */
  public enum Form {
    EVERYONE,
    /** Each by the gain that the other subgroups predict. */
    BORROWED,
    ABOVE,
    AT_MOST,
    /** Those above the threshold, the more the higher. */
    RISING,
    /** Those up to the threshold, the more the lower. */
    FALLING,
    /** Those above the lower threshold, up to the higher. */
    BETWEEN,
    OUTSIDE
  }
}
