package adasplit.draw;

import adasplit.numeric.Hashing;
import java.util.SplittableRandom;

/** What one test re-draws, and the actual treatments that it compares with the draws. */
public final class Redraw {
  /** In place of a slot, for a unit that is no part of the test. One that cannot move has -1. */
  public static final int UNTESTED = -2;

  /** Sums that differ by less than this part of the total weight are tied. */
  private static final double TIE = 1e-10;

  /** Covers the rounding that the weights had before they were centred. */
  private static final double ROUNDING = 4 * Math.ulp(1.0);

  private static final double CANCELLED = 1e-13;

  private final Source source;
  private final int[] slots;
  private final boolean[] treated;
  private final double[] e;
  private final long[] actual;

  /** The key of a test's random numbers. */
  public record Stream(long seed, int cohort, int test) {
    public Stream of(int otherTest) {
      return new Stream(seed, cohort, otherTest);
    }

    /** The one key of all tests that re-draw the whole trial alike. */
    public Stream shared() {
      return new Stream(seed, 0, 0);
    }

    SplittableRandom block(int number) {
      return Hashing.stream(Hashing.mix(seed, cohort), test, number);
    }
  }

  /** Tests with the same source share their draws. */
  record Source(Scheme scheme, Stream stream) {}

  /** The arrays are by unit. The units of a cluster share a slot. */
  public Redraw(Scheme scheme, Stream stream, int[] slots, boolean[] treated, double[] e) {
    source = new Source(scheme, stream);
    this.slots = slots;
    this.treated = treated;
    this.e = e;
    actual = new long[scheme.words()];
    for (int unit = 0; unit < slots.length; unit++) {
      if (slots[unit] >= 0) {
        actual[slots[unit] / 64] |= (treated[unit] ? 1L : 0L) << slots[unit];
      }
    }
  }

  Source source() {
    return source;
  }

  long[] actualBits() {
    return actual;
  }

  /** The actual treatments, as one draw. */
  public Assignments actual() {
    return new Assignments(actual, new long[] {1});
  }

  /** Writes a unit's treatment in some draws, as 0 or 1. One that cannot move keeps its own. */
  public void treatments(int unit, Assignments draws, int first, int count, double[] into) {
    for (int draw = 0; draw < count; draw++) {
      into[draw] =
          slots[unit] < 0
              ? treated[unit] ? 1 : 0
              : draws.treats(first + draw, slots[unit], actual.length);
    }
  }

  /** By slot, the chance of treatment in a draw. */
  public double[] chances() {
    return source.scheme().chances();
  }

  /** Adds up some values of the units by slot. */
  public double[] bySlot(double[] values) {
    double[] totals = new double[64 * actual.length];
    for (int unit = 0; unit < slots.length; unit++) {
      if (slots[unit] >= 0) {
        totals[slots[unit]] += values[unit];
      }
    }
    return totals;
  }

  /** Prepares the sum of a (z - e), from a weight for each unit. */
  public WeightedSum sum(double[] unitWeights) {
    double[] weights = bySlot(unitWeights);
    double reported = 0;
    double rawSize = 0;
    for (int unit = 0; unit < slots.length; unit++) {

      if (slots[unit] != UNTESTED) {
        reported += unitWeights[unit] * ((treated[unit] ? 1 : 0) - e[unit]);
        rawSize += Math.abs(unitWeights[unit]);
      }
    }
    Scheme.Moments moments = source.scheme().centre(weights);
    if (!Double.isFinite(rawSize + moments.variance())) {
      throw new ArithmeticException("A weight of the test is not finite.");
    }
    double size = 0;
    for (double weight : weights) {
      size += Math.abs(weight);
    }
    // Weights that cancel within clusters or cells leave only rounding, which is no evidence.
    double deviation = size > CANCELLED * rawSize ? Math.sqrt(moments.variance()) : 0;
    double offset = reported - TableKernel.sum(weights, actual);
    return new WeightedSum(
        weights,
        1,
        new Statistic.Norming(moments.mean(), deviation, TIE * size + ROUNDING * rawSize, offset));
  }
}
