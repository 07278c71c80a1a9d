package adasplit.estimate;

import java.util.function.DoubleUnaryOperator;

/** Solves a falling score for a log ratio, by Newton's steps inside a shrinking bracket. */
final class Roots {
  private static final int MAX_STEPS = 100;
  private static final double LONGEST_STEP = 2;
  private static final double CONVERGED = 1e-11;

  private Roots() {}

  /** Takes the score over its information, which must have a root. */
  static double ofScore(DoubleUnaryOperator steps) {
    double low = -Estimator.FARTHEST;
    double high = Estimator.FARTHEST;
    double root = 0;
    for (int count = 0; count < MAX_STEPS; count++) {
      double step = steps.applyAsDouble(root);
      if (Math.abs(step) < CONVERGED) {
        break;
      }
      low = step > 0 ? root : low;
      high = step > 0 ? high : root;
      root += Math.max(-LONGEST_STEP, Math.min(LONGEST_STEP, step));
      root = root > low && root < high ? root : (low + high) / 2;
    }
    return root;
  }
}
