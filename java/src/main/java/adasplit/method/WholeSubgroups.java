package adasplit.method;

import adasplit.draw.Redraw;
import adasplit.draw.Tally;
import adasplit.draw.WeightedSum;
import adasplit.numeric.Dense;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The adjusted and unadjusted methods, which test every unit's residual. */
public record WholeSubgroups() implements Procedure {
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
    double[] ones = Dense.filled(subject.subgroups().size(subgroup), 1);
    WeightedSum sum = redraw.sum(subject.weighted(subgroup, ones));
    List<Tally> tests = new ArrayList<>();
    for (double sign : signs) {
      tests.add(new Tally(redraw, sum.times(sign)));
    }
    return tests;
  }
}
