package adasplit.draw;

import adasplit.result.TestResult;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Counts how the re-drawn values of one statistic fall, from any threads in any order. */
final class Tally {
  private static final double DEVIATIONS_SHOWN = 5;

  private final SubgroupDraws.Sum first;
  private final SubgroupDraws.@Nullable Sum second;
  private final double handicap;
  private final double observed;
  private final double threshold;
  private final long[] histogram = new long[TestResult.Histogram.BINS];
  private long tail;

  Tally(SubgroupDraws draws, Statistic statistic) {
    first = draws.prepare(statistic.weights());
    SubgroupDraws.Sum other = statistic.second() == null ? null : draws.prepare(statistic.second());
    second = other != null && other.varies() && first.varies() ? other : null;
    handicap = statistic.handicap();
    if (second == null) {
      observed = first.observed();
      threshold = observed - first.tolerance();
    } else {
      observed = Math.max(first.observed(), rescale(second, second.observed()));
      threshold =
          observed
              - first.tolerance()
              - second.tolerance() * first.deviation() / second.deviation();
    }
  }

  private double rescale(SubgroupDraws.Sum sum, double value) {
    return first.mean() + first.deviation() * ((value - sum.mean()) / sum.deviation() - handicap);
  }

  boolean varies() {
    return first.varies();
  }

  /** Adds a block of draws, each with a whole-number weight. */
  void add(long[] bits, long[] masses) {
    double[] values = TableKernel.sums(first.weights(), bits, masses.length);
    if (second != null) {
      double[] others = TableKernel.sums(second.weights(), bits, masses.length);
      for (int draw = 0; draw < values.length; draw++) {
        values[draw] = Math.max(values[draw], rescale(second, others[draw]));
      }
    }
    double binsPerUnit = TestResult.Histogram.BINS / (2 * DEVIATIONS_SHOWN * first.deviation());
    synchronized (this) {
      for (int draw = 0; draw < values.length; draw++) {
        tail += values[draw] >= threshold ? masses[draw] : 0;
        int bin =
            (int) ((values[draw] - first.mean()) * binsPerUnit + TestResult.Histogram.BINS / 2.0);
        histogram[Math.max(0, Math.min(TestResult.Histogram.BINS - 1, bin))] += masses[draw];
      }
    }
  }

  synchronized TestResult result(double assignments, boolean exact) {
    double offset = first.reported() - first.observed();
    double reach = DEVIATIONS_SHOWN * first.deviation();
    double total = (double) Arrays.stream(histogram).sum();
    double[] shares =
        Arrays.stream(histogram).mapToDouble(mass -> mass / Math.max(1, total)).toArray();
    TestResult.Histogram reference =
        new TestResult.Histogram(
            first.mean() + offset - reach, first.mean() + offset + reach, shares);
    // The actual assignment counts as one more Monte-Carlo draw, so p is never 0.
    double p = !varies() ? 1 : exact ? (double) tail / total : (1.0 + (double) tail) / (1 + total);
    return new TestResult(observed + offset, p, assignments, exact || !varies(), reference);
  }
}
