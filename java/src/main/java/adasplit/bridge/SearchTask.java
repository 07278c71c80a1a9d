package adasplit.bridge;

import adasplit.analysis.Discovery;
import adasplit.analysis.Search;
import adasplit.result.Rule;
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
 * </ul>
 */
final class SearchTask {
  private SearchTask() {}

  static double extraHeap(Settings settings) {
    return Search.bytes(settings.comparisons().get(0).whole("rows"), settings.whole("candidates"));
  }

  static Response run(Settings settings, Inputs inputs, Work work) {
    List<Candidate> candidates = new ArrayList<>();
    for (boolean nominal : inputs.flags("nominal", settings.whole("candidates"))) {
      candidates.add(new Candidate(inputs.take("candidate" + (candidates.size() + 1)), nominal));
    }
    Discovery found =
        Search.run(inputs.trials(settings).get(0), candidates, settings.options(), work);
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
