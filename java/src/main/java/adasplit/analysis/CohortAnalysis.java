package adasplit.analysis;

import adasplit.draw.RandomizationTests;
import adasplit.estimate.ArmSummaries;
import adasplit.estimate.Estimate;
import adasplit.estimate.Estimates;
import adasplit.learn.Residuals;
import adasplit.method.Borrowing;
import adasplit.method.Procedure;
import adasplit.method.Side;
import adasplit.method.Splitting;
import adasplit.method.Subject;
import adasplit.method.WholeSubgroups;
import adasplit.numeric.Dense;
import adasplit.numeric.Hashing;
import adasplit.numeric.Work;
import adasplit.result.Arm;
import adasplit.result.Detail;
import adasplit.trial.Cohort;
import adasplit.trial.OrderedTrial;
import adasplit.trial.Study;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * One cohort's estimates and its tests, which may still await their draws. It keeps no covariates,
 * so that many can be held at once.
 *
 * @param rows each unit's row in the study
 * @param fit the details that no direction changes
 */
record CohortAnalysis(
    int[] rows, Map<Detail, double[]> fit, List<Summary> subgroups, List<Side> sides) {
  /** What is known of a subgroup before its test. */
  record Summary(Arm treated, Arm control, int idle, Estimate estimate) {}

  /** What the cohorts of one analysis share. */
  record Context(Study study, Options options, Plan plan, RandomizationTests tests, Work work) {}

  /** The index tells the cohorts of a term apart, for their random numbers. */
  static CohortAnalysis of(Cohort cohort, int index, Context context) {
    Options options = context.options();
    Work work = context.work();
    OrderedTrial trial = OrderedTrial.of(context.study(), cohort, options.shift());
    boolean adjusted = options.method() != Method.UNADJUSTED;
    Plan plan = context.plan();
    List<Estimate> estimates =
        Estimates.of(
            trial,
            new Estimates.Request(plan.measure(), adjusted, plan.horizon(), options.confidence()),
            work);
    double[] residuals =
        adjusted
            ? Residuals.of(trial.units(), trial.mu(), options.mu(), work)
            : Residuals.fromSubgroupMeans(trial.units());
    Subject subject = new Subject(trial, residuals, Hashing.mix(options.seed(), index), work);
    List<Side> sides = procedure(context).prepare(subject, options.alternative().signs());
    List<Summary> summaries = new ArrayList<>();
    for (int k = 0; k < estimates.size(); k++) {
      summaries.add(
          new Summary(
              ArmSummaries.of(trial, k, true),
              ArmSummaries.of(trial, k, false),
              ArmSummaries.idle(trial, k),
              estimates.get(k)));
    }
    double[] mu = trial.units().y().clone();
    Dense.addScaled(mu, -1, residuals);
    return new CohortAnalysis(
        trial.rows(), Map.of(Detail.MU, mu, Detail.RESIDUAL, residuals), summaries, sides);
  }

  private static Procedure procedure(Context context) {
    Options options = context.options();
    return switch (options.method()) {
      case ADJUSTED, UNADJUSTED -> new WholeSubgroups();
      case ADASPLIT -> Splitting.adaptive(options.control());
      case RANDOM_SPLIT -> Splitting.random(options.control(), options.seed());
      case BORROW -> Borrowing.of(context.tests(), context.plan().multiplicity().combines());
    };
  }
}
