package adasplit.numeric;

/**
 * Packs a score and an index into one sortable number. Scores are rounded first, so that those
 * equal but for rounding error tie in any units of measure. A fixed scramble of the index breaks
 * the tie, which the index itself would break towards small outcomes.
 */
public final class ScoreKey {
  private static final double STEPS = 1 << 24;
  private static final int SCRAMBLE = 0x9e3779b1;
  private static final int UNSCRAMBLE = 0x0e8b2f51;

  private ScoreKey() {}

  /** The key of a score from -1 to 1. */
  public static long of(double score, int index) {
    return ((long) Math.rint(score * STEPS) << 32) | Integer.toUnsignedLong((index + 1) * SCRAMBLE);
  }

  public static int index(long key) {
    return (int) key * UNSCRAMBLE - 1;
  }

  public static boolean isNegative(long key) {
    return key < 0;
  }

  /** Maps any number into the range of scores, keeping the order. */
  public static double squash(double value, double scale) {
    return value == 0 ? 0 : value / (Math.abs(value) + scale);
  }
}
