package adasplit.draw;

import adasplit.numeric.Dense;

/**
 * The plain statistic, the sum of a (z - e), from which the others are made.
 *
 * @param weights by slot, centred where the design allows
 * @param sign -1 for the sum of the negated weights, which shares the work of its opposite
 */
public record WeightedSum(double[] weights, double sign, Norming scale) implements Statistic {
  /** The sum for 1, and its opposite for -1. */
  public WeightedSum times(double factor) {
    Norming signed =
        new Norming(
            factor * scale.mean(), scale.deviation(), scale.tolerance(), factor * scale.offset());
    return new WeightedSum(weights, factor * sign, signed);
  }

  @Override
  public double[] values(Assignments draws) {
    return Dense.scaled(sign, draws.sharedSums(weights));
  }

  @Override
  public double tailBound(double z, double spread) {
    return chernoff(z, spread);
  }

  @Override
  public WeightedSum lead() {
    return this;
  }

  /** The bound for any standardised sum. */
  public static double chernoff(double z, double spread) {
    return z > 0 ? Math.exp(-z * z / (2 * spread)) : 1;
  }
}
