package adasplit.draw;

import adasplit.numeric.Dense;
import adasplit.numeric.Hashing;
import adasplit.numeric.Indices;
import adasplit.numeric.Ranges;
import adasplit.settings.Allocation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;

/** Replays permuted blocks: each arrival draws from the urn of its stratum's open block. */
public final class BlockScheme extends SequentialScheme {
  private static final double[] LOG_FACTORIALS =
      IntStream.range(0, 64).mapToDouble(n -> Gamma.logGamma(n + 1.0)).toArray();

  private final int[] sizes;
  private final int[] quotas;

  /** The arrivals, stratum by stratum. */
  private final int[] arrivals;

  private final Ranges strata;

  public BlockScheme(Allocation.Blocks design) {
    super(design.arrivals(), (double) design.treated() / (design.treated() + design.controls()));
    sizes = design.sizes().clone();
    quotas = new int[sizes.length];
    Arrays.setAll(
        quotas,
        s -> (int) ((long) sizes[s] * design.treated() / (design.treated() + design.controls())));
    int[] codes = design.strata();
    int[] order = Indices.sortByCode(Indices.upTo(codes.length), codes, Indices.count(codes));
    arrivals = order;
    strata = Ranges.cut(order.length, i -> codes[order[i]] != codes[order[i - 1]]);
  }

  /** The blocks. Where their sizes are random, runs as long as the largest stand in for them. */
  List<SlotSet> cells(IntPredicate tested) {
    int size = Arrays.stream(sizes).max().orElseThrow();
    List<SlotSet> cells = new ArrayList<>();
    for (int stratum = 0; stratum < strata.count(); stratum++) {
      int end = strata.end(stratum);
      for (int i = strata.start(stratum); i < end; i += size) {
        int[] slots =
            Indices.filter(Arrays.copyOfRange(arrivals, i, Math.min(end, i + size)), tested);
        if (slots.length > 0) {
          cells.add(new SlotSet(slots, size));
        }
      }
    }
    return cells;
  }

  @Override
  public Drawer drawer(SplittableRandom random) {
    return bits -> {
      Arrays.fill(bits, 0);
      long position = random.nextLong();
      for (int stratum = 0; stratum < strata.count(); stratum++) {
        int i = strata.start(stratum);
        while (i < strata.end(stratum)) {
          int block = Hashing.below(position++, sizes.length);
          int end = (int) Math.min(strata.end(stratum), (long) i + sizes[block]);
          int quota = quotas[block];
          for (int left = sizes[block]; i < end; i++, left--) {
            int treated = (Hashing.below(position++, left) - quota) >>> 31;
            bits[arrivals[i] >> 6] |= (long) treated << arrivals[i];
            quota -= treated;
          }
        }
      }
    };
  }

  @Override
  public double logChance(long[] bits, int count) {
    double sum = 0;
    for (int stratum = 0; stratum < strata.count(); stratum++) {
      int[] own =
          Indices.filter(
              Arrays.copyOfRange(arrivals, strata.start(stratum), strata.end(stratum)),
              arrival -> arrival < count);
      Arrays.setAll(own, i -> bit(bits, own[i]));
      sum += logChanceInStratum(own);
    }
    return sum;
  }

  /** Adds over the ways to cut the sequence into blocks, from its end back. */
  private double logChanceInStratum(int[] treated) {
    int[] before = new int[treated.length + 1];
    for (int i = 0; i < treated.length; i++) {
      before[i + 1] = before[i] + treated[i];
    }
    double[] rest = Dense.filled(treated.length + 1, Double.NEGATIVE_INFINITY);
    rest[treated.length] = 0;
    for (int start = treated.length - 1; start >= 0; start--) {
      for (int block = 0; block < sizes.length; block++) {
        int end = (int) Math.min(treated.length, (long) start + sizes[block]);
        int ones = before[end] - before[start];
        int zeros = end - start - ones;
        if (ones <= quotas[block]
            && zeros <= sizes[block] - quotas[block]
            && Double.isFinite(rest[end])) {
          double way = rest[end] + logChanceOfStart(block, ones, zeros);
          rest[start] =
              Math.max(way, rest[start]) + Math.log1p(Math.exp(-Math.abs(way - rest[start])));
        }
      }
    }
    return rest[0];
  }

  /** That a block has this size, and starts with one given order of these treatments. */
  private double logChanceOfStart(int block, int ones, int zeros) {
    return logFalling(quotas[block], ones)
        + logFalling(sizes[block] - quotas[block], zeros)
        - logFalling(sizes[block], ones + zeros)
        - Math.log(sizes.length);
  }

  private static double logFalling(int from, int steps) {
    return logFactorial(from) - logFactorial(from - steps);
  }

  private static double logFactorial(int n) {
    return n < LOG_FACTORIALS.length ? LOG_FACTORIALS[n] : Gamma.logGamma(n + 1.0);
  }
}
