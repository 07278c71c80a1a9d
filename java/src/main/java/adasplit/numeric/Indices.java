package adasplit.numeric;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;

/** Arrays of positions. */
public final class Indices {
  private Indices() {}

  public static int[] upTo(int count) {
    return between(0, count);
  }

  public static int[] between(int from, int to) {
    int[] positions = new int[to - from];
    for (int i = 0; i < positions.length; i++) {
      positions[i] = from + i;
    }
    return positions;
  }

  public static int[] gather(int[] values, int[] positions) {
    int[] result = new int[positions.length];
    for (int i = 0; i < positions.length; i++) {
      result[i] = values[positions[i]];
    }
    return result;
  }

  public static int[] filter(int[] positions, IntPredicate kept) {
    int[] result = new int[positions.length];
    int count = 0;
    for (int position : positions) {
      result[count] = position;
      count += kept.test(position) ? 1 : 0;
    }
    return count == result.length ? result : Arrays.copyOf(result, count);
  }

  /** The positions where a flag is clear, and those where it is set. It needs no branch. */
  public static List<int[]> split(int[] positions, boolean[] flags) {
    int[] clear = new int[positions.length];
    int[] set = new int[positions.length];
    int count = 0;
    for (int i = 0; i < positions.length; i++) {
      clear[i - count] = positions[i];
      set[count] = positions[i];
      count += flags[positions[i]] ? 1 : 0;
    }
    return List.of(Arrays.copyOf(clear, positions.length - count), Arrays.copyOf(set, count));
  }

  /** Sorts positions by a code from 0 to below the count, keeping the order of ties. */
  public static int[] sortByCode(int[] positions, int[] codes, int count) {
    int[] starts = new int[count + 1];
    for (int position : positions) {
      starts[codes[position] + 1]++;
    }
    for (int code = 0; code < count; code++) {
      starts[code + 1] += starts[code];
    }
    int[] sorted = new int[positions.length];
    for (int position : positions) {
      sorted[starts[codes[position]]++] = position;
    }
    return sorted;
  }

  /** One more than the largest code. */
  public static int count(int[] codes) {
    int largest = -1;
    for (int code : codes) {
      largest = Math.max(largest, code);
    }
    return largest + 1;
  }
}
