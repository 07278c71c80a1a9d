package adasplit.bridge;

import adasplit.analysis.Discovery;
import adasplit.analysis.Options;
import adasplit.analysis.Search;
import adasplit.analysis.Trial;
import adasplit.analysis.WholeSearch;
import adasplit.result.Row;
import adasplit.result.Rule;
import adasplit.search.Simultaneous;
import adasplit.settings.Candidate;
import adasplit.work.Work;
import java.util.ArrayList;
import java.util.List;

/**
 * Runs a search. It takes the arrays candidate1, candidate2 and so on, and their flags in nominal.
 * To the tables of {@link FindingsTables}, which describe the tested units, it adds these:
 *
 * <ul>
 *   <li>search, and rule: one line each
 *   <li>conditions: those of the rule
 *   <li>candidates, and slices of the leading ones
 *   <li>revealed: by unit
 *   <li>choice, and rest: one line each, after a simultaneous search
 * </ul>
 */
final class SearchTask {
  private SearchTask() {}

  static double extraHeap(Settings settings) {
    int rows = settings.comparisons().get(0).whole("rows");
    return Search.bytes(rows, settings.whole("candidates"))
        + (settings.isSet("simultaneous") ? WholeSearch.bytes(rows) : 0);
  }

  static Response run(Settings settings, Inputs inputs, Work work) {
    List<Candidate> candidates = new ArrayList<>();
    for (boolean nominal : inputs.flags("nominal", settings.whole("candidates"))) {
      candidates.add(new Candidate(inputs.take("candidate" + (candidates.size() + 1)), nominal));
    }
    Trial trial = inputs.trials(settings).get(0);
    Options options = settings.options();
    WholeSearch whole =
        settings.isSet("simultaneous") ? WholeSearch.run(trial, candidates, options, work) : null;
    Discovery found =
        whole == null ? Search.run(trial, candidates, options, work) : whole.discovery();
    Response out = whole == null ? tables(found) : tables(whole);
    double horizon = found.findings().choices().horizon();
    out.add("search.pictured", Search.picturedHorizon(trial, options, horizon));
    return out;
  }

  private static Response tables(WholeSearch found) {
    Response out = tables(found.discovery());
    Simultaneous.Choice choice = found.choice();
    out.add("choice.statistic", choice.statistic());
    out.add("choice.p.value", choice.pValue());
    out.add("choice.critical", choice.critical());
    out.add("choice.draws", choice.draws());
    out.add("choice.exact", found.exact());
    out.add("choice.excess", choice.excess());
    Row rest = found.rest();
    if (rest != null) {
      out.add("rest.excess", choice.excessOfRest());
      out.add("rest.estimate", rest.effect().estimate());
      out.add("rest.std.error", rest.effect().standardError());
      out.add("rest.events.treated", rest.treated().events());
      out.add("rest.events.control", rest.control().events());
    }
    return out.put("candidates.alone", found.alone());
  }

  private static Response tables(Discovery found) {
    Response out = FindingsTables.of(List.of(found.findings()));
    out.add("search.either", found.rule().either());
    FindingsTables.addRemarks(out, 1, found.remarks());
    out.add("search.heterogeneity", found.heterogeneity());
    out.add("rule.estimate", found.inRule().estimate());
    out.add("rule.conf.low", found.inRule().lower());
    out.add("rule.conf.high", found.inRule().upper());
    for (Rule.Condition condition : found.rule().conditions()) {
      out.add("conditions.candidate", condition.candidate() + 1);
      out.add("conditions.relation", condition.relation());
      out.add("conditions.value", condition.value());
      out.add("conditions.missing", condition.missing());
    }
    for (Discovery.Slice slice : found.slices()) {
      out.add("slices.candidate", slice.candidate() + 1);
      out.add("slices.value", slice.value());
      out.add("slices.window", slice.window());
      out.add("slices.estimate", slice.effect().estimate());
      out.add("slices.conf.low", slice.effect().lower());
      out.add("slices.conf.high", slice.effect().upper());
    }
    String direction = Response.spell(found.findings().directions().get(0));
    out.put("units1." + direction + ".step1", found.steps());
    return out.put("candidates.probability", found.modifiers()).put("revealed.step", found.steps());
  }
}
