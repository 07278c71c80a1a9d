package adasplit.statistic;

import adasplit.draw.Assignments;
import adasplit.draw.Statistic;
import adasplit.draw.WeightedSum;
import adasplit.numeric.Dense;

/**
 * The sum of a (z - e) over the root of the sum of a^2 (z - e)^2, computed anew on each draw. It
 * stays exact for the sharp null, and holds in large samples for a zero average effect (Wu and Ding
 * 2021).
 */
public record Studentized(WeightedSum sum, Squares squares) implements Statistic {
  /**
   * The sum of a b (z - e)^2, which is linear in z since (z - e)^2 = e^2 + z (1 - 2e).
   *
   * @param slopes by slot; empty where every e is 1/2, so that it is the same on every draw
   */
  public record Squares(double base, double[] slopes) {
    public static Squares of(WeightedSum first, WeightedSum second, double[] chances) {
      double[] slopes = new double[first.weights().length];
      double base = 0;
      for (int slot = 0; slot < chances.length; slot++) {
        double product = first.weights()[slot] * second.weights()[slot];
        base += product * chances[slot] * chances[slot];
        slopes[slot] = product * (1 - 2 * chances[slot]);
      }
      return new Squares(base, Dense.largest(slopes) > 0 ? slopes : new double[0]);
    }

    public double[] values(Assignments draws) {
      double[] values = Dense.filled(draws.count(), base);
      if (slopes.length > 0) {
        Dense.addScaled(values, 1, draws.sharedSums(slopes));
      }
      return values;
    }
  }

  @Override
  public Scale scale() {
    return sum.scale().varies()
        ? new Scale(0, 1, sum.standardisedTolerance(), 0)
        : new Scale(0, 0, 0, 0);
  }

  @Override
  public double[] values(Assignments draws) {
    if (!sum.scale().varies()) {
      return new double[draws.count()];
    }
    double[] values = sum.centred(draws);
    double[] variances = squares.values(draws);
    for (int draw = 0; draw < values.length; draw++) {
      values[draw] /= Math.sqrt(variances[draw]);
    }
    return values;
  }
}
