package adasplit.multiplicity;

import adasplit.numeric.Dense;
import adasplit.numeric.KeySort;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.special.Gamma;

/** A test of the hypothesis that all nulls in a set are true, from their independent p-values. */
public enum Combination {
  FISHER {
    @Override
    DoubleUnaryOperator withLargest(double[] descending, int count) {
      double sum = 0;
      for (int i = 0; i < count; i++) {
        sum -= Math.log(descending[i]);
      }
      double others = sum;
      return p ->
          count == 0 || p == 0 ? p : Gamma.regularizedGammaQ(count + 1, others - Math.log(p));
    }
  },
  SIMES {
    @Override
    DoubleUnaryOperator withLargest(double[] descending, int count) {
      double least = 1;
      for (int i = 0; i < count; i++) {
        least = Math.min(least, descending[i] * (count + 1) / (count + 1 - i));
      }
      double others = least;
      return p -> Math.min(others, p * (count + 1));
    }
  },
  /** Lancaster's, with gamma quantiles whose shapes add up to 1/2. */
  GAMMA {
    @Override
    DoubleUnaryOperator withLargest(double[] descending, int count) {
      GammaQuantiles quantiles = new GammaQuantiles(0.5 / (count + 1));
      // Past this sum the set's p-value is below every member's, so it decides nothing.
      double decisive = -Math.log(descending[descending.length - 1]);
      double sum = 0;
      double term = 1;
      for (int i = count - 1; i >= 0 && term > NEGLIGIBLE * sum && sum < decisive; i--) {
        if (i == count - 1 || descending[i] != descending[i + 1]) {
          term = quantiles.upper(descending[i]);
        }
        sum += term;
      }
      double others = sum;
      return p -> count == 0 || p == 0 ? p : Erf.erfc(Math.sqrt(others + quantiles.upper(p)));
    }
  };

  private static final double NEGLIGIBLE = 1e-14;

  /**
   * The combined p-value of the first few and one more that is no larger than they are. It may be
   * overstated where it is below all of the p-values.
   */
  abstract DoubleUnaryOperator withLargest(double[] descending, int count);

  double of(double[] p) {
    double[] descending = Dense.gather(p, KeySort.ascending(Dense.scaled(-1, p)));
    return withLargest(descending, p.length - 1).applyAsDouble(descending[p.length - 1]);
  }
}
