package adasplit.borrow;

import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;

/** The expected positive part of a normal variable, from a table: the library's erfc is slow. */
final class PositivePart {
  /** Any lower and a subgroup that is expected to be harmed has all its weight on a few units. */
  private static final int LOWEST = -2;

  private static final int HIGHEST = 8;
  private static final int STEPS_PER_DEVIATION = 128;
  private static final double[] TABLE =
      IntStream.rangeClosed(LOWEST * STEPS_PER_DEVIATION, HIGHEST * STEPS_PER_DEVIATION)
          .mapToDouble(step -> standard((double) step / STEPS_PER_DEVIATION))
          .toArray();

  private PositivePart() {}

  private static double standard(double mean) {
    return mean * Erf.erfc(-mean / Math.sqrt(2)) / 2
        + Math.exp(-mean * mean / 2) / Math.sqrt(2 * Math.PI);
  }

  static double expected(double mean, double deviation) {
    double position = Math.max(0, mean / deviation - LOWEST) * STEPS_PER_DEVIATION;
    if (position >= TABLE.length - 1) {
      return mean;
    }
    int below = (int) position;
    return deviation * (TABLE[below] + (position - below) * (TABLE[below + 1] - TABLE[below]));
  }
}
