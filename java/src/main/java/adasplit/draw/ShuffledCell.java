package adasplit.draw;

import adasplit.numeric.RandomVector;

/**
 * A run of slots with a fixed treated count. A draw flips like coins for all of them, then flips
 * uniformly chosen slots until the count is right. No slot is treated unlike another, so the result
 * is a uniform shuffle whatever the coins' bias, which is chosen for speed alone.
 */
final class ShuffledCell {
  private static final int MOST_DIGITS = 10;

  /** Trying to flip a slot costs about as much as this many random words. */
  private static final double COST_OF_TRY = 5;

  /** Counts above this are never enumerated, and need not be exact. */
  private static final double MANY = 1e12;

  private final int first;
  private final int size;
  private final int treated;
  private final double assignments;
  private final long mask;
  private final double bias;

  ShuffledCell(int first, int size, int treated) {
    this.first = first;
    this.size = size;
    this.treated = treated;
    mask = (-1L >>> -size) << first;
    double ways = 1;
    for (int i = 0; i < smallerArm(); i++) {
      ways = ways > MANY ? Double.POSITIVE_INFINITY : Math.rint(ways * (size - i) / (i + 1));
    }
    assignments = ways;
    bias = cheapestBias();
  }

  /**
   * Each binary digit of the bias costs a random word, and each slot too many or few some tries.
   */
  private double cheapestBias() {
    double share = share();
    double best = 0;
    double leastCost = Double.POSITIVE_INFINITY;
    for (int digits = 0; digits <= MOST_DIGITS; digits++) {
      double steps = 1 << digits;
      double chance = Math.min(Math.rint(share * steps), steps - 1) / steps;
      double excess = size * (chance - share);
      double gap = Math.sqrt(excess * excess + 2 / Math.PI * size * chance * (1 - chance));
      double tries = (gap + excess) / 2 / share + (gap - excess) / 2 / (1 - share);
      double cost = digits * size / 64.0 + COST_OF_TRY * tries;
      if (cost < leastCost) {
        leastCost = cost;
        best = chance;
      }
    }
    return best;
  }

  double share() {
    return (double) treated / size;
  }

  int treated() {
    return treated;
  }

  int smallerArm() {
    return Math.min(treated, size - treated);
  }

  double bias() {
    return bias;
  }

  int first() {
    return first;
  }

  int end() {
    return first + size;
  }

  double assignments() {
    return assignments;
  }

  /** The variance of a sum over the treated, per unit of the weights' centred sum of squares. */
  double varianceFactor() {
    return (double) treated * (size - treated) / size / (size - 1);
  }

  /**
   * Azuma's inequality for the slots as they are revealed, averaged over their orders. The
   * logarithm bounds the harmonic sum of size - 1 terms.
   */
  double spread() {
    return (1 + (1 + Math.log(size - 1.0)) / (size - 1)) / (4 * varianceFactor());
  }

  /**
   * Brings the coins to the treated count. It reads random words from a place in their buffer, and
   * returns the next place.
   */
  int repair(RandomVector random, int place, long[] bits) {
    int start = first >> 6;
    // The last word may also hold other cells.
    int last = start + ((size - 1) >> 6);
    int excess = Long.bitCount(bits[last] & mask) - treated;
    for (int word = start; word < last; word++) {
      excess += Long.bitCount(bits[word]);
    }
    long surplusArm = excess >> 31;
    long[] words = random.current();
    long bound = 2L * size;
    int offset = first & 63;
    int next = place;
    for (int left = Math.abs(excess); left > 0; ) {
      if (next == words.length) {
        random.next();
        next = 0;
      }
      for (; next < words.length && left > 0; next++) {
        int slot = offset + (int) Math.multiplyHigh(words[next] >>> 1, bound);
        long word = bits[start + (slot >> 6)];
        long flip = (word ^ surplusArm) & (1L << slot);
        bits[start + (slot >> 6)] = word ^ flip;
        left -= (int) (flip >>> slot);
      }
    }
    return next;
  }

  /** Writes the combination with an index into slots that are clear. */
  void enumerate(long index, long[] bits) {
    long rest = index;
    long ways = (long) assignments;
    int left = treated;
    for (int i = 0; left > 0; i++) {
      long waysWithThis = ways * left / (size - i);
      if (rest < waysWithThis) {
        bits[(first + i) / 64] |= 1L << (first + i);
        ways = waysWithThis;
        left--;
      } else {
        rest -= waysWithThis;
        ways -= waysWithThis;
      }
    }
  }
}
