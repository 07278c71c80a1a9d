package adasplit.bridge;

import adasplit.analysis.Findings;
import adasplit.numeric.Dense;
import adasplit.result.Arm;
import adasplit.result.Detail;
import adasplit.result.Effect;
import adasplit.result.Learned;
import adasplit.result.Row;
import adasplit.result.TestResult;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Lays findings out as named arrays: by subgroup over all terms, and by row for each term. */
final class FindingsArrays {
  private final Map<String, double[]> arrays = new HashMap<>();

  private FindingsArrays() {}

  static Map<String, double[]> of(Findings findings, boolean byUnit) {
    FindingsArrays out = new FindingsArrays();
    out.putRows(findings.rows());
    out.arrays.put("horizon", new double[] {findings.horizon()});
    out.arrays.put("multiplicity." + lowerCase(findings.multiplicity()), new double[0]);
    for (int direction = 0; direction < findings.directions().size(); direction++) {
      String prefix = lowerCase(findings.directions().get(direction)) + ".";
      out.putTests(prefix, findings.rows(), direction);
      for (int term = 0; byUnit && term < findings.terms().size(); term++) {
        out.putLearned(prefix, term + 1, findings.terms().get(term).learned().get(direction));
      }
    }
    return out.arrays;
  }

  private void putRows(List<Row> rows) {
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      Line line = new Line("", i, rows.size());
      line.put("n", row.units());
      line.put("n.inference", row.tested());
      line.put("idle", row.idle());
      line.putArm(".treated", row.treated());
      line.putArm(".control", row.control());
      line.putEffect(row.effect());
      line.put("statistic", row.statistic());
      line.put("p.value", row.pValue());
      line.put("adj.p.value", row.adjustedPValue());
    }
  }

  private void putTests(String prefix, List<Row> rows, int direction) {
    int bins = TestResult.Histogram.BINS;
    double[] shares = new double[bins * rows.size()];
    for (int i = 0; i < rows.size(); i++) {
      TestResult test = rows.get(i).tests().get(direction);
      Line line = new Line(prefix, i, rows.size());
      line.put("p.value", test.pValue());
      line.put("statistic", test.statistic());
      line.put("assignments", test.assignments());
      line.put("exact", test.exact() ? 1 : 0);
      line.put("lower", test.reference().lower());
      line.put("upper", test.reference().upper());
      System.arraycopy(test.reference().shares(), 0, shares, i * bins, bins);
    }
    arrays.put(prefix + "shares", shares);
  }

  private void putLearned(String prefix, int term, Learned learned) {
    for (Map.Entry<Detail, double[]> entry : learned.details().entrySet()) {
      boolean shared = entry.getKey() == Detail.MU || entry.getKey() == Detail.RESIDUAL;
      arrays.put((shared ? "" : prefix) + lowerCase(entry.getKey()) + term, entry.getValue());
    }
    for (int i = 0; i < learned.refits().size(); i++) {
      Line line = new Line(prefix, i, learned.refits().size());
      line.put("revealed" + term, learned.refits().get(i).revealed());
      line.put("change" + term, learned.refits().get(i).change());
    }
  }

  private static String lowerCase(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  /** One line of a table whose columns are arrays. */
  private final class Line {
    private final String prefix;
    private final int index;
    private final int count;

    Line(String prefix, int index, int count) {
      this.prefix = prefix;
      this.index = index;
      this.count = count;
    }

    void put(String name, double value) {
      double[] column = arrays.get(prefix + name);
      if (column == null) {
        column = Dense.filled(count, Double.NaN);
        arrays.put(prefix + name, column);
      }
      column[index] = value;
    }

    void putArm(String suffix, Arm arm) {
      put("n" + suffix, arm.units());
      put("events" + suffix, arm.events());
      put("mean" + suffix, arm.mean());
      put("median" + suffix, arm.median());
    }

    void putEffect(Effect effect) {
      put("estimate", effect.estimate());
      put("std.error", effect.standardError());
      put("conf.low", effect.lower());
      put("conf.high", effect.upper());
    }
  }
}
