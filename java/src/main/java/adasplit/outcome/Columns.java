package adasplit.outcome;

import adasplit.guard.Require;
import adasplit.numeric.Dense;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The named arrays from which an outcome reads itself. Each is checked and copied.
 *
 * @param strata see {@link Outcome#strata}
 */
public record Columns(double[] y, Function<String, double[]> others, int @Nullable [] strata) {
  /** Squares and their sums stay finite within this bound. */
  public static final double LARGEST = 1e100;

  double[] values(double lowest) {
    Require.column(y, y.length, lowest, LARGEST, "The outcome");
    return y.clone();
  }

  double[] numbers(String name, int length, double lowest, String words) {
    double[] values = others.apply(name);
    Require.column(values, length, lowest, LARGEST, words);
    return values.clone();
  }

  double[] flags(String name, int length, String words) {
    double[] values = numbers(name, length, 0, words);
    Require.that(Dense.isBinary(values), words + " must hold only 0 and 1.");
    return values;
  }
}
