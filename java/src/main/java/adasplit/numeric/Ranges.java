package adasplit.numeric;

import java.util.Arrays;
import java.util.function.IntPredicate;

/** A cut of the positions 0 to n - 1 into consecutive ranges, none empty. */
public final class Ranges {
  private final int[] starts;

  private Ranges(int[] starts) {
    this.starts = starts;
  }

  /** Starts a range at 0 and at each later position that passes the test. */
  public static Ranges cut(int length, IntPredicate startsRange) {
    int[] starts = new int[length + 1];
    int count = 0;
    for (int i = 0; i < length; i++) {
      if (i == 0 || startsRange.test(i)) {
        starts[count++] = i;
      }
    }
    starts[count] = length;
    return new Ranges(count == length ? starts : Arrays.copyOf(starts, count + 1));
  }

  public static Ranges whole(int length) {
    return new Ranges(new int[] {0, length});
  }

  /** Also starts a range at each position inside one that passes the test. */
  public Ranges refine(IntPredicate startsRange) {
    int length = length();
    int[] finer = new int[length + 1];
    int count = 0;
    for (int range = 0; range < count(); range++) {
      finer[count++] = start(range);
      for (int i = start(range) + 1; i < end(range); i++) {
        if (startsRange.test(i)) {
          finer[count++] = i;
        }
      }
    }
    finer[count] = length;
    return new Ranges(count == length ? finer : Arrays.copyOf(finer, count + 1));
  }

  /** Joins to the one before it each range whose start passes the test. */
  public Ranges join(IntPredicate joined) {
    return new Ranges(Indices.filter(starts, i -> i == 0 || i == length() || !joined.test(i)));
  }

  /** The number of positions. */
  public int length() {
    return starts[count()];
  }

  public int count() {
    return starts.length - 1;
  }

  public int start(int range) {
    return starts[range];
  }

  public int end(int range) {
    return starts[range + 1];
  }

  public int size(int range) {
    return end(range) - start(range);
  }

  /** The range that holds a position; for the position past the last, the count of ranges. */
  public int at(int position) {
    if (count() == length()) {
      return position;
    }
    int found = Arrays.binarySearch(starts, position);
    return found >= 0 ? found : -found - 2;
  }

  /** The values less the mean of their range. */
  public double[] centre(double[] values) {
    double[] centred = new double[values.length];
    for (int range = 0; range < count(); range++) {
      double mean = Dense.mean(values, start(range), end(range));
      for (int i = start(range); i < end(range); i++) {
        centred[i] = values[i] - mean;
      }
    }
    return centred;
  }
}
