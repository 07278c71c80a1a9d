package adasplit.analysis;

import adasplit.result.Effect;
import adasplit.result.Row;

/**
 * One subgroup's test and estimate. Later releases may add components, so read it by its accessors.
 *
 * @param units how many the subgroup holds
 * @param tested how many of them the test used
 * @param estimate the average effect in the whole subgroup, or NaN
 * @param lower a bound of the large-sample interval, which is not adjusted for multiplicity
 * @param statistic the sum of a (z - e), on the outcome's own sign
 * @param pValue for the null that treatment changed the outcome of no unit in the subgroup
 */
public record SubgroupResult(
    int units,
    int treated,
    int tested,
    double estimate,
    double standardError,
    double lower,
    double upper,
    double statistic,
    double pValue,
    double adjustedPValue) {
  static SubgroupResult of(Row row) {
    Effect effect = row.effect();
    return new SubgroupResult(
        row.units(),
        row.treated().units(),
        row.tested(),
        effect.estimate(),
        effect.standardError(),
        effect.lower(),
        effect.upper(),
        row.statistic(),
        row.pValue(),
        row.adjustedPValue());
  }
}
