package adasplit.numeric;

import java.util.function.IntToLongFunction;

/** Sorts indices by one key after another, without boxing; a key is read only to settle ties. */
public final class KeySort {
  private static final int INSERTION_LIMIT = 40;
  private static final int DIGIT_BITS = 8;

  private final int[] order;
  private final boolean[] differs;

  // Made at the first run of ties, since many sorts meet none.
  private long[] keys = new long[0];
  private int[] spareOrder = new int[0];
  private long[] spareKeys = new long[0];
  private boolean settled;

  public KeySort(int length) {
    order = Indices.upTo(length);
    differs = new boolean[length];
  }

  /** Sorts within each range. */
  public KeySort(Ranges ranges) {
    this(ranges.length());
    for (int range = 1; range < ranges.count(); range++) {
      differs[ranges.start(range)] = true;
    }
  }

  /** A key that sorts as the number does, with both zeros equal. */
  public static long key(double value) {
    long bits = Double.doubleToLongBits(value + 0.0);
    return bits ^ ((bits >> 63) & Long.MAX_VALUE);
  }

  /** The indices of the values from smallest to largest. */
  public static int[] ascending(double[] values) {
    return new KeySort(values.length).thenBy(values).order();
  }

  public KeySort thenBy(double[] values) {
    return thenBy(i -> key(values[i]));
  }

  /** Sorts each run of indices that all earlier keys left tied. */
  public KeySort thenBy(IntToLongFunction key) {
    int from = settled ? order.length : 0;
    settled = true;
    while (from < order.length) {
      int to = from + 1;
      while (to < order.length && !differs[to]) {
        to++;
      }
      if (to - from > 1) {
        settled = false;
        if (keys.length == 0) {
          keys = new long[order.length];
          spareOrder = new int[order.length];
          spareKeys = new long[order.length];
        }
        for (int i = from; i < to; i++) {
          keys[i] = key.applyAsLong(order[i]);
        }
        sort(from, to);
        for (int i = from + 1; i < to; i++) {
          differs[i] = keys[i] != keys[i - 1];
        }
      }
      from = to;
    }
    return this;
  }

  public int[] order() {
    return order;
  }

  /** For each index, a rank from 0 that ties share, with none skipped. */
  public int[] ranks() {
    int[] ranks = new int[order.length];
    int rank = 0;
    for (int i = 1; i < order.length; i++) {
      rank += differs[i] ? 1 : 0;
      ranks[order[i]] = rank;
    }
    return ranks;
  }

  /** The runs of positions in the order that are still tied. */
  public Ranges ties() {
    return Ranges.cut(order.length, i -> differs[i]);
  }

  /** A stable radix sort, from the highest bit in which the keys differ. */
  private void sort(int from, int to) {
    if (to - from <= INSERTION_LIMIT) {
      insertionSort(from, to);
      return;
    }
    long least = Long.MAX_VALUE;
    long most = Long.MIN_VALUE;
    for (int i = from; i < to; i++) {
      least = Math.min(least, keys[i]);
      most = Math.max(most, keys[i]);
    }
    if (least == most) {
      return;
    }
    int shift = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(most - least) - DIGIT_BITS);
    int[] ends = new int[(1 << DIGIT_BITS) + 1];
    for (int i = from; i < to; i++) {
      ends[(int) ((keys[i] - least) >>> shift) + 1]++;
    }
    ends[0] = from;
    for (int digit = 1; digit < ends.length; digit++) {
      ends[digit] += ends[digit - 1];
    }
    for (int i = from; i < to; i++) {
      int target = ends[(int) ((keys[i] - least) >>> shift)]++;
      spareKeys[target] = keys[i];
      spareOrder[target] = order[i];
    }
    System.arraycopy(spareKeys, from, keys, from, to - from);
    System.arraycopy(spareOrder, from, order, from, to - from);
    for (int digit = 0; digit < ends.length - 1; digit++) {
      sort(digit == 0 ? from : ends[digit - 1], ends[digit]);
    }
  }

  private void insertionSort(int from, int to) {
    for (int i = from + 1; i < to; i++) {
      long key = keys[i];
      int index = order[i];
      int j = i;
      for (; j > from && keys[j - 1] > key; j--) {
        keys[j] = keys[j - 1];
        order[j] = order[j - 1];
      }
      keys[j] = key;
      order[j] = index;
    }
  }
}
