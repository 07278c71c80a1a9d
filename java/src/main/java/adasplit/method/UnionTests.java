package adasplit.method;

import adasplit.draw.Redraw;
import adasplit.draw.Statistic;
import adasplit.draw.Tally;
import adasplit.draw.WeightedSum;
import adasplit.learn.Residuals;
import adasplit.multiplicity.LazyClosure;
import adasplit.multiplicity.UnionClosure;
import adasplit.numeric.Dense;
import adasplit.numeric.Indices;
import adasplit.numeric.Ranges;
import adasplit.result.TestResult;
import adasplit.settings.Learner;
import adasplit.statistic.Joint;
import adasplit.trial.Cohort;
import adasplit.trial.OrderedTrial;
import adasplit.trial.Study;
import adasplit.trial.Term;
import adasplit.trial.Units;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Tests of unions of subgroups, each run at most once. A union re-draws its own treatments, given
 * the others. Its weights come from one fit on the whole trial where the outcomes outside it are
 * then fixed, and otherwise from a fit on its own outcomes.
 */
public final class UnionTests {
  /** How far one row must lead the whole trial, in standard deviations, to count. */
  private static final double HANDICAP = 0.8;

  /** No cohort of a term has this index, so unions share no random numbers with their rows. */
  private static final int STREAM = -1;

  private final Study study;
  private final Fitting fitting;
  private final Testing testing;
  private final double @Nullable [] mu;
  private final List<Subgroup> rows = new ArrayList<>();
  private final boolean separable;

  /** Whether the rows' tests use weights or fits that the unions' tests lack. */
  private final boolean rowsKnowMore;

  private final ScoredCohort whole;

  /** By row, its units in the whole trial's order. */
  private final List<BitSet> members = new ArrayList<>();

  private final double[] arms;
  private final UnionClosure closure;
  private final Map<UnionClosure.Pair, List<Tally>> pairs = new HashMap<>();
  private List<Tally> joint = List.of();

  private record Subgroup(int[] codes, int term, int level) {
    boolean holds(int row) {
      return codes[row] == level;
    }

    BitSet among(int[] rows) {
      long[] words = new long[(rows.length + 63) / 64];
      for (int unit = 0; unit < rows.length; unit++) {
        words[unit >> 6] |= (holds(rows[unit]) ? 1L : 0L) << unit;
      }
      return BitSet.valueOf(words);
    }
  }

  /**
   * Prepares the tests of some terms' unions.
   *
   * @param mu the caller's fitted outcomes for the whole trial, if any
   * @param plain whether the rows' tests weight every unit alike
   */
  public UnionTests(
      Study study,
      List<Term> terms,
      double @Nullable [] mu,
      boolean plain,
      Fitting fitting,
      Testing testing) {
    this.study = study;
    this.mu = mu;
    this.fitting = fitting;
    this.testing = testing;
    for (int term = 0; term < terms.size(); term++) {
      int levels = terms.get(term).count();
      for (int level = 0; level < levels; level++) {
        rows.add(new Subgroup(terms.get(term).codes(), term, level));
      }
    }
    separable = terms.stream().allMatch(study::separatesFromRest);
    boolean supplied = terms.stream().anyMatch(term -> term.mu() != null);
    boolean unused = supplied && (!separable || mu == null);
    rowsKnowMore = !plain || (fitting.adjusted() && unused);
    whole = fit(rows);
    arms = whole.trial().arms();
    for (Subgroup row : rows) {
      members.add(row.among(whole.trial().rows()));
    }
    closure = describeRows();
  }

  private UnionClosure describeRows() {
    int[] sizes = new int[rows.size()];
    int[] terms = new int[rows.size()];
    int[] covered = new int[rows.get(rows.size() - 1).term() + 1];
    for (int i = 0; i < sizes.length; i++) {
      sizes[i] = members.get(i).cardinality();
      terms[i] = rows.get(i).term();
      covered[terms[i]] += sizes[i];
    }
    boolean[] complete = new boolean[covered.length];
    for (int term = 0; term < complete.length; term++) {
      complete[term] = covered[term] == whole.units().count();
    }
    return new UnionClosure(sizes, terms, complete);
  }

  UnionClosure closure() {
    return closure;
  }

  boolean rowsKnowMore() {
    return rowsKnowMore;
  }

  /** The most rows among which Bonferroni's inequality shares a level. */
  int largestSet() {
    return rowsKnowMore ? rows.size() : Math.max(1, closure.largestSet());
  }

  /** Half the z-value that a union would have under fair coins. */
  double guess(UnionClosure.Pair pair) {
    BitSet union = (BitSet) members.get(pair.larger()).clone();
    union.or(members.get(pair.smaller()));
    double[] scores = whole.residuals();
    double[] e = whole.units().e();
    double sum = 0;
    double squares = Double.MIN_NORMAL;
    long[] words = union.toLongArray();
    for (int word = 0; word < words.length; word++) {
      for (long rest = words[word]; rest != 0; rest &= rest - 1) {
        int unit = 64 * word + Long.numberOfTrailingZeros(rest);
        sum += scores[unit] * (arms[unit] - e[unit]);
        squares += scores[unit] * scores[unit];
      }
    }
    return sum / Math.sqrt(squares);
  }

  /** One direction's test of a pair or of the whole trial, before its draws. */
  Tally prepare(UnionClosure.Pair pair, int direction) {
    List<Double> sign = List.of(testing.signs().get(direction));
    return (pair.equals(LazyClosure.WHOLE) ? prepareWhole(sign) : prepare(pair, sign)).get(0);
  }

  /** Adjusts the rows' p-values of one direction, given how to read that of a union's test. */
  public double[] adjust(double[] p, int direction, ToDoubleFunction<TestResult> reading) {
    return closure.adjust(p, read(p, direction, reading));
  }

  private UnionClosure.Unions read(
      double[] p, int direction, ToDoubleFunction<TestResult> reading) {
    return new UnionClosure.Unions() {
      @Override
      public double whole() {
        joint = joint.isEmpty() ? testWhole() : joint;
        double own = reading.applyAsDouble(joint.get(direction).result());
        return rowsKnowMore ? UnionClosure.withBonferroni(own, p) : own;
      }

      @Override
      public double[] pairs(List<UnionClosure.Pair> wanted) {
        testPairs(wanted.stream().filter(pair -> !pairs.containsKey(pair)).toList());
        return wanted.stream()
            .map(pair -> Objects.requireNonNull(pairs.get(pair)).get(direction).result())
            .mapToDouble(reading)
            .toArray();
      }
    };
  }

  /** A fit on the union of some rows, with each row's indicator among the covariates. */
  private ScoredCohort fit(List<Subgroup> members) {
    double[][] indicators = new double[members.size()][study.rows()];
    boolean[] inside = new boolean[study.rows()];
    for (int i = 0; i < indicators.length; i++) {
      for (int row = 0; row < inside.length; row++) {
        indicators[i][row] = members.get(i).holds(row) ? 1 : 0;
        inside[row] |= members.get(i).holds(row);
      }
    }
    Cohort cohort = study.cohort(row -> inside[row], separable ? mu : null, indicators);
    OrderedTrial trial = OrderedTrial.of(study, cohort, fitting.shift());
    Units units = fitting.adjusted() ? trial.units() : trial.units().lastColumns(indicators.length);
    double[] fitted = fitting.adjusted() ? trial.mu() : null;
    Learner learner = fitting.adjusted() ? fitting.learner() : new Learner.Linear();
    double[] residuals = Residuals.of(units, fitted, learner, testing.work());
    return new ScoredCohort(
        trial,
        testing.scoring().scores(units, residuals),
        new Redraw.Stream(testing.seed(), STREAM, 0),
        testing.work());
  }

  /** Some units' scores less their mean, and 0 for the rest. */
  private WeightedSum sum(ScoredCohort cohort, Redraw redraw, IntPredicate member) {
    int[] units = Indices.filter(Indices.upTo(cohort.units().count()), member);
    double[] scores = new double[cohort.units().count()];
    double[] own = Ranges.whole(units.length).centre(Dense.gather(cohort.residuals(), units));
    Dense.scatter(own, 1, units, scores);
    return testing.scoring().sum(redraw, cohort.units(), 0, scores);
  }

  private List<Tally> testWhole() {
    List<Tally> tests = prepareWhole(testing.signs());
    testing.tests().run(tests, done -> testing.work().report("testing the whole trial", done));
    return tests;
  }

  private List<Tally> prepareWhole(List<Double> signs) {
    Redraw redraw = whole.redraw(0, unit -> true);
    int[] source = whole.trial().rows();
    List<Statistic> all =
        testing.scoring().statistics(redraw, sum(whole, redraw, unit -> true), signs);
    List<List<Statistic>> each = new ArrayList<>();
    for (Subgroup row : rows) {
      WeightedSum sum = sum(whole, redraw, unit -> row.holds(source[unit]));
      each.add(testing.scoring().statistics(redraw, sum, signs));
    }
    List<Tally> tests = new ArrayList<>();
    for (int i = 0; i < all.size(); i++) {
      int direction = i;
      List<Statistic> others = each.stream().map(own -> own.get(direction)).toList();
      tests.add(new Tally(redraw, Joint.of(all.get(direction), others, HANDICAP)));
    }
    return tests;
  }

  private void testPairs(List<UnionClosure.Pair> wanted) {
    double possible = rows.size() * (rows.size() - 1) / 2.0;
    List<List<Tally>> tests =
        testing.work().map(wanted.size(), i -> prepare(wanted.get(i), testing.signs()));
    testing
        .tests()
        .run(
            tests.stream().flatMap(List::stream).toList(),
            done ->
                testing
                    .work()
                    .report("testing unions", (pairs.size() + done * tests.size()) / possible));
    for (int i = 0; i < tests.size(); i++) {
      pairs.put(wanted.get(i), tests.get(i));
    }
  }

  private List<Tally> prepare(UnionClosure.Pair pair, List<Double> signs) {
    Subgroup first = rows.get(pair.larger());
    Subgroup second = rows.get(pair.smaller());
    ScoredCohort cohort = separable ? whole : fit(List.of(first, second));
    int[] source = cohort.trial().rows();
    boolean[] inside = new boolean[source.length];
    for (int unit = 0; unit < inside.length; unit++) {
      inside[unit] = first.holds(source[unit]) || second.holds(source[unit]);
    }
    IntPredicate member = unit -> inside[unit];
    Redraw.Stream stream = cohort.stream().of(1 + pair.larger() * rows.size() + pair.smaller());
    Redraw redraw = cohort.trial().redraw(0, member, stream);
    List<Statistic> statistics =
        testing.scoring().statistics(redraw, sum(cohort, redraw, member), signs);
    return Scoring.tests(redraw, statistics).stream().map(Tally::unpictured).toList();
  }
}
