package adasplit.analysis;

import adasplit.draw.Redraw;
import adasplit.estimate.Disparity;
import adasplit.estimate.Level;
import adasplit.learn.Residuals;
import adasplit.method.ScoredCohort;
import adasplit.method.Scoring;
import adasplit.method.ShiftIntervals;
import adasplit.method.Side;
import adasplit.numeric.Dense;
import adasplit.result.Arm;
import adasplit.result.Detail;
import adasplit.result.Effect;
import adasplit.result.Remark;
import adasplit.trial.OrderedTrial;
import adasplit.work.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * One cohort's estimates and its tests, which may still await their draws. It keeps no covariates,
 * so that many can be held at once.
 *
 * @param rows each unit's row in the study
 * @param fit the details that no direction changes
 */
record CohortAnalysis(
    int[] rows, Map<Detail, double[]> fit, List<Summary> subgroups, List<Side> sides) {
  /** What is known of a subgroup before its test; see {@link Row}. */
  record Summary(
      Arm treated, Arm control, Effect effect, int idle, double inflation, Set<Remark> remarks) {}

  /** The index tells the cohorts of a term apart, for their random numbers. */
  static CohortAnalysis of(OrderedTrial trial, List<Level> levels, int index, Context context) {
    Options options = context.options();
    Work work = context.work();
    double[] residuals =
        context.fitting().adjusted()
            ? Residuals.of(trial.units(), trial.mu(), options.mu(), work)
            : Residuals.fromSubgroupMeans(trial.units());
    Scoring scoring = context.plan().scoring();
    ScoredCohort cohort =
        new ScoredCohort(
            trial,
            scoring.scores(trial.units(), residuals),
            new Redraw.Stream(options.seed(), index, 0),
            work);
    List<Side> sides = context.procedure().prepare(cohort, context.signs());
    double[] mu = trial.units().y().clone();
    Dense.addScaled(mu, -1, residuals);
    return new CohortAnalysis(
        trial.rows(),
        Map.of(Detail.MU, mu, Detail.RESIDUAL, residuals),
        summarise(cohort, levels, context),
        sides);
  }

  private static List<Summary> summarise(ScoredCohort cohort, List<Level> levels, Context context) {
    Options options = context.options();
    List<Effect> effects = levels.stream().map(Level::effect).toList();
    if (options.interval() == Interval.RANDOMIZATION) {
      effects =
          new ShiftIntervals(
                  context.plan().scoring(),
                  context.fitting().adjusted(),
                  options.confidence(),
                  options.shift(),
                  context.tests())
              .around(effects, cohort);
    }
    OrderedTrial trial = cohort.trial();
    // An arm's own limits take no account of clusters.
    double confidence = trial.study().hasSharedClusters() ? Double.NaN : options.confidence();
    double[] followUp = Disparity.ofFollowUp(trial.study(), trial.rows(), trial.subgroups());
    List<Summary> summaries = new ArrayList<>();
    for (int k = 0; k < levels.size(); k++) {
      summaries.add(
          new Summary(
              trial.outcome().summary(trial.arm(k, true), confidence),
              trial.outcome().summary(trial.arm(k, false), confidence),
              effects.get(k),
              trial.idle(k),
              Remarks.inflation(cohort, k, context),
              Remarks.beforeTesting(trial, levels.get(k), followUp[k], context)));
    }
    return summaries;
  }
}
