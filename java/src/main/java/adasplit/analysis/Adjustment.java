package adasplit.analysis;

import adasplit.draw.Tally;
import adasplit.multiplicity.AdjustedP;
import adasplit.numeric.Dense;
import adasplit.numeric.Work;
import adasplit.result.TestResult;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The family's adjusted p-values, as a function of how each test's p-value is read. */
final class Adjustment {
  private final Multiplicity multiplicity;
  private final Work work;
  private final boolean bySet;

  /** By direction, subgroup and set, as in {@link Side#tests}. */
  private final List<List<List<TestResult>>> tests = new ArrayList<>();

  Adjustment(List<TermAnalysis> terms, CohortAnalysis.Context context) {
    multiplicity = context.plan().multiplicity();
    work = context.work();
    bySet = context.options().method().borrows() && multiplicity.combines();
    for (int direction = 0;
        direction < context.options().alternative().signs().size();
        direction++) {
      List<List<TestResult>> own = new ArrayList<>();
      for (TermAnalysis term : terms) {
        for (List<Tally> sets : term.tests(direction)) {
          List<TestResult> results = new ArrayList<>();
          for (Tally tally : sets) {
            results.add(tally.result());
          }
          own.add(results);
        }
      }
      tests.add(own);
    }
  }

  /** One direction's as they are, or twice the smaller of two. */
  double[] apply(ToDoubleFunction<TestResult> reading) {
    double[] combined = Dense.filled(tests.get(0).size(), 1);
    for (int direction = 0; direction < tests.size(); direction++) {
      double[] adjusted = oneWay(direction, reading);
      for (int k = 0; k < combined.length; k++) {
        combined[k] = Math.min(combined[k], tests.size() * adjusted[k]);
      }
    }
    return combined;
  }

  private double[] oneWay(int direction, ToDoubleFunction<TestResult> reading) {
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
    return bySet
        ? AdjustedP.closedInSequence(p, multiplicity.combination())
        : multiplicity.adjust(raw, work);
  }
}
