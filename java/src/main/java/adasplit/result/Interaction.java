package adasplit.result;

import java.util.List;

/**
 * A large-sample score test that a term's levels share one effect, on the scale of the measure.
 *
 * @param compared by level, whether it holds any information and so took part
 * @param statistic chi-squared, with one degree of freedom fewer than the levels compared
 * @param contrast for two levels, the second's effect less the first's, or over it for a ratio
 * @param trendPValue for three levels or more, against an effect that changes by equal steps in the
 *     order of their codes
 */
public record Interaction(
    List<Boolean> compared, double statistic, double pValue, Effect contrast, double trendPValue) {
  /** With no test for trend. */
  public Interaction(List<Boolean> compared, double statistic, double pValue, Effect contrast) {
    this(compared, statistic, pValue, contrast, Double.NaN);
  }
}
