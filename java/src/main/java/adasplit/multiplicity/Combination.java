package adasplit.multiplicity;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.special.Gamma;

/** A test of the hypothesis that all nulls in a set are true, from their independent p-values. */
public enum Combination {
  FISHER {
    @Override
    DoubleUnaryOperator withLargest(double[] descending, int count) {
      double others = -Arrays.stream(descending, 0, count).map(Math::log).sum();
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
  };

  /** The combined p-value of the first few and one more that is no larger than they are. */
  abstract DoubleUnaryOperator withLargest(double[] descending, int count);

  double of(double[] p) {
    double[] descending =
        Arrays.stream(p).map(value -> -value).sorted().map(value -> -value).toArray();
    return withLargest(descending, p.length - 1).applyAsDouble(descending[p.length - 1]);
  }
}
