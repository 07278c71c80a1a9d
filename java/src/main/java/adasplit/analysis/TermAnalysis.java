package adasplit.analysis;

import adasplit.draw.Tally;
import adasplit.estimate.Estimate;
import adasplit.method.Side;
import adasplit.numeric.Dense;
import adasplit.result.Detail;
import adasplit.result.Learned;
import adasplit.result.Row;
import adasplit.result.TermResult;
import adasplit.result.TestResult;
import adasplit.trial.Cohort;
import adasplit.trial.Term;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** The cohorts of one term, read as its rows. */
record TermAnalysis(List<CohortAnalysis> cohorts, Context context) {
  static TermAnalysis of(Term term, Context context) {
    List<Cohort> cohorts = context.study().cohorts(term);
    return new TermAnalysis(
        context.work().map(cohorts.size(), c -> CohortAnalysis.of(cohorts.get(c), c, context)),
        context);
  }

  /** By subgroup, as in {@link Side#tests}. */
  List<List<Tally>> tests(int direction) {
    List<List<Tally>> tests = new ArrayList<>();
    for (CohortAnalysis cohort : cohorts) {
      tests.addAll(cohort.sides().get(direction).tests());
    }
    return tests;
  }

  List<Estimate> estimates() {
    return cohorts.stream()
        .flatMap(cohort -> cohort.subgroups().stream())
        .map(CohortAnalysis.Summary::estimate)
        .toList();
  }

  /** Takes the adjusted p-values of the term's subgroups from a place in the family's. */
  TermResult result(double[] adjusted, int first) {
    List<Row> rows = new ArrayList<>();
    for (CohortAnalysis cohort : cohorts) {
      for (int k = 0; k < cohort.subgroups().size(); k++) {
        rows.add(row(cohort, k, adjusted[first + rows.size()]));
      }
    }
    List<Learned> learned = new ArrayList<>();
    Map<Detail, double[]> fit = new EnumMap<>(Detail.class);
    for (CohortAnalysis cohort : cohorts) {
      scatter(cohort.fit(), 1, cohort.rows(), fit);
    }
    List<Double> signs = context.signs();
    for (int direction = 0; direction < signs.size(); direction++) {
      Map<Detail, double[]> details = new EnumMap<>(fit);
      for (CohortAnalysis cohort : cohorts) {
        scatter(
            cohort.sides().get(direction).details(), signs.get(direction), cohort.rows(), details);
      }
      learned.add(new Learned(details, cohorts.get(0).sides().get(direction).refits()));
    }
    return new TermResult(rows, learned);
  }

  /** The fitted effect goes back to the outcome's own sign. */
  private void scatter(
      Map<Detail, double[]> byUnit, double sign, int[] rows, Map<Detail, double[]> byRow) {
    for (Map.Entry<Detail, double[]> entry : byUnit.entrySet()) {
      double[] target = byRow.get(entry.getKey());
      if (target == null) {
        target = Dense.filled(context.study().rows(), Double.NaN);
        byRow.put(entry.getKey(), target);
      }
      Dense.scatter(entry.getValue(), entry.getKey() == Detail.TAU ? sign : 1, rows, target);
    }
  }

  private Row row(CohortAnalysis cohort, int subgroup, double adjusted) {
    List<TestResult> tests = new ArrayList<>();
    for (Side side : cohort.sides()) {
      tests.add(side.tests().get(subgroup).get(0).result());
    }
    int last = tests.size() - 1;
    int best = tests.get(last).pValue() < tests.get(0).pValue() ? last : 0;
    CohortAnalysis.Summary summary = cohort.subgroups().get(subgroup);
    return new Row(
        summary.treated(),
        summary.control(),
        summary.effect(),
        cohort.sides().get(best).tested()[subgroup],
        context.signs().get(best) * tests.get(best).statistic() + 0.0,
        Math.min(1, tests.size() * tests.get(best).pValue()),
        adjusted,
        tests,
        summary.idle(),
        summary.inflation(),
        cohort.sides().get(best).responders().get(subgroup));
  }
}
