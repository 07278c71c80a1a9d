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
  public List<Side> prepare(Subject subject, List<Double> signs) {
    List<List<Tally>> bySubgroup =
        subject.work().map(subject.subgroups().count(), k -> tests(subject, k, signs));
    List<Side> sides = new ArrayList<>();
    for (int direction = 0; direction < signs.size(); direction++) {
      List<List<Tally>> tests = new ArrayList<>();
      for (List<Tally> own : bySubgroup) {
        tests.add(List.of(own.get(direction)));
      }
      sides.add(new Side(tests, subject.sizes(), Map.of(), List.of()));
    }
    return sides;
  }

  private List<Tally> tests(Subject subject, int subgroup, List<Double> signs) {
    Redraw redraw = subject.redraw(subgroup, unit -> true);
    int from = subject.subgroups().start(subgroup);
    double[] scores =
        Arrays.copyOfRange(subject.residuals(), from, subject.subgroups().end(subgroup));
    return scoring.tests(redraw, scoring.sum(redraw, subject.units(), from, scores), signs);
  }
}
