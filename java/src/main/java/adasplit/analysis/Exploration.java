package adasplit.analysis;

import adasplit.curve.Curve;
import adasplit.design.Bernoulli;
import adasplit.design.Grouping;
import adasplit.estimate.CommonEffect;
import adasplit.estimate.Estimators;
import adasplit.estimate.Level;
import adasplit.estimate.Request;
import adasplit.estimate.UnitScores;
import adasplit.numeric.Dense;
import adasplit.numeric.Indices;
import adasplit.numeric.KeySort;
import adasplit.numeric.Ranges;
import adasplit.result.Effect;
import adasplit.result.Link;
import adasplit.result.Rule;
import adasplit.search.Heterogeneity;
import adasplit.search.Rules;
import adasplit.settings.Candidate;
import adasplit.trial.Layout;
import adasplit.trial.OrderedTrial;
import adasplit.trial.Study;
import adasplit.trial.Term;
import adasplit.trial.Units;
import adasplit.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** What stands beside a search's rule. It uses every treatment, and shapes no test. */
record Exploration(Study study, List<Candidate> candidates, Request request, Work work) {
  private static final int PICTURED = 3;
  private static final int MOST_LEVELS = 10;

  record Modification(double pValue, double[] modifiers, double[] alone) {}

  private OrderedTrial ordered(IntPredicate member) {
    return OrderedTrial.of(study, study.cohort(member, null, new double[0][]), 0);
  }

  Modification evidence(long seed) {
    OrderedTrial trial = ordered(row -> true);
    Ranges clusters = trial.units().layout().clusters();
    return evidence(trial, new Rules(Search.inOrder(candidates, trial), clusters, work), seed);
  }

  /** The rules are on the units of some ordering of the trial, which also orders the signs. */
  Modification evidence(OrderedTrial ordering, Rules rules, long seed) {
    OrderedTrial trial = ordered(row -> true);
    boolean ratio = request.estimand().scale().link() != Link.IDENTITY;
    OrderedTrial scored = ratio ? byPrognosis(trial) : trial;
    List<Level> levels = Estimators.fit(scored, request, work);
    double overall = CommonEffect.of(levels);
    boolean known = Double.isFinite(overall);
    double[] scores = new double[study.rows()];
    double[] information = new double[study.rows()];
    int[] units = ratio ? Indices.gather(trial.rows(), scored.rows()) : trial.rows();
    for (int k = 0; known && k < levels.size(); k++) {
      int[] own = Arrays.copyOfRange(units, scored.subgroups().start(k), scored.subgroups().end(k));
      UnitScores part = levels.get(k).scores(overall);
      Dense.scatter(part.scores(), 1, own, scores);
      Dense.scatter(part.information(), 1, own, information);
    }
    List<Candidate> own = Search.inOrder(candidates, ordering);
    int[] rows = ordering.rows();
    Heterogeneity heterogeneity =
        new Heterogeneity(rules, own, Dense.gather(scores, rows), Dense.gather(information, rows));
    return new Modification(
        known ? heterogeneity.pValue(coins(ordering), seed, work) : Double.NaN,
        heterogeneity.modifiers(own.size()),
        heterogeneity.alone(own.size()));
  }

  /**
   * The trial in groups of like prognosis, with its units for rows. A ratio that is the same for
   * every unit is nearer 1 in a mixture, so one baseline for all would make prognostic candidates
   * look like modifiers. So would a chance of a win. Strata leave only their chances of treatment,
   * as the groups divide them.
   */
  private OrderedTrial byPrognosis(OrderedTrial trial) {
    Units units = trial.units();
    Ranges clusters = units.layout().clusters();
    double[] groups = PrognosticGroups.of(units, work);
    int[] owners = IntStream.range(0, units.count()).map(clusters::at).toArray();
    int[] codes = new KeySort(owners.length).thenBy(Dense.gather(groups, owners)).ranks();
    Bernoulli coins = new Bernoulli(new Grouping(null, owners), units.e());
    Study whole = new Study(trial.outcome(), units.x(), study.sources(), trial.treated(), coins);
    return OrderedTrial.of(whole, whole.cohorts(new Term(codes, null)).get(0), 0);
  }

  /**
   * A pair shares a sign. Numbering by the order of the draws keeps row order out of the result.
   */
  private static int[] coins(OrderedTrial trial) {
    Layout layout = trial.units().layout();
    int[] byBundle = new int[layout.bundles().count()];
    for (int i = 0; i < trial.drawOrder().length; i++) {
      byBundle[layout.bundles().at(trial.drawOrder()[i])] = i;
    }
    int[] coins = new int[layout.clusters().count()];
    Arrays.setAll(coins, c -> byBundle[layout.bundles().at(layout.clusters().start(c))]);
    return coins;
  }

  Exploration pictured(Options options) {
    double horizon = Search.picturedHorizon(study, options, request.horizon());
    Request earlier =
        new Request(request.estimand(), true, horizon, request.confidence(), request.robust());
    return new Exploration(study, candidates, earlier, work);
  }

  /** Along the candidates of the rule, and then the likeliest others. */
  List<Discovery.Slice> slices(Rule rule, double[] modifiers) {
    IntStream likeliest =
        Arrays.stream(KeySort.ascending(Dense.scaled(-1, modifiers))).filter(c -> modifiers[c] > 0);
    List<Discovery.Slice> slices = new ArrayList<>();
    IntStream.concat(rule.conditions().stream().mapToInt(Rule.Condition::candidate), likeliest)
        .distinct()
        .limit(PICTURED)
        .forEach(c -> addSlices(c, slices));
    return slices;
  }

  private void addSlices(int candidate, List<Discovery.Slice> slices) {
    double[] values = candidates.get(candidate).values();
    double[] known = Arrays.stream(values).filter(x -> !Double.isNaN(x)).sorted().toArray();
    Ranges ties = Ranges.cut(known.length, i -> known[i] != known[i - 1]);
    if (candidates.get(candidate).nominal() || ties.count() <= MOST_LEVELS / 2) {
      int[] commonest = new KeySort(ties.count()).thenBy(t -> -ties.size(t)).order();
      for (int tie : Arrays.copyOf(commonest, Math.min(MOST_LEVELS, commonest.length))) {
        double level = known[ties.start(tie)];
        slices.add(
            new Discovery.Slice(candidate, level, false, effect(row -> values[row] == level)));
      }
    } else {
      Curve curve = Curves.along(study, values, request, work);
      slices.addAll(curve == null ? halves(candidate, known) : along(candidate, curve));
    }
    if (known.length < values.length) {
      Effect effect = effect(row -> Double.isNaN(values[row]));
      slices.add(new Discovery.Slice(candidate, Double.NaN, false, effect));
    }
  }

  private static List<Discovery.Slice> along(int candidate, Curve curve) {
    List<Discovery.Slice> slices = new ArrayList<>();
    for (Curve.Point point : curve.points()) {
      Effect banded =
          new Effect(point.effect().estimate(), Double.NaN, point.bandLow(), point.bandHigh());
      slices.add(new Discovery.Slice(candidate, point.value(), true, banded));
    }
    return slices;
  }

  /** What a trial too small for a curve can show: each half's effect, at its median. */
  private List<Discovery.Slice> halves(int candidate, double[] sorted) {
    double[] values = candidates.get(candidate).values();
    double middle = sorted[sorted.length / 2];
    double cut = middle > sorted[0] ? middle : Math.nextUp(middle);
    int lower = (int) Arrays.stream(sorted).filter(value -> value < cut).count();
    double upperMedian = sorted[(lower + sorted.length) / 2];
    return List.of(
        new Discovery.Slice(candidate, sorted[lower / 2], true, effect(row -> values[row] < cut)),
        new Discovery.Slice(candidate, upperMedian, true, effect(row -> values[row] >= cut)));
  }

  Effect effect(IntPredicate member) {
    return Estimators.fit(ordered(member), request, work).get(0).effect();
  }
}
