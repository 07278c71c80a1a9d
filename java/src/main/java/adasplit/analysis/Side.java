package adasplit.analysis;

import adasplit.result.TestResult;
import adasplit.split.Split;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The tests of one direction on one part of a trial, as if that direction were upward.
 *
 * @param tested by subgroup, how many units the test used
 * @param details by unit in canonical order, what the method learned
 * @param adjusted adjusted p-values, where the method has a closed test of its own
 */
@Internal
public record Side(
    List<TestResult> tests,
    int[] tested,
    Map<Detail, double[]> details,
    List<Split.Refit> refits,
    double @Nullable [] adjusted) {

  /** What a method can say about each unit. */
  public enum Detail {
    STEP,
    TAU,
    POSTERIOR,
    WEIGHT,
    MIRROR_WEIGHT
  }
}
