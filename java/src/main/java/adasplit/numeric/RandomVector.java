package adasplit.numeric;

/** The SplitMix64 stream, many words at a time, in a loop that the JIT can vectorise. */
public final class RandomVector {
  private final long[] counters;
  private final long[] words;

  public RandomVector(long seed, int length) {
    counters = new long[length];
    words = new long[length];
    for (int i = 0; i < length; i++) {
      counters[i] = seed + i * Hashing.GOLDEN_RATIO;
    }
  }

  /** The words of {@link Hashing#word} from a position on. */
  public static RandomVector from(long position, int length) {
    return new RandomVector(position * Hashing.GOLDEN_RATIO, length);
  }

  /** The array that {@link #next} fills. */
  public long[] current() {
    return words;
  }

  /** The next words, in an array that the next call overwrites. */
  public long[] next() {
    long[] counter = counters;
    long[] target = words;
    long stride = counter.length * Hashing.GOLDEN_RATIO;
    for (int i = 0; i < counter.length; i++) {
      target[i] = Hashing.mix(counter[i]);
      counter[i] += stride;
    }
    return target;
  }
}
