package adasplit.method;

import adasplit.draw.Redraw;
import adasplit.draw.Tally;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** The adjusted and unadjusted methods, which test every unit's residual. */
public record WholeSubgroups(Scoring scoring) implements Procedure {
  @Override
  public List<Side> prepare(ScoredCohort cohort, List<Double> signs) {
    List<List<Tally>> bySubgroup =
        cohort.work().map(cohort.subgroups().count(), k -> tests(cohort, k, signs));
    List<Side> sides = new ArrayList<>();
    for (int direction = 0; direction < signs.size(); direction++) {
      List<List<Tally>> tests = new ArrayList<>();
      for (List<Tally> own : bySubgroup) {
        tests.add(List.of(own.get(direction)));
      }
      sides.add(new Side(tests, cohort.sizes(), Map.of(), List.of()));
    }
    return sides;
  }

  private List<Tally> tests(ScoredCohort cohort, int subgroup, List<Double> signs) {
    Redraw redraw = cohort.redraw(subgroup, unit -> true);
    int from = cohort.subgroups().start(subgroup);
    double[] scores =
        Arrays.copyOfRange(cohort.residuals(), from, cohort.subgroups().end(subgroup));
    return Scoring.tests(redraw, scoring.statistics(redraw, cohort.units(), from, scores, signs));
  }
}
