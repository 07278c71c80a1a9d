package adasplit.statistic;

import adasplit.draw.Assignments;
import adasplit.draw.Statistic;
import java.util.List;

/**
 * The largest of several standardised statistics on shared draws, with all but the first lowered by
 * a handicap in standard deviations.
 */
public record Joint(Statistic first, List<Statistic> others, double handicap) implements Statistic {
  public static Statistic of(Statistic first, List<Statistic> others, double handicap) {
    List<Statistic> varying = others.stream().filter(other -> other.scale().varies()).toList();
    return first.scale().varies() ? new Joint(first, varying, handicap) : first;
  }

  @Override
  public Norming scale() {
    double tolerance = first.standardisedTolerance();
    for (Statistic other : others) {
      tolerance = Math.max(tolerance, other.standardisedTolerance());
    }
    return new Norming(0, 1, tolerance, 0);
  }

  @Override
  public double[] values(Assignments draws) {
    double[] values = first.standardised(draws);
    for (Statistic other : others) {
      double[] own = other.standardised(draws);
      for (int draw = 0; draw < values.length; draw++) {
        values[draw] = Math.max(values[draw], own[draw] - handicap);
      }
    }
    return values;
  }

  @Override
  public double tailBound(double z, double spread) {
    return first.tailBound(z, spread)
        + others.stream().mapToDouble(other -> other.tailBound(z + handicap, spread)).sum();
  }
}
