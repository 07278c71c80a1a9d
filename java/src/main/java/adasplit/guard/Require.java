package adasplit.guard;

/** Checks of input that fail with a message fit for users. */
public final class Require {
  private Require() {}

  public static void that(boolean condition, String problem) {
    if (!condition) {
      throw new IllegalArgumentException(problem);
    }
  }

  public static void between(double value, double lower, double upper, String name) {
    if (!(value >= lower && value <= upper)) {
      throw new IllegalArgumentException(
          name + " must be from " + lower + " to " + upper + ", not " + value + ".");
    }
  }

  public static void length(int actual, int expected, String name) {
    if (actual != expected) {
      throw new IllegalArgumentException(
          name + " has " + actual + " values, not " + expected + ".");
    }
  }

  public static void column(double[] values, int rows, double lower, double upper, String name) {
    length(values.length, rows, name);
    for (double value : values) {
      between(value, lower, upper, name);
    }
  }

  public static void codes(int[] codes, int rows, int lower, int upper, String name) {
    length(codes.length, rows, name);
    for (int code : codes) {
      between(code, lower, upper, name);
    }
  }
}
