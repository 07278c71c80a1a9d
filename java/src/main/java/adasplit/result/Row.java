package adasplit.result;

import java.util.List;
import java.util.Set;

/**
 * One subgroup's estimate and tests.
 *
 * @param tested how many units the test used; like the statistic, from the direction with the
 *     smaller p-value
 * @param statistic on the outcome's own sign
 * @param tests for each direction, as if it were upward
 * @param idle units that add nothing, because their stratum has one arm in this subgroup
 * @param inflation how many times a test that is not studentized understates the variance of the
 *     average effect, since the smaller arm has the larger spread; 1 unless that is clear
 * @param responders for the scan, the guesses that carried most of the evidence
 */
public record Row(
    Arm treated,
    Arm control,
    Effect effect,
    int tested,
    double statistic,
    double pValue,
    double adjustedPValue,
    List<TestResult> tests,
    int idle,
    double inflation,
    List<Responders> responders,
    Set<Remark> remarks) {

  /** With no remarks. */
  public Row(
      Arm treated,
      Arm control,
      Effect effect,
      int tested,
      double statistic,
      double pValue,
      double adjustedPValue,
      List<TestResult> tests,
      int idle,
      double inflation,
      List<Responders> responders) {
    this(
        treated,
        control,
        effect,
        tested,
        statistic,
        pValue,
        adjustedPValue,
        tests,
        idle,
        inflation,
        responders,
        Set.of());
  }

  public int units() {
    return treated.units() + control.units();
  }
}
