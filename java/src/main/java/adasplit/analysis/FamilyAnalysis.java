package adasplit.analysis;

import adasplit.design.Replay;
import adasplit.draw.RandomizationTests;
import adasplit.draw.Tally;
import adasplit.estimate.Horizon;
import adasplit.estimate.Imbalance;
import adasplit.estimate.Interactions;
import adasplit.numeric.Work;
import adasplit.result.Cautions;
import adasplit.result.Interaction;
import adasplit.result.Row;
import adasplit.result.TermResult;
import adasplit.result.TestResult;
import adasplit.trial.Term;
import java.util.ArrayList;
import java.util.List;

/** Prepares every term, runs all the tests together so that they can share draws, and adjusts. */
final class FamilyAnalysis {
  private final Trial trial;
  private final Options options;
  private final Work work;
  private final Context context;

  FamilyAnalysis(Trial trial, Options options, Work work) {
    this.trial = trial;
    this.options = options;
    this.work = work;
    RandomizationTests tests = new RandomizationTests(options.draws(), work);
    context = new Context(trial.study(), options, Plan.of(trial, options), tests, work);
  }

  Findings run() {
    List<Term> wanted = new ArrayList<>(trial.terms());
    if (options.isReport()) {
      wanted.add(new Term(new int[trial.study().rows()], trial.mu()));
    }
    List<TermAnalysis> all =
        work.map(
            wanted.size(), Analysis.TERMS_AT_ONCE, t -> TermAnalysis.of(wanted.get(t), context));
    List<Alternative> directions = options.alternative().directions();
    List<Tally> pending = new ArrayList<>();
    for (TermAnalysis term : all) {
      for (int direction = 0; direction < directions.size(); direction++) {
        for (List<Tally> tests : term.tests(direction)) {
          pending.addAll(tests);
        }
      }
    }
    context.tests().run(pending, done -> work.report("testing", done));

    List<TermAnalysis> terms = all.subList(0, trial.terms().size());
    Adjustment adjustment = new Adjustment(trial, terms, context);
    double[] adjusted = adjustment.apply(TestResult::pValue);
    List<TermResult> results = new ArrayList<>();
    List<Interaction> interactions = new ArrayList<>();
    int first = 0;
    for (int t = 0; t < terms.size(); t++) {
      results.add(terms.get(t).result(adjusted, first));
      first += results.get(t).rows().size();
      if (options.isReport()) {
        boolean spanning = trial.study().design().grouping().spans(wanted.get(t).codes());
        interactions.add(Interactions.of(terms.get(t).estimates(), spanning, context.estimating()));
      }
    }
    Row overall =
        options.isReport()
            ? all.get(terms.size()).result(new double[] {Double.NaN}, 0).rows().get(0)
            : null;
    return new Findings(
        results, overall, interactions, directions, choices(), cautions(adjustment, adjusted));
  }

  private Findings.Choices choices() {
    Plan plan = context.plan();
    return new Findings.Choices(
        plan.multiplicity(),
        plan.measure(),
        plan.horizon(),
        plan.scoring().ranked() ? Scores.RANK : Scores.RAW,
        plan.scoring().studentized());
  }

  private Cautions cautions(Adjustment adjustment, double[] adjusted) {
    int draws = options.draws();
    Replay.Fit fit = new Replay.Fit(false, false);
    if (trial.study().design() instanceof Replay replay) {
      draws = replay.scheme().draws(draws);
      fit = replay.fit();
    }
    return new Cautions(
        DrawAdvice.of(adjustment, adjusted, draws, options.alpha()),
        Imbalance.ofCensoring(trial.study()),
        Horizon.eventsBeyond(trial.study().outcome(), context.plan().horizon()),
        fit.surprising(),
        fit.repetitive());
  }
}
