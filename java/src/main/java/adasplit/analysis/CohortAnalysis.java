package adasplit.analysis;

import adasplit.draw.Redraw;
import adasplit.estimate.ArmSummaries;
import adasplit.estimate.Estimate;
import adasplit.estimate.Estimates;
import adasplit.estimate.Imbalance;
import adasplit.learn.Residuals;
import adasplit.method.Scoring;
import adasplit.method.ShiftIntervals;
import adasplit.method.Side;
import adasplit.method.Subject;
import adasplit.numeric.Dense;
import adasplit.numeric.Work;
import adasplit.result.Arm;
import adasplit.result.Detail;
import adasplit.result.Effect;
import adasplit.trial.Cohort;
import adasplit.trial.OrderedTrial;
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
  /** What is known of a subgroup before its test; see {@link Row}. */
  record Summary(
      Arm treated, Arm control, Estimate estimate, Effect effect, int idle, double inflation) {}

  /** The index tells the cohorts of a term apart, for their random numbers. */
  static CohortAnalysis of(Cohort cohort, int index, Context context) {
    Options options = context.options();
    Work work = context.work();
    OrderedTrial trial = OrderedTrial.of(context.study(), cohort, options.shift());
    List<Estimate> estimates = Estimates.of(trial, context.estimating(), work);
    double[] residuals =
        context.adjusted()
            ? Residuals.of(trial.units(), trial.mu(), options.mu(), work)
            : Residuals.fromSubgroupMeans(trial.units());
    Scoring scoring = context.plan().scoring();
    Subject subject =
        new Subject(
            trial,
            scoring.scores(trial.units(), residuals),
            new Redraw.Stream(options.seed(), index, 0),
            work);
    List<Side> sides = context.procedure().prepare(subject, context.signs());
    double[] mu = trial.units().y().clone();
    Dense.addScaled(mu, -1, residuals);
    return new CohortAnalysis(
        trial.rows(),
        Map.of(Detail.MU, mu, Detail.RESIDUAL, residuals),
        summarise(subject, estimates, context),
        sides);
  }

  private static List<Summary> summarise(
      Subject subject, List<Estimate> estimates, Context context) {
    Options options = context.options();
    Scoring scoring = context.plan().scoring();
    List<Effect> effects = new ArrayList<>();
    for (Estimate estimate : estimates) {
      effects.add(estimate.effect());
    }
    if (options.interval() == Interval.RANDOMIZATION) {
      effects =
          new ShiftIntervals(
                  scoring,
                  context.adjusted(),
                  options.confidence(),
                  options.shift(),
                  context.tests())
              .around(effects, subject);
    }
    // A binary outcome's arms cannot differ in spread alone.
    boolean spreadsMatter =
        options.method().weightsAllAlike()
            && !scoring.studentized()
            && !context.study().hasBinaryOutcome();
    OrderedTrial trial = subject.trial();
    List<Summary> summaries = new ArrayList<>();
    for (int k = 0; k < estimates.size(); k++) {
      summaries.add(
          new Summary(
              ArmSummaries.of(trial, k, true),
              ArmSummaries.of(trial, k, false),
              estimates.get(k),
              effects.get(k),
              ArmSummaries.idle(trial, k),
              spreadsMatter ? Imbalance.ofSpreads(trial, subject.residuals(), k) : 1));
    }
    return summaries;
  }
}
