package adasplit.design;

import adasplit.draw.ListedScheme;
import adasplit.guard.Require;
import adasplit.numeric.Dense;
import adasplit.numeric.Hashing;
import adasplit.numeric.Indices;
import adasplit.numeric.Ranges;
import adasplit.settings.Allocation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Reads from a list of assignments what the estimates need: each unit's chance, and its cluster.
 */
final class Listing {
  private final int arrivals;
  private final long[] actual;
  private final List<long[]> draws = new ArrayList<>();
  private final boolean whole;
  private final double[] counts;

  /** Whether every draw recurs but the actual one is new, which is as rare as one draw in all. */
  private final boolean aloneUnseen;

  /** By arrival, a hash of the draws in which it differs from its arm in the first. */
  private final long[] patterns;

  Listing(Allocation.Listed listed, long[] actual) {
    this.actual = actual;
    arrivals = listed.arrivals();
    Map<BitSet, Integer> repeats = new HashMap<>();
    listed.assignments().forEach(assignment -> repeats.merge(assignment, 1, Integer::sum));
    boolean holdsActual = repeats.containsKey(BitSet.valueOf(actual));
    whole = holdsActual && repeats.size() == listed.assignments().size();
    aloneUnseen = !holdsActual && !repeats.containsValue(1);
    counts = new double[arrivals];
    patterns = new long[arrivals];
    for (BitSet assignment : listed.assignments()) {
      long[] bits = Arrays.copyOf(assignment.toLongArray(), actual.length);
      draws.add(bits);
      long key = Hashing.mix(draws.size());
      for (int word = 0; word < bits.length; word++) {
        for (long rest = bits[word]; rest != 0; rest &= rest - 1) {
          counts[64 * word + Long.numberOfTrailingZeros(rest)]++;
        }
        for (long rest = bits[word] ^ draws.get(0)[word]; rest != 0; rest &= rest - 1) {
          patterns[64 * word + Long.numberOfTrailingZeros(rest)] += key;
        }
      }
    }
  }

  private static int arm(long[] bits, int arrival) {
    return (int) (bits[arrival / 64] >>> arrival) & 1;
  }

  Replay replay(int[] rows) {
    boolean telling = whole || draws.size() >= Plausibility.ENOUGH_DRAWS;
    double[] totals = draws.stream().mapToDouble(Listing::total).toArray();
    boolean fixed = Arrays.stream(totals).allMatch(total -> total == totals[0]);
    Require.that(
        !telling || ((!fixed || total(actual) == totals[0]) && keepsBonds()),
        "The treatments could not have come from this design: they break a rule that all of its"
            + " assignments keep.\nCheck that each assignment follows the rows, and which arm is treated.");
    Require.that(
        !telling || !aloneUnseen,
        "The treatments could not have come from this design: it repeats the same assignments, and"
            + " theirs is not among them.\nA function that draws them must not set its own seed.");
    double[] chances = chances();
    Replay.Doubts fit =
        new Replay.Doubts(
            Plausibility.isOutlier(total(actual), totals) || isUnlikely(chances),
            Plausibility.isRepetitive(draws));
    return new Replay(
        new ListedScheme(draws, chances, whole),
        rows,
        new Grouping(null, telling ? clusters(rows) : null),
        fit);
  }

  private static double total(long[] bits) {
    return Arrays.stream(bits).map(Long::bitCount).sum();
  }

  /** Whether units that always change arms together, as in a cluster or a pair, did so here. */
  private boolean keepsBonds() {
    Map<Long, Integer> moved = new HashMap<>();
    for (int i = 0; i < arrivals; i++) {
      int own = arm(actual, i) ^ arm(draws.get(0), i);
      if (isFree(i) && moved.computeIfAbsent(patterns[i], unused -> own) != own) {
        return false;
      }
    }
    return true;
  }

  /** Units that seldom change arms can agree in every draw by chance. */
  private boolean isFree(int arrival) {
    double rarer = Math.min(counts[arrival], draws.size() - counts[arrival]);
    return rarer >= (whole ? 1 : 10);
  }

  private int @Nullable [] clusters(int[] rows) {
    Map<Long, Integer> first = new HashMap<>();
    int[] codes = Indices.upTo(rows.length);
    boolean shared = false;
    for (int row = 0; row < rows.length; row++) {
      int code = row;
      if (isFree(rows[row])) {
        codes[row] =
            first.computeIfAbsent(
                patterns[rows[row]] + arm(draws.get(0), rows[row]), unused -> code);
        shared |= codes[row] != row;
      }
    }
    return shared ? codes : null;
  }

  /**
   * Each unit's treated share, or their mean where they differ only by chance. The actual
   * assignment counts like any other, which keeps it exchangeable with a sample.
   */
  private double[] chances() {
    double size = draws.size() + (whole ? 0 : 1);
    double[] shares = new double[arrivals];
    Arrays.setAll(shares, i -> (counts[i] + (whole ? 0 : arm(actual, i))) / size);
    double mean = Dense.mean(shares, 0, arrivals);
    double[] gaps = Ranges.whole(arrivals).centre(shares);
    double variance = mean * (1 - mean) / size;
    long free = Arrays.stream(patterns).distinct().count();
    boolean alike =
        Dense.meanSquare(gaps) <= variance * (1 + 8 / Math.sqrt((double) free))
            && Dense.largest(gaps) <= 6 * Math.sqrt(variance);
    return alike && !whole ? Dense.filled(arrivals, mean) : shares;
  }

  /** Whether the actual arms go against the units' own chances far more than the draws' do. */
  private boolean isUnlikely(double[] chances) {
    ToDoubleFunction<long[]> agreement =
        bits -> {
          double sum = 0;
          for (int i = 0; i < arrivals; i++) {
            sum += (2 * arm(bits, i) - 1) * (2 * chances[i] - 1);
          }
          return sum;
        };
    return Plausibility.isOutlier(
        agreement.applyAsDouble(actual),
        draws.stream().limit(Plausibility.ENOUGH_DRAWS).mapToDouble(agreement).toArray());
  }
}
