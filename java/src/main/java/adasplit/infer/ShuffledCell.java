package adasplit.infer;

import adasplit.numeric.Hashing;

/**
 * A run of slots with a fixed treated count. A draw flips like coins for all of them, then flips
 * uniformly chosen slots until the count is right. No slot is treated unlike another, so the result
 * is a uniform shuffle whatever the coins' bias, which is chosen for speed alone.
 */
final class ShuffledCell {
  private static final int MOST_DIGITS = 12;

  /** Trying to flip a slot costs about as much as this many random words. */
  private static final double COST_OF_TRY = 2;

  /** Counts above this are never enumerated, and need not be exact. */
  private static final double MANY = 1e12;

  private final int first;
  private final int size;
  private final int treated;
  private final double assignments;
  private final long lastMask;
  private final Bias bias;

  /** The coins come up treated with probability numerator / 2^digits. */
  private record Bias(int numerator, int digits) {
    /** Uses one random word for each digit. */
    long word(long position) {
      long word = digits == 0 ? -numerator : 0;
      for (int place = 0; place < digits; place++) {
        long coins = Hashing.word(position + place);
        word = (numerator >> place & 1) == 1 ? word | coins : word & coins;
      }
      return word;
    }
  }

  ShuffledCell(int first, int size, int treated) {
    this.first = first;
    this.size = size;
    this.treated = treated;
    lastMask = -1L >>> -size;
    double ways = 1;
    for (int i = 0; i < Math.min(treated, size - treated); i++) {
      ways = ways > MANY ? Double.POSITIVE_INFINITY : Math.rint(ways * (size - i) / (i + 1));
    }
    assignments = ways;
    bias = cheapestBias();
  }

  private Bias cheapestBias() {
    double share = (double) treated / size;
    Bias best = new Bias(1, 1);
    double leastCost = Double.POSITIVE_INFINITY;
    for (int digits = 0; digits <= MOST_DIGITS; digits++) {
      int numerator = (int) Math.round(Math.scalb(share, digits));
      double chance = Math.scalb((double) numerator, -digits);
      double excess = size * (chance - share);
      double gap = Math.sqrt(excess * excess + 2 / Math.PI * size * chance * (1 - chance));
      double tries = (gap + excess) / 2 / share + (gap - excess) / 2 / (1 - share);
      double cost = digits * Math.ceil(size / 64.0) + COST_OF_TRY * tries;
      if (cost < leastCost && (digits == 0 || numerator % 2 == 1)) {
        leastCost = cost;
        best = new Bias(numerator, digits);
      }
    }
    return best;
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

  /** Draws into slots that are clear from a position of the random stream, and returns the next. */
  long draw(long position, long[] bits, int at) {
    int start = at + first / 64;
    if (size <= 64) {
      return drawWord(position, bits, start);
    }
    long next = position;
    int last = start + (size - 1) / 64;
    int excess = -treated;
    for (int word = start; word <= last; word++) {
      long coins = bias.word(next) & (word == last ? lastMask : -1);
      next += bias.digits();
      bits[word] = coins;
      excess += Long.bitCount(coins);
    }
    long swap = swapIfNearer(excess);
    for (int word = start; word <= last; word++) {
      bits[word] ^= swap & (word == last ? lastMask : -1);
    }
    excess += (int) swap & (size - 2 * (treated + excess));
    long surplusArm = excess >> 31;
    for (int left = Math.abs(excess); left > 0; ) {
      int slot = slotAt(next++);
      long flip = (bits[start + (slot >> 6)] ^ surplusArm) & (1L << slot);
      bits[start + (slot >> 6)] ^= flip;
      left -= (int) (flip >>> slot);
    }
    return next;
  }

  private long drawWord(long position, long[] bits, int at) {
    long word = bias.word(position) & lastMask;
    long next = position + bias.digits();
    word ^= swapIfNearer(Long.bitCount(word) - treated) & lastMask;
    int excess = Long.bitCount(word) - treated;
    long surplusArm = excess >> 31;
    for (int left = Math.abs(excess); left > 0; ) {
      int slot = slotAt(next++);
      long flip = (word ^ surplusArm) & (1L << slot);
      word ^= flip;
      left -= (int) (flip >>> slot);
    }
    bits[at] |= word << first;
    return next;
  }

  /** All ones if exchanging the arms leaves fewer slots to flip, and otherwise 0. */
  private long swapIfNearer(int excess) {
    return ((long) Math.abs(size - 2 * treated - excess) - Math.abs(excess)) >> 63;
  }

  /** Uniform to within size / 2^63. */
  private int slotAt(long position) {
    return (int) Math.multiplyHigh(Hashing.word(position) >>> 1, 2L * size);
  }

  /** Writes the combination with an index into slots that are clear. */
  void enumerate(long index, long[] bits, int at) {
    long rest = index;
    long ways = (long) assignments;
    int left = treated;
    for (int i = 0; left > 0; i++) {
      long waysWithThis = ways * left / (size - i);
      if (rest < waysWithThis) {
        bits[at + (first + i) / 64] |= 1L << (first + i);
        ways = waysWithThis;
        left--;
      } else {
        rest -= waysWithThis;
        ways -= waysWithThis;
      }
    }
  }
}
