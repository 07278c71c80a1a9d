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
  public Arm summary(int[] members) {
    double sum = Dense.sum(Dense.gather(values, members));
    return new Arm(
        members.length, kind == Kind.BINARY ? sum : Double.NaN, sum / members.length, Double.NaN);
  }
}
