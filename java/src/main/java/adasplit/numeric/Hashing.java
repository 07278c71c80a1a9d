package adasplit.numeric;

import java.util.SplittableRandom;

/** Fixed hashes, for tie-breaks and for keying random streams. */
public final class Hashing {
  static final long GOLDEN_RATIO = 0x9e3779b97f4a7c15L;

  private Hashing() {}

  /** A bijection in which every input bit affects every output bit (Stafford's variant 13). */
  public static long mix(long value) {
    long bits = value + GOLDEN_RATIO;
    bits = (bits ^ (bits >>> 30)) * 0xbf58476d1ce4e5b9L;
    bits = (bits ^ (bits >>> 27)) * 0x94d049bb133111ebL;
    return bits ^ (bits >>> 31);
  }

  public static long mix(long first, long second) {
    return mix(mix(first) + second);
  }

  /** The word at a position of the SplitMix64 stream, for loops that keep the position local. */
  public static long word(long position) {
    return mix(position * GOLDEN_RATIO);
  }

  /** A number from 0 to below the bound, from that word; uniform to within bound / 2^63. */
  public static int below(long position, int bound) {
    return (int) Math.multiplyHigh(word(position) >>> 1, 2L * bound);
  }

  /** The stream of one block of draws in one subgroup, whichever thread runs it. */
  public static SplittableRandom stream(long seed, int subgroup, int block) {
    return new SplittableRandom(mix(mix(seed, subgroup), block));
  }
}
