package adasplit.analysis;

import adasplit.draw.Tally;
import adasplit.method.LazyUnions;
import adasplit.method.UnionTests;
import adasplit.multiplicity.AdjustedP;
import adasplit.numeric.Dense;
import adasplit.result.TestResult;
import adasplit.work.Work;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The family's adjusted p-values, as a function of how each test's p-value is read. */
final class Adjustment {
  private final Multiplicity multiplicity;
  private final Work work;
  private final boolean bySet;
  private final int shares;
  private final @Nullable UnionTests unions;

  /** By direction, subgroup and set, as in {@link Side#tests}. */
  private final List<List<List<TestResult>>> tests = new ArrayList<>();

  private final IdentityHashMap<TestResult, Tally> tallies = new IdentityHashMap<>();

  /** By direction, the closure of unions where it asks for its own draws; otherwise empty. */
  private final List<double[]> scheduled = new ArrayList<>();

  Adjustment(Trial trial, List<TermAnalysis> terms, Context context) {
    multiplicity = context.plan().multiplicity();
    work = context.work();
    bySet = context.testsEverySet();
    shares = context.plan().shares();
    unions = multiplicity == Multiplicity.UNION ? unions(trial, context) : null;
    for (int direction = 0; direction < context.signs().size(); direction++) {
      List<List<TestResult>> own = new ArrayList<>();
      for (TermAnalysis term : terms) {
        for (List<Tally> sets : term.tests(direction)) {
          List<TestResult> results = new ArrayList<>();
          for (Tally tally : sets) {
            TestResult result = tally.result();
            results.add(result);
            tallies.put(result, tally);
          }
          own.add(results);
        }
      }
      tests.add(own);
      if (unions != null && context.tests().isScheduled()) {
        scheduled.add(lazily(unions, terms, direction, context).adjust());
      }
    }
  }

  private static LazyUnions lazily(
      UnionTests unions, List<TermAnalysis> terms, int direction, Context context) {
    List<Tally> rows = new ArrayList<>();
    terms.forEach(term -> term.tests(direction).forEach(sets -> rows.add(sets.get(0))));
    int factor = context.plan().shares() * context.signs().size();
    return new LazyUnions(
        unions, context.testing(), direction, rows, context.options().alpha(), factor);
  }

  private static UnionTests unions(Trial trial, Context context) {
    return new UnionTests(
        trial.study(),
        trial.terms(),
        trial.mu(),
        context.options().method().weightsAllAlike(),
        context.fitting(),
        context.testing());
  }

  double[] apply(ToDoubleFunction<TestResult> reading) {
    return apply(multiplicity, reading);
  }

  /** The same where each test is read from its draws as they now stand. */
  double[] applyToDraws(ToDoubleFunction<Tally> reading) {
    return apply(test -> reading.applyAsDouble(Objects.requireNonNull(tallies.get(test))));
  }

  double[] byHolm() {
    return apply(Multiplicity.HOLM, TestResult::pValue);
  }

  /** The level is shared out among the directions, and among the treated arms. */
  private double[] apply(Multiplicity procedure, ToDoubleFunction<TestResult> reading) {
    double[] combined = Dense.filled(tests.get(0).size(), 1);
    for (int direction = 0; direction < tests.size(); direction++) {
      double[] adjusted = oneWay(procedure, direction, reading);
      for (int k = 0; k < combined.length; k++) {
        combined[k] = Math.min(combined[k], shares * (tests.size() * adjusted[k]));
      }
    }
    return combined;
  }

  private double[] oneWay(
      Multiplicity procedure, int direction, ToDoubleFunction<TestResult> reading) {
    List<List<TestResult>> own = tests.get(direction);
    double[][] p = new double[own.size()][];
    double[] raw = new double[own.size()];
    for (int k = 0; k < p.length; k++) {
      p[k] = new double[own.get(k).size()];
      for (int set = 0; set < p[k].length; set++) {
        p[k][set] = reading.applyAsDouble(own.get(k).get(set));
      }
      raw[k] = p[k][0];
    }
    if (unions != null && procedure == Multiplicity.UNION) {
      return scheduled.isEmpty()
          ? unions.adjust(raw, direction, reading)
          : scheduled.get(direction);
    }
    return bySet
        ? AdjustedP.closedInSequence(p, procedure.combination())
        : procedure.adjust(raw, work);
  }
}
