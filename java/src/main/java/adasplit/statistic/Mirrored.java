package adasplit.statistic;

import adasplit.draw.Assignments;
import adasplit.draw.Statistic;
import adasplit.draw.WeightedSum;

/**
 * The larger of two sums, once the second is standardised, lowered by a handicap in standard
 * deviations and put on the scale of the first.
 */
public record Mirrored(WeightedSum first, WeightedSum second, double handicap)
    implements Statistic {
  public static Statistic of(WeightedSum first, WeightedSum second, double handicap) {
    return first.scale().varies() && second.scale().varies()
        ? new Mirrored(first, second, handicap)
        : first;
  }

  @Override
  public Norming scale() {
    Norming own = first.scale();
    double tolerance = own.tolerance() + second.standardisedTolerance() * own.deviation();
    return new Norming(own.mean(), own.deviation(), tolerance, own.offset());
  }

  @Override
  public double[] values(Assignments draws) {
    Norming own = first.scale();
    double[] values = first.values(draws);
    double[] others = second.standardised(draws);
    for (int draw = 0; draw < values.length; draw++) {
      values[draw] =
          Math.max(values[draw], own.mean() + own.deviation() * (others[draw] - handicap));
    }
    return values;
  }

  @Override
  public double tailBound(double z, double spread) {
    return first.tailBound(z, spread) + second.tailBound(z + handicap, spread);
  }
}
