package adasplit.analysis;

import adasplit.draw.Assignments;
import adasplit.draw.RandomizationTests;
import adasplit.draw.Redraw;
import adasplit.draw.RepeatedDraws;
import adasplit.estimate.Request;
import adasplit.learn.Residuals;
import adasplit.numeric.Dense;
import adasplit.numeric.Indices;
import adasplit.result.Row;
import adasplit.search.Rules;
import adasplit.search.Simultaneous;
import adasplit.settings.Candidate;
import adasplit.trial.OrderedTrial;
import adasplit.trial.Study;
import adasplit.trial.Units;
import adasplit.work.Work;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A search with no split, whose estimate belongs to its rule.
 *
 * @param discovery its findings are the plain ones of the rule's units, and hold no valid test
 * @param rest the other units, or null if the rule is everyone
 * @param alone by candidate, its chance of modifying the effect had it been the only one
 */
@Internal
public record WholeSearch(
    Discovery discovery,
    Simultaneous.Choice choice,
    boolean exact,
    @Nullable Row rest,
    double[] alone) {
  /** Automatic draws put about so many beyond the level. */
  private static final double DRAWS_IN_TAIL = 50;

  private static final int SPARE_DRAWS = 384;
  private static final int MOST_AUTOMATIC = 100_000;
  private static final double VECTORS_FOR_DRAWS = 270;

  public static WholeSearch run(
      Trial trial, List<Candidate> candidates, Options options, Work work) {
    Search.check(trial, candidates, options);
    Plan plan = Plan.of(List.of(trial), options);
    Study study = plan.tested(trial).study();
    OrderedTrial ordered = byResidual(study, trial.terms().get(0).mu(), plan, options, work);
    Units units = ordered.units();
    Rules rules =
        new Rules(Search.inOrder(candidates, ordered), units.layout().clusters(), true, work);
    Redraw redraw = ordered.redraw(0, unit -> true, new Redraw.Stream(options.seed(), 0, 0));
    RepeatedDraws draws = new RandomizationTests(draws(options), work).repeated(redraw, 0);
    Simultaneous.Choice choice =
        new Simultaneous(units, units.x()[0], rules)
            .choose(
                redraw,
                draws,
                () -> spareDraws(ordered, options, work),
                plan.scoring().byPrecision(),
                plan.measure().isRatio(),
                new Simultaneous.Levels(options.alpha(), options.confidence()),
                work);

    int[] members = Indices.filter(ordered.rows(), row -> choice.rule().holds(candidates, row));
    int[] others = Indices.filter(ordered.rows(), row -> !choice.rule().holds(candidates, row));
    Options estimating = options.withDraws(1);
    Findings findings = Search.analyse(trial, members, estimating, work);
    Request request = Search.request(plan, findings, options);
    if (!Double.isNaN(request.horizon())) {
      estimating = estimating.withHorizon(request.horizon());
    }
    Exploration exploration = new Exploration(study, candidates, request, work);
    Exploration.Modification evidence = exploration.evidence(ordered, rules, options.seed());
    Discovery discovery =
        new Discovery(
            choice.rule(),
            findings,
            Dense.filled(study.rows(), Double.NaN),
            study.rows(),
            Remarks.isCensoredUnequally(study, members),
            evidence.pValue(),
            evidence.modifiers(),
            exploration.pictured(options).slices(choice.rule(), evidence.modifiers()));
    Row rest =
        others.length == 0 ? null : Search.analyse(trial, others, estimating, work).rows().get(0);
    return new WholeSearch(discovery, choice, draws.isExact(), rest, evidence.alone());
  }

  /** The heap that it needs beyond that of the search with a split. */
  public static double bytes(int rows) {
    return VECTORS_FOR_DRAWS * rows * Double.BYTES;
  }

  private static Assignments spareDraws(OrderedTrial trial, Options options, Work work) {
    Redraw other = trial.redraw(0, unit -> true, new Redraw.Stream(options.seed(), 0, 1));
    return new RandomizationTests(SPARE_DRAWS, work).repeated(other, 0).blocks().get(0).get();
  }

  private static int draws(Options options) {
    double level = Math.min(options.alpha(), 1 - options.confidence());
    return options.drawsAutomatically()
        ? (int) Math.min(MOST_AUTOMATIC, Math.round(DRAWS_IN_TAIL / level)) - 1
        : options.draws();
  }

  /**
   * The trial with its signed scores as the one covariate. They then order the draws, which no
   * name, unit or order of the columns can change.
   */
  private static OrderedTrial byResidual(
      Study study, double @Nullable [] mu, Plan plan, Options options, Work work) {
    OrderedTrial first = OrderedTrial.of(study, study.cohort(row -> true, mu, new double[0][]), 0);
    double[] residuals = Residuals.of(first.units(), first.mu(), options.mu(), work);
    double[] byRow = new double[study.rows()];
    double sign = options.alternative().signs().get(0);
    Dense.scatter(plan.scoring().scores(first.units(), residuals), sign, first.rows(), byRow);
    Study bare =
        new Study(
            study.outcome(), new double[][] {byRow}, new int[1], study.treated(), study.design());
    return OrderedTrial.of(bare, bare.cohort(row -> true, null, new double[0][]), 0);
  }
}
