package adasplit.draw;

import adasplit.result.TestResult;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One upper-tailed test. It counts how the re-drawn values fall, from any threads in any order. */
public final class Tally {
  private static final double DEVIATIONS_SHOWN = 5;
  private static final int BINS = TestResult.Histogram.BINS;

  private final Statistic.Scale scale;
  private final double observed;
  private final double assignments;
  private final long[] histogram = new long[BINS];
  private long tail;
  private boolean exact = true;
  private @Nullable Job job;

  /** What is needed until the draws are counted. It holds the weights, so it is then dropped. */
  record Job(Redraw.Source source, Statistic statistic) {}

  public Tally(Redraw redraw, Statistic statistic) {
    this(redraw, statistic, redraw.actual());
  }

  /** For statistics that also share their work on the actual treatments. */
  public Tally(Redraw redraw, Statistic statistic, Assignments actual) {
    scale = statistic.scale();
    observed = statistic.values(actual)[0];
    assignments = redraw.source().scheme().assignments();
    job = scale.varies() ? new Job(redraw.source(), statistic) : null;
  }

  @Nullable Job job() {
    return job;
  }

  void add(Assignments draws) {
    double[] values = Objects.requireNonNull(job).statistic().values(draws);
    long[] masses = draws.masses();
    double threshold = observed - scale.tolerance();
    double binsPerUnit = BINS / (2 * DEVIATIONS_SHOWN * scale.deviation());
    long[] counts = new long[BINS];
    long beyond = count(values, threshold, masses)[0];
    for (int draw = 0; draw < values.length; draw++) {
      int bin = (int) ((values[draw] - scale.mean()) * binsPerUnit + BINS / 2.0);
      counts[Math.max(0, Math.min(BINS - 1, bin))] += masses[draw];
    }
    synchronized (this) {
      tail += beyond;
      for (int bin = 0; bin < BINS; bin++) {
        histogram[bin] += counts[bin];
      }
    }
  }

  /** The mass of the values that reach the threshold, and that of all. */
  public static long[] count(double[] values, double threshold, long[] masses) {
    long tail = 0;
    long total = 0;
    for (int draw = 0; draw < values.length; draw++) {
      // The sign bit spares a branch that no processor can predict.
      tail += masses[draw] & ~(Double.doubleToRawLongBits(values[draw] - threshold + 0.0) >> 63);
      total += masses[draw];
    }
    return new long[] {tail, total};
  }

  synchronized void finish(boolean enumerated) {
    exact = enumerated;
    job = null;
  }

  /** The actual assignment counts as one more Monte-Carlo draw, so that p is never 0. */
  static double pValue(long tail, long total, boolean exact) {
    return exact ? (double) tail / (double) total : (1.0 + (double) tail) / (1.0 + (double) total);
  }

  public synchronized TestResult result() {
    if (job != null) {
      throw new IllegalStateException("The test has not been run.");
    }
    long total = 0;
    for (long mass : histogram) {
      total += mass;
    }
    double[] shares = new double[BINS];
    for (int bin = 0; bin < BINS; bin++) {
      shares[bin] = histogram[bin] / Math.max(1.0, (double) total);
    }
    double centre = scale.mean() + scale.offset();
    double reach = DEVIATIONS_SHOWN * scale.deviation();
    return new TestResult(
        observed + scale.offset(),
        scale.varies() ? pValue(tail, total, exact) : 1,
        assignments,
        exact,
        new TestResult.Histogram(centre - reach, centre + reach, shares),
        exact ? 0 : (int) total);
  }
}
