package adasplit.analysis;

import adasplit.result.TestResult;
import java.util.stream.IntStream;

/** Whether Monte-Carlo error could change a decision, and how many draws would settle it. */
final class DrawAdvice {
  private static final double STANDARD_ERRORS = 2;

  /** More than this many times the draws are past advising. */
  private static final double MOST_TIMES = 1e7;

  private DrawAdvice() {}

  /** The draws to use, or 0 if these are enough. */
  static double of(Adjustment adjustment, double[] adjusted, int draws, double alpha) {
    double[] highest = adjustment.apply(test -> moved(test, draws, 1, 1));
    double[] lowest = adjustment.apply(test -> moved(test, draws, -1, 1 / MOST_TIMES));
    boolean doubtful = false;
    for (int k = 0; k < adjusted.length; k++) {
      doubtful |= lowest[k] <= alpha && highest[k] > alpha;
    }
    if (!doubtful) {
      return 0;
    }
    // A p-value at its floor may be far smaller, so the floor must drop until it could reject.
    double[] unfloored = adjustment.apply(test -> moved(test, draws, 0, 1 / MOST_TIMES));
    double times = 10;
    while (times < MOST_TIMES && !rejectsAsMuch(adjustment, draws, times, unfloored, alpha)) {
      times *= 10;
    }
    return times * draws;
  }

  private static boolean rejectsAsMuch(
      Adjustment adjustment, int draws, double times, double[] unfloored, double alpha) {
    double[] adjusted = adjustment.apply(test -> moved(test, draws, 0, 1 / times));
    return IntStream.range(0, adjusted.length)
        .allMatch(k -> unfloored[k] > alpha || adjusted[k] <= alpha);
  }

  /** A p-value moved up or down by its error, or by a factor if it is at its floor. */
  private static double moved(TestResult test, int draws, int direction, double floorFactor) {
    double p = test.pValue();
    if (test.exact()) {
      return p;
    }
    if (direction <= 0 && p * (draws + 1.0) < 1.5) {
      return p * floorFactor;
    }
    return direction == 0 ? p : wilsonLimit(Math.rint(p * (draws + 1.0)) - 1, draws, direction);
  }

  /** Unlike a symmetric interval, Wilson's holds for the few draws that reach a small p-value. */
  private static double wilsonLimit(double count, double draws, int direction) {
    double square = STANDARD_ERRORS * STANDARD_ERRORS;
    double reach = STANDARD_ERRORS * Math.sqrt(count * (1 - count / draws) + square / 4);
    return Math.min(1, (count + square / 2 + direction * reach) / (draws + square));
  }
}
