package adasplit.outcome;

import adasplit.numeric.Dense;
import adasplit.result.Arm;
import java.util.List;

/** Measurements. */
public record Numbers(double[] values) implements Outcome {
  static final List<Estimand> ESTIMANDS = List.of(Estimand.MEAN_DIFFERENCE, Estimand.RATE_RATIO);

  static Outcome read(Columns columns) {
    return of(columns.values(-Columns.LARGEST));
  }

  /** Values that are all 0 or 1 are a binary outcome. */
  public static Outcome of(double[] values) {
    return Dense.isBinary(values) ? new Binary(values) : new Numbers(values);
  }

  @Override
  public Kind kind() {
    return Kind.NUMERIC;
  }

  @Override
  public Outcome select(int[] rows) {
    return new Numbers(Dense.gather(values, rows));
  }

  @Override
  public double skewness() {
    return Shape.skewness(values);
  }

  @Override
  public Arm summary(int[] members, double confidence) {
    return withMoments(
        Arm.of(members.length, Double.NaN, Double.NaN), Dense.gather(values, members));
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
