package adasplit.statistic;

import adasplit.draw.Assignments;
import adasplit.draw.Redraw;
import adasplit.draw.SlotSet;
import adasplit.draw.Statistic;
import adasplit.draw.WeightedSum;
import adasplit.numeric.Dense;
import java.util.List;

/**
 * The sum of a (z - e) over the root of the sum of a^2 (z - e)^2, computed anew on each draw. It
 * stays exact for the sharp null, and holds in large samples for a zero average effect (Wu and Ding
 * 2021). Under strata or permuted blocks, the denominator allows for their balance.
 */
public record Studentized(WeightedSum sum, Variances squares) implements Statistic {
  /** In small cells a draw's variance can vanish, so it is kept to this part of the usual one. */
  public static final double LEAST_VARIANCE = 1e-8;

  /** One draw's variance, summed alone, costs as much as so many summed from tables. */
  private static final int COST_ALONE = 12;

  /** An estimate of a sum's variance, on each draw. */
  public interface Variances {
    double[] values(Assignments draws);

    double usual();

    /** No draw's is smaller. */
    default double least() {
      return 0;
    }

    /** No draw's is larger. */
    default double most() {
      return Double.MAX_VALUE;
    }
  }

  /**
   * The sum of a b (z - e)^2, which is linear in z since (z - e)^2 = e^2 + z (1 - 2e).
   *
   * @param slopes by slot; empty where every e is 1/2, so that it is the same on every draw
   * @param usual its mean under independent coins
   */
  public record Squares(double base, double[] slopes, double usual) implements Variances {
    public static Squares of(WeightedSum first, WeightedSum second, Redraw redraw) {
      double[] chances = redraw.chances();
      double[] slopes = new double[first.weights().length];
      double base = 0;
      double usual = 0;
      for (int slot = 0; slot < chances.length; slot++) {
        double product = first.weights()[slot] * second.weights()[slot];
        base += product * chances[slot] * chances[slot];
        usual += product * chances[slot] * (1 - chances[slot]);
        slopes[slot] = product * (1 - 2 * chances[slot]);
      }
      List<SlotSet> cells = SlotSet.of(redraw);
      if (!cells.isEmpty()) {
        base = 0;
        for (SlotSet cell : cells) {
          base += inCell(cell, first.weights(), second.weights(), chances[cell.slots()[0]], slopes);
        }
      }
      return new Squares(base, Dense.largest(slopes) > 0 ? slopes : new double[0], usual);
    }

    /**
     * Writes a cell's slopes and returns its base. Centring in a cell of m passes part of one arm's
     * spread to the other, however many cells there are. With m / (m - 2) times (z - e)^2 - e (1 -
     * e) / (m - 1) in place of (z - e)^2, the sum is unbiased for any spreads. The rest of a block
     * has no weight, and counts by its mean.
     */
    private static double inCell(
        SlotSet cell, double[] first, double[] second, double e, double[] slopes) {
      double m = cell.size();
      double slope = m > 2 ? (1 - 2 * e) * m / (m - 2) : 0;
      double mean = e * (1 - e) * m / (m - 1);
      double firstCentre = Dense.sum(Dense.gather(first, cell.slots())) / m;
      double secondCentre = Dense.sum(Dense.gather(second, cell.slots())) / m;
      double base = (m - cell.slots().length) * firstCentre * secondCentre * mean;
      for (int slot : cell.slots()) {
        double product = (first[slot] - firstCentre) * (second[slot] - secondCentre);
        base += product * (mean - e * slope);
        slopes[slot] = product * slope;
      }
      return base;
    }

    @Override
    public double least() {
      double least = base;
      for (double slope : slopes) {
        least += (slope - Math.abs(slope)) / 2;
      }
      return Math.max(0, least);
    }

    @Override
    public double most() {
      double most = base;
      for (double slope : slopes) {
        most += (slope + Math.abs(slope)) / 2;
      }
      return most;
    }

    @Override
    public double[] values(Assignments draws) {
      double[] values = Dense.filled(draws.count(), base);
      if (slopes.length > 0) {
        Dense.addScaled(values, 1, draws.sharedSums(slopes));
      }
      return values;
    }
  }

  @Override
  public Norming scale() {
    return sum.scale().varies()
        ? new Norming(0, 1, sum.standardisedTolerance(), 0)
        : new Norming(0, 0, 0, 0);
  }

  @Override
  public double[] values(Assignments draws) {
    if (!sum.scale().varies()) {
      return new double[draws.count()];
    }
    double[] values = sum.centred(draws);
    double[] variances = squares.values(draws);
    double least = LEAST_VARIANCE * squares.usual();
    for (int draw = 0; draw < values.length; draw++) {
      values[draw] /= Math.sqrt(Math.max(least, variances[draw]));
    }
    return values;
  }

  /** Sums a draw's variance only if its least and its most would give different answers. */
  @Override
  public double[] roughValues(Assignments draws, double threshold) {
    if (!sum.scale().varies()) {
      return values(draws);
    }
    double floor = LEAST_VARIANCE * squares.usual();
    double overLeast = 1 / Math.sqrt(Math.max(floor, squares.least()));
    double overMost = 1 / Math.sqrt(Math.max(floor, squares.most()));
    double[] values = sum.centred(draws);
    int[] doubtful = new int[values.length / COST_ALONE];
    int count = 0;
    for (int draw = 0; draw < values.length; draw++) {
      if ((values[draw] * overLeast - threshold) * (values[draw] * overMost - threshold) <= 0) {
        if (count == doubtful.length) {
          return values(draws);
        }
        doubtful[count++] = draw;
      }
      values[draw] *= overLeast;
    }
    for (int k = 0; k < count; k++) {
      values[doubtful[k]] = values(draws.one(doubtful[k], sum.weights().length / 64))[0];
    }
    return values;
  }

  @Override
  public WeightedSum lead() {
    return sum;
  }

  @Override
  public double tailBound(double z, double spread) {
    return sum.tailBound(z * Math.sqrt(squares.least()) / sum.scale().deviation(), spread);
  }
}
