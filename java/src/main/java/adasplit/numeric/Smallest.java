package adasplit.numeric;

import java.util.Arrays;

/** Keeps the smallest keys of a stream, in time linear in its length. */
public final class Smallest {
  private final int wanted;
  private final long[] keys;
  private int size;
  private long limit = Long.MAX_VALUE;

  public Smallest(int wanted) {
    this.wanted = wanted;
    keys = new long[2 * wanted + 16];
  }

  public void offer(long key) {
    if (key < limit) {
      keys[size++] = key;
      if (size == keys.length) {
        Arrays.sort(keys);
        size = wanted;
        limit = keys[wanted];
      }
    }
  }

  /** The kept keys, ascending. */
  public long[] sorted() {
    Arrays.sort(keys, 0, size);
    return Arrays.copyOf(keys, Math.min(size, wanted));
  }
}
