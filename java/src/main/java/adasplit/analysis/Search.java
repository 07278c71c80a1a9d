package adasplit.analysis;

import adasplit.estimate.Request;
import adasplit.guard.Require;
import adasplit.learn.Residuals;
import adasplit.numeric.Dense;
import adasplit.numeric.Indices;
import adasplit.search.Peeling;
import adasplit.search.Rules;
import adasplit.settings.Candidate;
import adasplit.trial.OrderedTrial;
import adasplit.trial.Study;
import adasplit.trial.Term;
import adasplit.trial.Units;
import adasplit.work.Work;
import java.util.Arrays;
import java.util.List;

/**
 * Finds a subgroup that gains, by revealing some treatments, and tests it exactly on its units that
 * are still hidden. The estimate describes those units, who lean toward the ones that gain most.
 * The method is this project's own, and is not peer reviewed.
 */
public final class Search {
  /** The time that rules of two conditions take grows with the square of this. */
  public static final int MAX_CANDIDATES = 100;

  private static final double PICTURED_FOLLOW_UP = 0.8;
  private static final double VECTORS_PER_CANDIDATE = 6;
  private static final double VECTORS_FOR_SIGNS = 70;

  private Search() {}

  /**
   * Searches a trial that has no subgroups. Its covariates adjust the outcome, so they should hold
   * the candidates too.
   *
   * @param options of the ADJUSTED method, in one direction, and with no shift
   * @throws Refusal if the design cannot hold some treatments fixed
   */
  public static Discovery run(Trial trial, List<Candidate> candidates, Options options) {
    return run(trial, candidates, options, new Work(options.threads()));
  }

  @Internal
  public static Discovery run(Trial trial, List<Candidate> candidates, Options options, Work work) {
    check(trial, candidates, options);
    Plan plan = Plan.of(List.of(trial), options);
    Study study = plan.tested(trial).study();
    double[] mu = trial.terms().get(0).mu();
    // As columns of the cohort, the candidates have a part in its order and in who is a twin.
    double[][] columns = candidates.stream().map(Candidate::values).toArray(double[][]::new);
    OrderedTrial ordered = OrderedTrial.of(study, study.cohort(row -> true, mu, columns), 0);
    Units units = ordered.units().firstColumns(ordered.units().x().length - columns.length);
    double[] residuals = Residuals.of(units, ordered.mu(), options.mu(), work);
    double sign = options.alternative().signs().get(0);
    Peeling.Found found =
        Peeling.run(
            ordered.blind(),
            Dense.scaled(sign, plan.scoring().scores(units, residuals)),
            plan.measure().isRatio(),
            new Rules(inOrder(candidates, ordered), units.layout().clusters(), work),
            work);

    double[] steps = new double[study.rows()];
    Dense.scatter(found.steps(), 1, ordered.rows(), steps);
    int[] members = Indices.filter(ordered.rows(), row -> found.rule().holds(candidates, row));
    int[] tested = Indices.filter(members, row -> Double.isNaN(steps[row]));
    Findings findings = analyse(trial, tested, options, work);
    Request request = request(plan, findings, options);
    Exploration exploration = new Exploration(study, candidates, request, work);
    Exploration.Modification evidence = exploration.evidence(options.seed());
    return new Discovery(
        found.rule(),
        findings,
        steps,
        found.lots(),
        Remarks.isCensoredUnequally(study, members) || Remarks.isCensoredUnequally(study, tested),
        evidence.pValue(),
        evidence.modifiers(),
        exploration.pictured(options).slices(found.rule(), evidence.modifiers()),
        exploration.effect(row -> found.rule().holds(candidates, row)));
  }

  /** Some rows as the one subgroup. */
  static Findings analyse(Trial trial, int[] rows, Options options, Work work) {
    int[] codes = new int[trial.study().rows()];
    Arrays.fill(codes, -1);
    Arrays.stream(rows).forEach(row -> codes[row] = 0);
    Term term = new Term(codes, trial.terms().get(0).mu());
    Trial part = new Trial(trial.study(), List.of(term), trial.mu());
    return Analysis.findings(List.of(part), options, work).get(0);
  }

  static Request request(Plan plan, Findings findings, Options options) {
    double horizon = Math.min(plan.horizon(), findings.choices().horizon());
    return new Request(plan.estimand(), true, horizon, options.confidence(), options.isRobust());
  }

  /** That of the slices. A default horizon lies where few are still followed, in any one slice. */
  @Internal
  public static double picturedHorizon(Trial trial, Options options, double horizon) {
    return picturedHorizon(trial.study(), options, horizon);
  }

  static double picturedHorizon(Study study, Options options, double horizon) {
    if (Double.isNaN(horizon) || !Double.isNaN(options.horizon())) {
      return horizon;
    }
    double[] times = Arrays.stream(study.outcome().values()).sorted().toArray();
    return Math.min(horizon, times[(int) (PICTURED_FOLLOW_UP * (times.length - 1))]);
  }

  /** The heap that a search needs beyond that of one analysis. */
  @Internal
  public static double bytes(int rows, int candidates) {
    return (VECTORS_PER_CANDIDATE * candidates + VECTORS_FOR_SIGNS) * rows * Double.BYTES;
  }

  static void check(Trial trial, List<Candidate> candidates, Options options) {
    Require.between(candidates.size(), 1, MAX_CANDIDATES, "The number of candidates");
    for (Candidate candidate : candidates) {
      Require.length(candidate.values().length, trial.study().rows(), "A candidate");
      Require.that(
          Arrays.stream(candidate.values()).noneMatch(value -> Math.abs(value) > 1e100),
          "A candidate must lie between -1e100 and 1e100.");
    }
    Require.that(
        trial.terms().size() == 1 && trial.terms().get(0).holdsAllAsOne(),
        "A search takes a trial without subgroups.");
    Require.that(
        options.method() == Method.ADJUSTED
            && options.alternative() != Alternative.TWO_SIDED
            && options.shift() == 0
            && !options.isReport(),
        "A search takes the adjusted test of no effect, in one direction.");
    if (!trial.study().design().allowsConditioning()) {
      throw new Refusal(Refusal.Reason.METHOD_WITH_REPLAY);
    }
  }

  static List<Candidate> inOrder(List<Candidate> candidates, OrderedTrial trial) {
    return candidates.stream()
        .map(one -> new Candidate(Dense.gather(one.values(), trial.rows()), one.nominal()))
        .toList();
  }
}
