package adasplit.draw;

import adasplit.result.TestResult;
import adasplit.work.Work;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One upper-tailed test. It counts how the re-drawn values fall, from any threads in any order. */
public final class Tally {
  private static final double DEVIATIONS_SHOWN = 5;
  private static final int BINS = TestResult.Histogram.BINS;

  private final Statistic.Norming scale;
  private final double observed;
  private final double assignments;
  private final long[] histogram = new long[BINS];

  /** No less than the exact p-value. */
  private final double bound;

  /** By stage, the mass up to its end that reached the actual statistic. */
  private long[] hits = new long[0];

  private double pValue = Double.NaN;

  /** The p-value from tilted draws, once they are made. */
  private volatile double tilted = Double.NaN;

  private boolean exact;

  private boolean pictured = true;

  /** Whether no more draws could follow. */
  private boolean complete;

  private @Nullable Counting job;

  /** What is needed while draws are counted. It holds the weights, so it is then dropped. */
  private record Counting(Redraw.Source source, Statistic statistic, long[] actual) {}

  public Tally(Redraw redraw, Statistic statistic) {
    this(redraw, statistic, redraw.actual());
  }

  /** For statistics that also share their work on the actual treatments. */
  public Tally(Redraw redraw, Statistic statistic, Assignments actual) {
    scale = statistic.scale();
    observed = statistic.values(actual)[0];
    assignments = redraw.source().scheme().assignments();
    if (scale.varies()) {
      job = new Counting(redraw.source(), statistic, redraw.actualBits());
      double z = (observed - scale.tolerance() - scale.mean()) / scale.deviation();
      bound = statistic.tailBound(z, redraw.source().scheme().spread());
    } else {
      bound = 1;
      pValue = 1;
      exact = true;
      complete = true;
    }
  }

  /** This tally, for a test whose histogram nobody sees. */
  public Tally unpictured() {
    pictured = false;
    return this;
  }

  public boolean canDraw() {
    return job != null;
  }

  /** Frees the weights, and keeps the counts. */
  public void release() {
    job = null;
  }

  /** This tally, with the weights of the same test prepared again. */
  public Tally resumedFrom(Tally fresh) {
    job = fresh.job;
    return this;
  }

  Redraw.Source source() {
    return Objects.requireNonNull(job).source();
  }

  synchronized int stages() {
    return hits.length;
  }

  synchronized void extendTo(int stages) {
    int before = hits.length;
    hits = Arrays.copyOf(hits, stages);
    Arrays.fill(hits, before, stages, before == 0 ? 0 : hits[before - 1]);
  }

  void add(int stage, Assignments draws) {
    Statistic statistic = Objects.requireNonNull(job).statistic();
    double threshold = observed - scale.tolerance();
    double[] values = pictured ? statistic.values(draws) : statistic.roughValues(draws, threshold);
    long[] masses = draws.masses();
    double binsPerUnit = BINS / (2 * DEVIATIONS_SHOWN * scale.deviation());
    long[] counts = new long[BINS];
    long beyond = count(values, threshold, masses)[0];
    for (int draw = 0; draw < values.length; draw++) {
      int bin = (int) ((values[draw] - scale.mean()) * binsPerUnit + BINS / 2.0);
      counts[Math.max(0, Math.min(BINS - 1, bin))] += masses[draw];
    }
    synchronized (this) {
      for (int later = stage; later < hits.length; later++) {
        hits[later] += beyond;
      }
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

  synchronized boolean isFinished() {
    return !Double.isNaN(pValue);
  }

  /** After a fixed number of draws, or an enumeration. */
  synchronized void complete(boolean enumerated) {
    exact = enumerated;
    complete = true;
    pValue = pValue(hits[0], total(), exact);
    job = null;
  }

  /** Fixes the p-value of its result, which later draws do not change. */
  synchronized void finish(Schedule schedule) {
    pValue = read(schedule).pValue();
  }

  public synchronized Reading read(Schedule schedule) {
    return complete ? Reading.settledAt(pValue) : schedule.read(hits, bound);
  }

  /** Whether tilted draws can find its p-value. The actual treatments play no part in that. */
  public boolean suitsTilt() {
    WeightedSum lead = job == null ? null : job.statistic().lead();
    return lead != null
        && source().scheme() instanceof ShuffleScheme shuffle
        && TiltedDraws.suit(shuffle, lead);
  }

  /** Another reading of a tally that suits them, in which tilted draws decide the least levels. */
  public synchronized Reading readWithTilt(Schedule schedule) {
    return schedule.read(hits, bound, tilted);
  }

  /** Whether tilted draws can be made at all, however well they suit it. */
  boolean canTilt() {
    return job != null
        && job.statistic().lead() != null
        && source().scheme() instanceof ShuffleScheme;
  }

  /** See {@link Schedule#readDeeply}. Once its weights are freed, it can have no more draws. */
  synchronized Reading readDeeply(Schedule schedule) {
    if (complete) {
      return Reading.settledAt(pValue);
    }
    Reading deep = schedule.readDeeply(hits, bound, canTilt(), tilted);
    return new Reading(deep.lower(), deep.pValue(), deep.settled() || !canDraw());
  }

  /** Makes the tilted draws, and says how many there have been of both kinds. */
  int tilt(Work work) {
    Counting own = Objects.requireNonNull(job);
    Redraw.Stream stream = own.source().stream();
    WeightedSum lead = Objects.requireNonNull(own.statistic().lead());
    tilted =
        new TiltedDraws((ShuffleScheme) own.source().scheme(), lead, stream.block(-1))
            .pValue(own.statistic(), observed - scale.tolerance(), own.actual(), stream, work);
    return (int) total() + TiltedDraws.DRAWS;
  }

  private long total() {
    long total = 0;
    for (long mass : histogram) {
      total += mass;
    }
    return total;
  }

  /** The actual assignment counts as one more Monte-Carlo draw, so that p is never 0. */
  static double pValue(long tail, long total, boolean exact) {
    return exact ? (double) tail / (double) total : (1.0 + (double) tail) / (1.0 + (double) total);
  }

  public synchronized TestResult result() {
    if (!isFinished()) {
      throw new IllegalStateException("The test has not been run.");
    }
    long total = total();
    double[] shares = new double[BINS];
    for (int bin = 0; bin < BINS; bin++) {
      shares[bin] = histogram[bin] / Math.max(1.0, (double) total);
    }
    double centre = scale.mean() + scale.offset();
    double reach = DEVIATIONS_SHOWN * scale.deviation();
    return new TestResult(
        observed + scale.offset(),
        pValue,
        assignments,
        exact,
        new TestResult.Histogram(centre - reach, centre + reach, shares),
        exact ? 0 : (int) total);
  }
}
