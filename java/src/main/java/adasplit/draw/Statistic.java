package adasplit.draw;

import adasplit.numeric.Dense;
import org.jspecify.annotations.Nullable;

/** A function of some weighted sums of the treatments. Large values count against the null. */
public interface Statistic {
  /**
   * Where the values lie under the null.
   *
   * @param deviation their standard deviation, or about that; 0 if there is nothing to test
   * @param tolerance values closer than this are tied
   * @param offset what to add to a value before showing it
   */
  record Norming(double mean, double deviation, double tolerance, double offset) {
    public boolean varies() {
      return deviation > 0;
    }
  }

  Norming scale();

  /** One value for each draw, in an array that the caller may change. */
  double[] values(Assignments draws);

  /** Values that reach a threshold just where the true ones do, which may cost less. */
  default double[] roughValues(Assignments draws, double threshold) {
    return values(draws);
  }

  /**
   * No less than the chance that a draw's standardised value reaches z.
   *
   * @param spread the scheme's {@link Scheme#spread}
   */
  double tailBound(double z, double spread);

  /** The one sum that is large wherever this is, if there is such a sum. */
  default @Nullable WeightedSum lead() {
    return null;
  }

  default double[] centred(Assignments draws) {
    double[] values = values(draws);
    double mean = scale().mean();
    for (int draw = 0; draw < values.length; draw++) {
      values[draw] -= mean;
    }
    return values;
  }

  /** The values in standard deviations from their mean. The statistic must vary. */
  default double[] standardised(Assignments draws) {
    return Dense.scaled(1 / scale().deviation(), centred(draws));
  }

  default double standardisedTolerance() {
    return scale().tolerance() / scale().deviation();
  }
}
