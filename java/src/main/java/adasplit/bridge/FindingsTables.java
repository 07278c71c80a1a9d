package adasplit.bridge;

import adasplit.analysis.Alternative;
import adasplit.analysis.Findings;
import adasplit.outcome.Kind;
import adasplit.result.Arm;
import adasplit.result.Cautions;
import adasplit.result.Detail;
import adasplit.result.Effect;
import adasplit.result.Interaction;
import adasplit.result.Learned;
import adasplit.result.Remark;
import adasplit.result.Responders;
import adasplit.result.Row;
import adasplit.result.TermResult;
import adasplit.result.TestResult;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Lays findings out as tables. Comparisons, terms and rows are numbered from 1, and term 0 is the
 * whole trial.
 *
 * <ul>
 *   <li>choices: one line, of the options that the engine settled
 *   <li>cautions: by comparison
 *   <li>rows, and remarks on them: by comparison, term and level
 *   <li>tests: by row and direction
 *   <li>interactions: by comparison and term
 *   <li>responders: by row
 *   <li>refits: by comparison, term and direction
 *   <li>units1, units2 and so on: by unit of that comparison, with a column for each term
 * </ul>
 */
final class FindingsTables {
  private final Response out = new Response();
  private int rows;

  private FindingsTables() {}

  static Response of(List<Findings> comparisons) {
    FindingsTables tables = new FindingsTables();
    tables.addChoices(comparisons.get(0).choices());
    for (int c = 0; c < comparisons.size(); c++) {
      tables.addComparison(c + 1, comparisons.get(c));
    }
    for (double adjusted : Findings.adjustedInteractions(comparisons)) {
      tables.out.add("interactions.adj.p.value", adjusted);
    }
    return tables.out;
  }

  private void addChoices(Findings.Choices choices) {
    out.add("choices.multiplicity", choices.multiplicity());
    out.add("choices.measure", choices.measure());
    out.add("choices.scores", choices.scores());
    out.add("choices.horizon", choices.horizon());
    out.add("choices.studentize", choices.studentized());
    out.add("choices.kind", Kind.valueOf(choices.outcome()));
    out.add("choices.models.strata", choices.modelsStrata());
    out.add("scale.link", choices.scale().link());
    out.add("scale.none", choices.scale().none());
    out.add("scale.direction", choices.scale().direction());
  }

  private void addComparison(int comparison, Findings findings) {
    Cautions cautions = findings.cautions();
    out.add("cautions.draws", cautions.draws());
    out.add("cautions.most.draws", cautions.mostDraws());
    out.add("cautions.beyond.horizon", cautions.eventsBeyondHorizon());
    Row overall = findings.overall();
    if (overall != null) {
      addRow(comparison, 0, overall, findings.directions());
      out.add("rows.compared", Double.NaN);
      if (!findings.terms().get(0).shrunk().isEmpty()) {
        addShrunk(Effect.NONE);
      }
    }
    for (int term = 1; term <= findings.terms().size(); term++) {
      TermResult result = findings.terms().get(term - 1);
      for (Row row : result.rows()) {
        addRow(comparison, term, row, findings.directions());
      }
      result.shrunk().forEach(this::addShrunk);
      for (int side = 0; side < findings.directions().size(); side++) {
        addLearned(comparison, term, findings.directions().get(side), result.learned().get(side));
      }
    }
    findings.interactions().forEach(this::addInteraction);
  }

  private void addRow(int comparison, int term, Row row, List<Alternative> directions) {
    rows++;
    out.add("rows.comparison", comparison);
    out.add("rows.term", term);
    addArm(".treated", row.treated());
    addArm(".control", row.control());
    out.add("rows.n.inference", row.tested());
    addEffect("rows.", row.effect());
    out.add("rows.statistic", row.statistic());
    out.add("rows.p.value", row.pValue());
    out.add("rows.adj.p.value", row.adjustedPValue());
    out.add("rows.idle", row.idle());
    out.add("rows.df", row.effect().freedom());
    List<TestResult> tests = row.tests();
    int last = tests.size() - 1;
    out.add(
        "rows.direction",
        directions.get(tests.get(last).pValue() < tests.get(0).pValue() ? last : 0));
    for (int side = 0; side <= last; side++) {
      addTest(directions.get(side), tests.get(side));
    }
    addRemarks(out, rows, row.remarks());
    for (Responders found : row.responders()) {
      addResponders(found);
    }
  }

  static void addRemarks(Response out, int row, Set<Remark> remarks) {
    for (Remark remark : remarks) {
      out.add("remarks.row", row);
      out.add("remarks.remark", remark);
    }
  }

  private void addArm(String suffix, Arm arm) {
    out.add("rows.n" + suffix, arm.units());
    out.add("rows.events" + suffix, arm.events());
    out.add("rows.mean" + suffix, arm.mean());
    out.add("rows.median" + suffix, arm.median());
    out.add("rows.median.low" + suffix, arm.medianLow());
    out.add("rows.median.high" + suffix, arm.medianHigh());
    out.add("rows.sd" + suffix, arm.sd());
    out.add("rows.exposure" + suffix, arm.exposure());
    out.add("rows.risk" + suffix, arm.risk());
  }

  private void addEffect(String prefix, Effect effect) {
    out.add(prefix + "estimate", effect.estimate());
    out.add(prefix + "std.error", effect.standardError());
    out.add(prefix + "conf.low", effect.lower());
    out.add(prefix + "conf.high", effect.upper());
  }

  private void addShrunk(Effect effect) {
    out.add("rows.shrunk.estimate", effect.estimate());
    out.add("rows.shrunk.low", effect.lower());
    out.add("rows.shrunk.high", effect.upper());
  }

  private void addTest(Alternative direction, TestResult test) {
    out.add("tests.row", rows);
    out.add("tests.direction", direction);
    out.add("tests.statistic", test.statistic());
    out.add("tests.p.value", test.pValue());
    out.add("tests.assignments", test.assignments());
    out.add("tests.draws", test.draws());
    out.add("tests.exact", test.exact());
    out.add("tests.lower", test.reference().lower());
    out.add("tests.upper", test.reference().upper());
    for (double share : test.reference().shares()) {
      out.add("tests.shares", share);
    }
  }

  private void addInteraction(Interaction interaction) {
    out.add("interactions.statistic", interaction.statistic());
    out.add("interactions.p.value", interaction.pValue());
    out.add("interactions.p.trend", interaction.trendPValue());
    addEffect("interactions.", interaction.contrast());
    for (boolean compared : interaction.compared()) {
      out.add("rows.compared", compared);
    }
  }

  private void addResponders(Responders found) {
    out.add("responders.row", rows);
    out.add("responders.form", found.form());
    out.add("responders.column", found.column() + 1);
    out.add("responders.low", found.low());
    out.add("responders.high", found.high());
    out.add("responders.units", found.units());
    out.add("responders.z", found.z());
    out.add("responders.share", found.share());
  }

  private void addLearned(int comparison, int term, Alternative direction, Learned learned) {
    for (Map.Entry<Detail, double[]> entry : learned.details().entrySet()) {
      boolean shared = entry.getKey() == Detail.MU || entry.getKey() == Detail.RESIDUAL;
      String side = shared ? "" : Response.spell(direction) + ".";
      out.put(
          "units" + comparison + "." + side + Response.spell(entry.getKey()) + term,
          entry.getValue());
    }
    for (int step = 0; step < learned.refits().size(); step++) {
      out.add("refits.comparison", comparison);
      out.add("refits.term", term);
      out.add("refits.direction", direction);
      out.add("refits.step", step + 1);
      out.add("refits.revealed", learned.refits().get(step).revealed());
      out.add("refits.change", learned.refits().get(step).change());
    }
  }
}
