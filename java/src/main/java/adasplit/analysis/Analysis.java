package adasplit.analysis;

import adasplit.design.Replay;
import adasplit.settings.Allocation;
import adasplit.work.Work;
import java.util.ArrayList;
import java.util.List;

/**
 * Tests in which subgroups the treatment worked. A rejection says that it moved the outcome of some
 * units in the subgroup; not that the average effect is positive, nor that subgroups differ.
 */
public final class Analysis {
  /** Each term in progress holds copies of the covariates. */
  static final int TERMS_AT_ONCE = 2;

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
    return findings(List.of(trial), options).get(0);
  }

  /**
   * Compares each of several treated arms with the controls, as if the trial had only those two.
   * Adjusted p-values cover all the comparisons, by Bonferroni's correction.
   *
   * @param trial in which every unit but the controls is marked as treated
   * @param arms 0 for a control, and otherwise the unit's arm, from 1 with none skipped
   * @return one for each treated arm
   */
  public static List<Findings> findings(Trial trial, int[] arms, Options options) {
    return findings(Comparisons.of(trial, arms), options);
  }

  /** The same for comparisons that are built one by one, and may share their controls. */
  public static List<Findings> findings(List<Trial> comparisons, Options options) {
    return findings(comparisons, options, new Work(options.threads()));
  }

  @Internal
  public static List<Findings> findings(List<Trial> comparisons, Options options, Work work) {
    Plan plan = Plan.of(comparisons, options);
    List<Findings> findings = new ArrayList<>();
    for (Trial trial : comparisons) {
      findings.add(new FamilyAnalysis(plan.tested(trial), options, plan, work).run());
    }
    return findings;
  }

  /** Runs an algorithm once, to simulate a trial: whether each arrival is treated. */
  public static boolean[] allocate(Allocation allocation, long seed) {
    return Replay.allocate(allocation, seed);
  }
}
