package adasplit.analysis;

import adasplit.design.Replay;
import adasplit.draw.ListedScheme;
import adasplit.draw.RandomizationTests;
import adasplit.draw.Schedule;
import adasplit.draw.Tally;
import adasplit.estimate.Disparity;
import adasplit.estimate.Horizon;
import adasplit.numeric.Indices;
import adasplit.outcome.Estimand;
import adasplit.result.Cautions;
import adasplit.result.Effect;
import adasplit.result.Interaction;
import adasplit.result.Remark;
import adasplit.result.Row;
import adasplit.result.TermResult;
import adasplit.result.TestResult;
import adasplit.trial.Term;
import adasplit.work.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Prepares every term, runs all the tests together so that they can share draws, and adjusts. */
final class FamilyAnalysis {
  private final Trial trial;
  private final Options options;
  private final Work work;
  private final Context context;

  FamilyAnalysis(Trial trial, Options options, Plan plan, Work work) {
    this.trial = trial;
    this.options = options;
    this.work = work;
    context = new Context(trial.study(), trial.subgroups(), options, plan, tests(plan), work);
  }

  /** A list of assignments is used whole. A schedule depends on no outcome and no treatment. */
  private RandomizationTests tests(Plan plan) {
    boolean listed =
        trial.study().design() instanceof Replay replay && replay.scheme() instanceof ListedScheme;
    if (listed || !options.drawsAutomatically()) {
      return new RandomizationTests(options.draws(), work);
    }
    double rows = trial.terms().stream().mapToInt(Term::count).sum();
    double factor =
        switch (plan.multiplicity()) {
          // Unions ask for more draws where they need them.
          case NONE, UNION -> 1;
          case HOLM, SIMES, BH, GAMMA -> rows;
          // The other subgroups' p-values can dilute one further than Bonferroni's factor.
          case FISHER -> rows * Math.sqrt(rows);
        };
    Schedule schedule =
        Schedule.of(options.alpha(), factor * plan.shares() * options.alternative().signs().size());
    RandomizationTests.Resumable resumable =
        switch (plan.multiplicity()) {
          case UNION -> RandomizationTests.Resumable.ALL;
          case FISHER -> RandomizationTests.Resumable.SMALLEST;
          case NONE, HOLM, SIMES, BH, GAMMA -> RandomizationTests.Resumable.NONE;
        };
    return new RandomizationTests(schedule, resumable, work);
  }

  Findings run() {
    List<Term> wanted = new ArrayList<>(trial.terms());
    boolean compared = options.isReport() || options.shrinks();
    if (compared) {
      wanted.add(new Term(new int[trial.study().rows()], trial.mu()));
    }
    List<TermAnalysis> all =
        work.map(
            wanted.size(),
            Analysis.TERMS_AT_ONCE,
            t -> TermAnalysis.of(wanted.get(t), compared && t < trial.terms().size(), context));
    List<Alternative> directions = options.alternative().directions();
    List<TermAnalysis> terms = all.subList(0, trial.terms().size());
    context
        .tests()
        .run(tallies(options.isReport() ? all : terms), done -> work.report("testing", done));

    Adjustment adjustment = new Adjustment(trial, terms, context);
    Deepening deep = new Deepening(adjustment.apply(TestResult::pValue), false);
    if (context.tests().isScheduled() && context.plan().multiplicity() == Multiplicity.FISHER) {
      deep = Deepening.of(adjustment, deep.adjusted(), tallies(terms), context);
    }
    double[] adjusted = deep.adjusted();
    List<Effect> effects = new ArrayList<>();
    for (TermAnalysis term : terms) {
      effects.addAll(term.effects());
    }
    Cautions cautions = cautions(adjustment, deep);
    ResultRemarks remarks = new ResultRemarks(cautions, context);
    List<Set<Remark>> inFamily = remarks.ofFamily(effects, adjustment, adjusted);
    List<TermResult> results = new ArrayList<>();
    List<Interaction> interactions = new ArrayList<>();
    int first = 0;
    for (TermAnalysis term : terms) {
      results.add(term.result(adjusted, inFamily, first, remarks));
      first += results.get(results.size() - 1).rows().size();
      if (term.interaction() != null) {
        interactions.add(term.interaction());
      }
    }
    Row overall =
        options.isReport()
            ? all.get(terms.size())
                .result(new double[] {Double.NaN}, List.of(Set.of()), 0, remarks)
                .rows()
                .get(0)
            : null;
    return new Findings(
        TermAnalysis.withShrinkage(results, all),
        overall,
        interactions,
        directions,
        choices(),
        cautions);
  }

  private List<Tally> tallies(List<TermAnalysis> terms) {
    List<Tally> tallies = new ArrayList<>();
    for (TermAnalysis term : terms) {
      for (int direction = 0; direction < context.signs().size(); direction++) {
        term.tests(direction).forEach(tallies::addAll);
      }
    }
    return tallies;
  }

  private Findings.Choices choices() {
    Plan plan = context.plan();
    return new Findings.Choices(
        plan.multiplicity(),
        plan.measure(),
        plan.horizon(),
        plan.scoring().ranked() ? Scores.RANK : Scores.RAW,
        plan.scoring().studentized(),
        plan.estimand().scale(),
        plan.kind().name(),
        plan.modelsStrata());
  }

  private Cautions cautions(Adjustment adjustment, Deepening deep) {
    int draws = options.draws();
    Replay.Doubts fit = new Replay.Doubts(false, false);
    if (trial.study().design() instanceof Replay replay) {
      draws = replay.scheme().draws(draws);
      fit = replay.fit();
    }
    return new Cautions(
        context.tests().isScheduled()
            ? deep.undecided() ? Double.POSITIVE_INFINITY : 0
            : DrawAdvice.of(adjustment, deep.adjusted(), draws, options.alpha()),
        Disparity.ofCensoring(trial.study(), Indices.upTo(trial.study().rows())),
        context.plan().estimand().timing() == Estimand.Timing.ESTIMATE
            ? Horizon.eventsBeyond(trial.study().outcome(), context.plan().horizon())
            : 0,
        fit.surprising(),
        fit.repetitive(),
        context.tests().mostDraws());
  }
}
