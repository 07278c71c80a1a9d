package adasplit.draw;

import java.util.SplittableRandom;

/** How one subgroup's tested clusters are assigned again. Each has a slot: one bit of a draw. */
interface Scheme {
  /** The mean and variance of the sum of some weights over the treated slots. */
  record Moments(double mean, double variance) {}

  /** Writes one random assignment after another, for one thread. */
  @FunctionalInterface
  interface Drawer {
    void draw(long[] bits, int at);
  }

  /** The length of a draw, in words of 64 slots. */
  int words();

  /** The slot of each cluster, in the order given to the scheme. */
  int[] slots();

  /** How many assignments there are; possibly infinite. */
  double assignments();

  Drawer drawer(SplittableRandom random);

  /** Writes the assignment with an index, and returns a number proportional to its probability. */
  long enumerate(long index, long[] bits, int at);

  /** Takes from the weights whatever adds the same to every draw, and so only adds rounding. */
  Moments centre(double[] weights);
}
