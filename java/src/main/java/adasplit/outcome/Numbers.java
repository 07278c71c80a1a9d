package adasplit.outcome;

import adasplit.numeric.Dense;
import adasplit.numeric.Ranges;
import adasplit.result.Arm;

/** Measurements, or zeros and ones. */
public record Numbers(Kind kind, double[] values) implements Outcome {
  public static Numbers of(double[] values) {
    return new Numbers(Dense.isBinary(values) ? Kind.BINARY : Kind.NUMERIC, values);
  }

  @Override
  public Outcome select(int[] rows) {
    return new Numbers(kind, Dense.gather(values, rows));
  }

  @Override
  public double[] scores(Ranges subgroups) {
    return values;
  }

  @Override
  public double skewness() {
    return kind == Kind.NUMERIC ? Shape.skewness(values) : 0;
  }

  @Override
  public Arm summary(int[] members, double confidence) {
    double[] own = Dense.gather(values, members);
    return withMoments(
        Arm.of(own.length, kind == Kind.BINARY ? Dense.sum(own) : Double.NaN, Double.NaN), own);
  }

  static Arm withMoments(Arm arm, double[] values) {
    double mean = Dense.sum(values) / values.length;
    double squares = 0;
    for (double value : values) {
      squares += (value - mean) * (value - mean);
    }
    return arm.withMean(
        mean, values.length > 1 ? Math.sqrt(squares / (values.length - 1)) : Double.NaN);
  }
}
