package adasplit.analysis;

import adasplit.numeric.Work;
import java.util.List;

/**
 * Tests in which subgroups the treatment worked. A rejection says that it moved the outcome of some
 * units in the subgroup; not that the average effect is positive, nor that subgroups differ.
 */
public final class Analysis {
  private Analysis() {}

  /**
   * Gives one result per subgroup, in the order of their codes.
   *
   * @throws IllegalArgumentException if the options are not valid for the trial's design
   */
  public static List<SubgroupResult> run(Trial trial, Options options) {
    return Report.of(trial, options, new Work(options.threads())).subgroups();
  }
}
