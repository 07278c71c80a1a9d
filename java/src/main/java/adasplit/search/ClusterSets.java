package adasplit.search;

import adasplit.numeric.Dense;
import adasplit.numeric.Indices;
import adasplit.work.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;

/** Sets of clusters, kept as bits, and sums over the clusters that two of them share. */
final class ClusterSets {
  /** The rows of the clusters in so many words stay in the cache while many pairs are summed. */
  private static final int WORDS_AT_ONCE = 8;

  private final List<long[]> sets = new ArrayList<>();
  private final int clusters;
  private final int words;
  private final Work work;

  ClusterSets(int clusters, Work work) {
    this.clusters = clusters;
    this.work = work;
    words = (clusters + 63) / 64;
  }

  /** Sets are numbered in the order that they are added. */
  void add(IntPredicate holds) {
    long[] bits = new long[words];
    for (int c = 0; c < clusters; c++) {
      bits[c / 64] |= (holds.test(c) ? 1L : 0L) << c;
    }
    sets.add(bits);
  }

  /** The clusters that are in both. */
  int[] members(int first, int second) {
    long[] a = sets.get(first);
    long[] b = sets.get(second);
    int count = 0;
    for (int word = 0; word < words; word++) {
      count += Long.bitCount(a[word] & b[word]);
    }
    int[] members = new int[count];
    members(first, second, 0, words, members);
    return members;
  }

  /** Writes those in a range of words, and says how many there are. */
  private int members(int first, int second, int from, int to, int[] members) {
    long[] a = sets.get(first);
    long[] b = sets.get(second);
    int next = 0;
    for (int word = from; word < to; word++) {
      for (long bits = a[word] & b[word]; bits != 0; bits &= bits - 1) {
        members[next++] = 64 * word + Long.numberOfTrailingZeros(bits);
      }
    }
    return next;
  }

  /** The totals over the clusters that are in both of two sets, for each of some pairs. */
  double[][] totals(double[][] rows, int count, IntUnaryOperator first, IntUnaryOperator second) {
    double[][] totals = new double[count][rows[0].length];
    work.forRanges(
        count,
        (from, to) -> {
          int[] members = new int[64 * WORDS_AT_ONCE];
          for (int word = 0; word < words; word += WORDS_AT_ONCE) {
            work.checkCancelled();
            int end = Math.min(words, word + WORDS_AT_ONCE);
            for (int i = from; i < to; i++) {
              int size = members(first.applyAsInt(i), second.applyAsInt(i), word, end, members);
              addRows(totals[i], rows, members, size);
            }
          }
        });
    return totals;
  }

  /** The total over all clusters. */
  static double[] total(double[][] rows) {
    double[] total = new double[rows[0].length];
    addRows(total, rows, Indices.upTo(rows.length), rows.length);
    return total;
  }

  /** The rows are short, so each pass over the total takes four. */
  private static void addRows(double[] total, double[][] rows, int[] members, int size) {
    int next = 0;
    for (; next + 4 <= size; next += 4) {
      double[] a = rows[members[next]];
      double[] b = rows[members[next + 1]];
      double[] c = rows[members[next + 2]];
      double[] d = rows[members[next + 3]];
      for (int i = 0; i < total.length; i++) {
        total[i] += (a[i] + b[i]) + (c[i] + d[i]);
      }
    }
    for (; next < size; next++) {
      Dense.addScaled(total, 1, rows[members[next]]);
    }
  }
}
