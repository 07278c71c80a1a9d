package adasplit.bridge;

import adasplit.analysis.Findings;
import adasplit.numeric.Dense;
import adasplit.result.Arm;
import adasplit.result.Cautions;
import adasplit.result.Detail;
import adasplit.result.Effect;
import adasplit.result.Interaction;
import adasplit.result.Learned;
import adasplit.result.Responders;
import adasplit.result.Row;
import adasplit.result.TestResult;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Lays findings out as named arrays: by subgroup over all terms, and by row for each term. */
final class FindingsArrays {
  private final Map<String, double[]> arrays = new HashMap<>();

  private FindingsArrays() {}

  /** A report has its overall row last, and nothing by unit. */
  static Map<String, double[]> of(Findings findings) {
    FindingsArrays out = new FindingsArrays();
    List<Row> rows = new ArrayList<>(findings.rows());
    Row overall = findings.overall();
    if (overall != null) {
      rows.add(overall);
    }
    out.putRows(rows);
    out.putResponders(findings.rows());
    out.putInteractions(findings.interactions());
    out.putWhole(findings.choices(), findings.cautions());
    for (int direction = 0; direction < findings.directions().size(); direction++) {
      String prefix = lowerCase(findings.directions().get(direction)) + ".";
      out.putTests(prefix, rows, direction);
      for (int term = 0; overall == null && term < findings.terms().size(); term++) {
        out.putLearned(prefix, term + 1, findings.terms().get(term).learned().get(direction));
      }
    }
    return out.arrays;
  }

  /** A choice is an empty array, named for its setting and its value. */
  private void putWhole(Findings.Choices choices, Cautions cautions) {
    arrays.put("multiplicity=" + lowerCase(choices.multiplicity()), new double[0]);
    arrays.put("measure=" + lowerCase(choices.measure()), new double[0]);
    arrays.put("scores=" + lowerCase(choices.scores()), new double[0]);
    Line line = new Line("", 0, 1);
    line.put("horizon", choices.horizon());
    line.put("studentize", choices.studentized() ? 1 : 0);
    line.put("draws.advised", cautions.draws());
    line.put("censoring", cautions.censoring());
    line.put("beyond.horizon", cautions.eventsBeyondHorizon());
    line.put("unlikely", cautions.unlikelyTreatments() ? 1 : 0);
    line.put("repetitive", cautions.fewAssignments() ? 1 : 0);
  }

  private void putInteractions(List<Interaction> interactions) {
    for (int term = 0; term < interactions.size(); term++) {
      Interaction interaction = interactions.get(term);
      Line line = new Line("interaction.", term, interactions.size());
      line.put("statistic", interaction.statistic());
      line.put("p.value", interaction.pValue());
      line.putEffect(interaction.contrast());
    }
    if (!interactions.isEmpty()) {
      arrays.put(
          "compared",
          interactions.stream()
              .flatMap(interaction -> interaction.compared().stream())
              .mapToDouble(compared -> compared ? 1 : 0)
              .toArray());
    }
  }

  private void putResponders(List<Row> rows) {
    int count = 0;
    for (Row row : rows) {
      count += row.responders().size();
    }
    int index = 0;
    for (int row = 0; row < rows.size(); row++) {
      for (Responders found : rows.get(row).responders()) {
        Line line = new Line("responders.", index++, count);
        line.put("row", row + 1);
        line.put("form", List.of(Responders.Form.values()).indexOf(found.form()));
        line.put("column", found.column() + 1);
        line.put("low", found.low());
        line.put("high", found.high());
        line.put("units", found.units());
        line.put("z", found.z());
        line.put("share", found.share());
      }
    }
  }

  private void putRows(List<Row> rows) {
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      Line line = new Line("", i, rows.size());
      line.put("n", row.units());
      line.put("n.inference", row.tested());
      line.put("idle", row.idle());
      line.put("inflation", row.inflation());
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
