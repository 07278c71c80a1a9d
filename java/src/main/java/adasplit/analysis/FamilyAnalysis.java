package adasplit.analysis;

import adasplit.draw.RandomizationTests;
import adasplit.draw.Tally;
import adasplit.numeric.Work;
import adasplit.result.TermResult;
import adasplit.result.TestResult;
import java.util.ArrayList;
import java.util.List;

/** Prepares every term, runs all the tests together so that they can share draws, and adjusts. */
final class FamilyAnalysis {
  private final Trial trial;
  private final Options options;
  private final Work work;
  private final CohortAnalysis.Context context;

  FamilyAnalysis(Trial trial, Options options, Work work) {
    this.trial = trial;
    this.options = options;
    this.work = work;
    context =
        new CohortAnalysis.Context(
            trial.study(),
            options,
            Plan.of(trial, options),
            new RandomizationTests(options.draws(), work),
            work);
  }

  Findings run() {
    List<TermAnalysis> terms =
        work.map(
            trial.terms().size(),
            Analysis.TERMS_AT_ONCE,
            t -> TermAnalysis.of(trial.terms().get(t), context));
    List<Alternative> directions = options.alternative().directions();
    List<Tally> pending = new ArrayList<>();
    for (TermAnalysis term : terms) {
      for (int direction = 0; direction < directions.size(); direction++) {
        term.tests(direction).forEach(pending::addAll);
      }
    }
    context.tests().run(pending, done -> work.report("testing", done));

    Adjustment adjustment = new Adjustment(terms, context);
    double[] adjusted = adjustment.apply(TestResult::pValue);
    List<TermResult> results = new ArrayList<>();
    int first = 0;
    for (TermAnalysis term : terms) {
      results.add(term.result(adjusted, first));
      first += results.get(results.size() - 1).rows().size();
    }
    Plan plan = context.plan();
    return new Findings(results, directions, plan.multiplicity(), plan.measure(), plan.horizon());
  }
}
