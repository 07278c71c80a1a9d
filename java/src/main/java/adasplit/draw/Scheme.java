package adasplit.draw;

import java.util.SplittableRandom;

/** How a test's clusters are assigned again. Each has a slot: one bit of a draw. */
public interface Scheme {
  /** The mean and variance of the sum of some weights over the treated slots. */
  record Moments(double mean, double variance) {}

  /** Writes one random assignment after another, for one thread. */
  @FunctionalInterface
  interface Drawer {
    void draw(long[] bits);
  }

  /** The length of a draw, in words of 64 slots. */
  int words();

  /** By slot, the chance of treatment. */
  double[] chances();

  /** How many assignments there are; possibly infinite. */
  double assignments();

  /** How many assignments a test goes through, if so many draws are wanted. */
  default int draws(int wanted) {
    return (int) Math.min(wanted, assignments());
  }

  /** Whether it takes them by their index, rather than at random. */
  default boolean enumerates(int wanted) {
    return assignments() <= wanted;
  }

  /**
   * A number s for which every standardised sum Z has a mean of exp(t Z) no greater than exp(s t^2
   * / 2), for all t. Infinite if none is known.
   */
  default double spread() {
    return Double.POSITIVE_INFINITY;
  }

  /** The most draws that share a stream of random numbers, and so a thread. */
  default int blockDraws() {
    return 2048;
  }

  /** Whole numbers add up the same in any order, and rounding up keeps a chance above 0. */
  static long mass(double chance) {
    return (long) Math.ceil(Math.scalb(chance, 62));
  }

  Drawer drawer(SplittableRandom random);

  /** Writes the assignment with an index, and returns a number proportional to its probability. */
  long enumerate(long index, long[] bits);

  /**
   * Takes from the weights whatever adds the same to every draw, and so only adds rounding. By
   * default the variance is that under independent coins.
   */
  default Moments centre(double[] weights) {
    double[] chances = chances();
    double mean = 0;
    double variance = 0;
    for (int slot = 0; slot < chances.length; slot++) {
      mean += weights[slot] * chances[slot];
      variance += weights[slot] * weights[slot] * chances[slot] * (1 - chances[slot]);
    }
    return new Moments(mean, variance);
  }
}
