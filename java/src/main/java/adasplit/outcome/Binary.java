package adasplit.outcome;

import adasplit.numeric.Dense;
import adasplit.result.Arm;
import java.util.List;

/** Zeros and ones. */
record Binary(double[] values) implements Outcome {
  static final List<Estimand> ESTIMANDS =
      List.of(
          Estimand.RISK_DIFFERENCE, Estimand.ODDS_RATIO, Estimand.RISK_RATIO, Estimand.RATE_RATIO);

  @Override
  public Kind kind() {
    return Kind.BINARY;
  }

  @Override
  public Estimand preferred(boolean report, boolean hasHorizon) {
    return report ? Estimand.RISK_RATIO : Estimand.RISK_DIFFERENCE;
  }

  /** A count may happen to be 0 or 1 throughout two of the arms. */
  @Override
  public boolean isCaseOf(Outcome other) {
    return other instanceof Binary || other instanceof Numbers;
  }

  @Override
  public boolean hasOwnSpread() {
    return false;
  }

  @Override
  public Outcome select(int[] rows) {
    return new Binary(Dense.gather(values, rows));
  }

  @Override
  public Arm summary(int[] members, double confidence) {
    double[] own = Dense.gather(values, members);
    return Numbers.withMoments(Arm.of(own.length, Dense.sum(own), Double.NaN), own);
  }
}
