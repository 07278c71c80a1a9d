package adasplit.analysis;

import adasplit.draw.Tally;
import adasplit.estimate.CommonScores;
import adasplit.estimate.Estimators;
import adasplit.estimate.Interactions;
import adasplit.estimate.Level;
import adasplit.estimate.ScaledEstimate;
import adasplit.method.Side;
import adasplit.numeric.Dense;
import adasplit.result.Detail;
import adasplit.result.Effect;
import adasplit.result.Interaction;
import adasplit.result.Learned;
import adasplit.result.Remark;
import adasplit.result.Row;
import adasplit.result.TermResult;
import adasplit.result.TestResult;
import adasplit.shrink.Departures;
import adasplit.shrink.Shrinkage;
import adasplit.trial.Cohort;
import adasplit.trial.OrderedTrial;
import adasplit.trial.Term;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The cohorts of one term, read as its rows.
 *
 * @param smallArms by subgroup, the remarks that rest on all the term's estimates
 * @param interaction in a report, unless the term is the whole trial
 * @param departures for shrinkage, unless the term is the whole trial
 * @param overall for shrinkage, if it is
 */
record TermAnalysis(
    List<CohortAnalysis> cohorts,
    List<Set<Remark>> smallArms,
    @Nullable Interaction interaction,
    @Nullable Departures departures,
    @Nullable ScaledEstimate overall,
    Context context) {
  static TermAnalysis of(Term term, boolean compared, Context context) {
    List<Cohort> cohorts = context.study().cohorts(term);
    List<List<Level>> levels = new ArrayList<>(Collections.nCopies(cohorts.size(), List.of()));
    List<CohortAnalysis> analyses =
        context
            .work()
            .map(
                cohorts.size(),
                c -> {
                  OrderedTrial trial =
                      OrderedTrial.of(context.study(), cohorts.get(c), context.options().shift());
                  levels.set(c, Estimators.fit(trial, context.estimating(), context.work()));
                  return CohortAnalysis.of(trial, levels.get(c), c, context);
                });
    List<Level> all = levels.stream().flatMap(List::stream).toList();
    List<Set<Remark>> small = Remarks.ofSmallArms(all, context);
    boolean shrinks = context.options().shrinks();
    if (!compared) {
      return new TermAnalysis(
          analyses, small, null, null, shrinks ? all.get(0).scaled() : null, context);
    }
    CommonScores common =
        CommonScores.of(all, context.study().design().grouping().spans(term.codes()));
    return new TermAnalysis(
        analyses,
        small,
        context.options().isReport() ? Interactions.of(common, context.estimating()) : null,
        shrinks ? Departures.of(common, term.codes()) : null,
        null,
        context);
  }

  /** Adds shrunken estimates, if they were asked for. The last analysis is the whole trial's. */
  static List<TermResult> withShrinkage(List<TermResult> results, List<TermAnalysis> all) {
    TermAnalysis whole = all.get(all.size() - 1);
    if (whole.overall == null) {
      return results;
    }
    List<Departures> terms =
        all.stream().map(TermAnalysis::departures).filter(Objects::nonNull).toList();
    List<List<Effect>> shrunk = Shrinkage.of(terms, whole.overall, whole.context.work());
    List<TermResult> extended = new ArrayList<>();
    for (TermResult result : results) {
      extended.add(new TermResult(result.rows(), result.learned(), shrunk.get(extended.size())));
    }
    return extended;
  }

  /** By subgroup, as in {@link Side#tests}. */
  List<List<Tally>> tests(int direction) {
    List<List<Tally>> tests = new ArrayList<>();
    for (CohortAnalysis cohort : cohorts) {
      tests.addAll(cohort.sides().get(direction).tests());
    }
    return tests;
  }

  List<Effect> effects() {
    List<Effect> effects = new ArrayList<>();
    for (CohortAnalysis cohort : cohorts) {
      for (CohortAnalysis.Summary summary : cohort.subgroups()) {
        effects.add(summary.effect());
      }
    }
    return effects;
  }

  /** Takes its subgroups' adjusted p-values and remarks from a place in the family's. */
  TermResult result(double[] adjusted, List<Set<Remark>> inFamily, int first, ResultRemarks judge) {
    List<Row> rows = new ArrayList<>();
    for (CohortAnalysis cohort : cohorts) {
      for (int k = 0; k < cohort.subgroups().size(); k++) {
        Set<Remark> later = new TreeSet<>(smallArms.get(rows.size()));
        later.addAll(inFamily.get(first + rows.size()));
        rows.add(row(cohort, k, adjusted[first + rows.size()], later, judge));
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

  /** The working score goes back to the outcome's own sign. */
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

  private Row row(
      CohortAnalysis cohort,
      int subgroup,
      double adjusted,
      Set<Remark> later,
      ResultRemarks judge) {
    List<TestResult> tests = new ArrayList<>();
    for (Side side : cohort.sides()) {
      tests.add(side.tests().get(subgroup).get(0).result());
    }
    int last = tests.size() - 1;
    int best = tests.get(last).pValue() < tests.get(0).pValue() ? last : 0;
    CohortAnalysis.Summary summary = cohort.subgroups().get(subgroup);
    Set<Remark> remarks = new TreeSet<>(summary.remarks());
    remarks.addAll(later);
    Row row =
        new Row(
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
            cohort.sides().get(best).responders().get(subgroup),
            Collections.unmodifiableSet(remarks));
    remarks.addAll(judge.ofRow(row, context.signs().get(best)));
    return row;
  }
}
