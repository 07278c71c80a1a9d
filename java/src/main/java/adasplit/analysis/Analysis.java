package adasplit.analysis;

import adasplit.design.Replay;
import adasplit.numeric.Work;
import adasplit.settings.Allocation;
import java.util.List;

/**
 * Tests in which subgroups the treatment worked. A rejection says that it moved the outcome of some
 * units in the subgroup; not that the average effect is positive, nor that subgroups differ.
 */
public final class Analysis {
  /** Each term in progress holds copies of the covariates. */
  @Internal public static final int TERMS_AT_ONCE = 2;

  private Analysis() {}

  /**
   * Gives one result per subgroup, term by term in the order of their codes.
   *
   * @throws Refusal if the options have no guarantee for this trial
   */
  public static List<SubgroupResult> run(Trial trial, Options options) {
    return findings(trial, options).rows().stream().map(SubgroupResult::of).toList();
  }

  /**
   * The same analysis in full: counts by arm, reference distributions and what was learned.
   *
   * @throws Refusal if the options have no guarantee for this trial
   */
  public static Findings findings(Trial trial, Options options) {
    return findings(trial, options, new Work(options.threads()));
  }

  @Internal
  public static Findings findings(Trial trial, Options options, Work work) {
    return new FamilyAnalysis(trial, options, work).run();
  }

  /** Runs an algorithm once, to simulate a trial: whether each arrival is treated. */
  public static boolean[] allocate(Allocation allocation, long seed) {
    return Replay.allocate(allocation, seed);
  }
}
