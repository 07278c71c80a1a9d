package adasplit.draw;

/**
 * Sums weights over the treated slots of many draws. The 256 partial sums of every 8 slots are
 * tabulated, so a draw costs one look-up per 8; the tables of one word stay in the L1 cache.
 */
final class TableKernel {
  private static final int WORDS_AT_ONCE = 32;

  private TableKernel() {}

  /**
   * Puts one draw among the others. They lie in bands of a few words, band after band, so that the
   * sums read memory in order.
   */
  static void store(long[] assignment, int draw, long[] bits, int draws) {
    for (int word = 0; word < assignment.length; word += WORDS_AT_ONCE) {
      int width = Math.min(WORDS_AT_ONCE, assignment.length - word);
      System.arraycopy(assignment, word, bits, word * draws + draw * width, width);
    }
  }

  /** Where {@link #store} puts one word of a draw. */
  static int place(int draw, int word, int draws, int words) {
    int band = word - word % WORDS_AT_ONCE;
    return band * draws + draw * Math.min(WORDS_AT_ONCE, words - band) + word - band;
  }

  /** The draws are as {@link #store} leaves them, each with one word per 64 weights. */
  static double[] sums(double[] weights, long[] bits, int draws) {
    int words = weights.length / 64;
    double[] sums = new double[draws];
    for (int word = 0; word < words; word += WORDS_AT_ONCE) {
      accumulate(weights, bits, word, Math.min(words, word + WORDS_AT_ONCE), sums);
    }
    return sums;
  }

  /** For one draw, which would not repay the tables. */
  static double sum(double[] weights, long[] bits) {
    double sum = 0;
    for (int word = 0; word < weights.length / 64; word++) {
      for (long rest = bits[word]; rest != 0; rest &= rest - 1) {
        sum += weights[64 * word + Long.numberOfTrailingZeros(rest)];
      }
    }
    return sum;
  }

  private static void tabulate(double[] weights, int firstSlot, double[] tables) {
    for (int table = 0; table < 8; table++) {
      int base = 256 * table;
      for (int bit = 0; bit < 8; bit++) {
        double weight = weights[firstSlot + 8 * table + bit];
        int half = 1 << bit;
        for (int i = base; i < base + half; i++) {
          tables[i + half] = tables[i] + weight;
        }
      }
    }
  }

  /** The tables are made here, so that the JIT knows their length and checks no index. */
  private static void accumulate(double[] weights, long[] bits, int from, int to, double[] sums) {
    int width = to - from;
    double[] tables = new double[8 * 256];
    for (int word = from; word < to; word++) {
      tabulate(weights, 64 * word, tables);
      int at = from * sums.length + word - from;
      for (int draw = 0; draw < sums.length; draw++, at += width) {
        long treated = bits[at];
        int low = (int) treated;
        int high = (int) (treated >>> 32);
        sums[draw] +=
            ((tables[low & 255] + tables[256 + (low >>> 8 & 255)])
                    + (tables[512 + (low >>> 16 & 255)] + tables[768 + (low >>> 24)]))
                + ((tables[1024 + (high & 255)] + tables[1280 + (high >>> 8 & 255)])
                    + (tables[1536 + (high >>> 16 & 255)] + tables[1792 + (high >>> 24)]));
      }
    }
  }
}
