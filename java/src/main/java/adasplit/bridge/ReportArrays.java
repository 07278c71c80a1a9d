package adasplit.bridge;

import adasplit.analysis.Alternative;
import adasplit.analysis.Report;
import adasplit.analysis.Side;
import adasplit.analysis.SubgroupResult;
import adasplit.numeric.Dense;
import adasplit.result.TestResult;
import adasplit.split.Split;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** Lays a report out as named arrays, with units back in the caller's order. */
final class ReportArrays {
  private final Map<String, double[]> arrays = new HashMap<>();
  private final int rows;

  private ReportArrays(int rows) {
    this.rows = rows;
  }

  static Map<String, double[]> of(Report report, int rows) {
    ReportArrays out = new ReportArrays(rows);
    List<SubgroupResult> results = report.subgroups();
    out.put("n", results, SubgroupResult::units);
    out.put("n.treated", results, SubgroupResult::treated);
    out.put("n.inference", results, SubgroupResult::tested);
    out.put("estimate", results, SubgroupResult::estimate);
    out.put("std.error", results, SubgroupResult::standardError);
    out.put("conf.low", results, SubgroupResult::lower);
    out.put("conf.high", results, SubgroupResult::upper);
    out.put("statistic", results, SubgroupResult::statistic);
    out.put("p.value", results, SubgroupResult::pValue);
    out.put("adj.p.value", results, SubgroupResult::adjustedPValue);
    for (Report.Part part : report.parts()) {
      double[] mu = part.trial().units().y().clone();
      Dense.addScaled(mu, -1, part.residuals());
      scatter(mu, 1, part.trial().rows(), out.byRow("mu"));
      scatter(part.residuals(), 1, part.trial().rows(), out.byRow("residual"));
    }
    for (int d = 0; d < report.directions().size(); d++) {
      out.putDirection(report, d);
    }
    return out.arrays;
  }

  /** The tests are as if the direction were upward; tau is on the outcome's own sign. */
  private void putDirection(Report report, int index) {
    Alternative direction = report.directions().get(index);
    String prefix = lowerCase(direction) + ".";
    List<TestResult> tests =
        report.parts().stream().flatMap(part -> part.sides().get(index).tests().stream()).toList();
    put(prefix + "p.value", tests, TestResult::pValue);
    put(prefix + "statistic", tests, TestResult::statistic);
    put(prefix + "assignments", tests, TestResult::assignments);
    put(prefix + "exact", tests, test -> test.exact() ? 1 : 0);
    put(prefix + "lower", tests, test -> test.reference().lower());
    put(prefix + "upper", tests, test -> test.reference().upper());
    arrays.put(
        prefix + "shares",
        tests.stream().flatMapToDouble(test -> Arrays.stream(test.reference().shares())).toArray());
    for (Report.Part part : report.parts()) {
      Side side = part.sides().get(index);
      put(prefix + "revealed", side.refits(), Split.Refit::revealed);
      put(prefix + "change", side.refits(), Split.Refit::change);
      side.details()
          .forEach(
              (detail, values) ->
                  scatter(
                      values,
                      detail == Side.Detail.TAU ? Report.sign(direction) : 1,
                      part.trial().rows(),
                      byRow(prefix + lowerCase(detail))));
    }
  }

  private static String lowerCase(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  private <T> void put(String name, List<T> items, ToDoubleFunction<T> field) {
    arrays.put(name, items.stream().mapToDouble(field).toArray());
  }

  private double[] byRow(String name) {
    return arrays.computeIfAbsent(name, unused -> new double[rows]);
  }

  static void scatter(double[] byUnit, double sign, int[] rows, double[] byRow) {
    for (int unit = 0; unit < rows.length; unit++) {
      byRow[rows[unit]] = sign * byUnit[unit];
    }
  }
}
