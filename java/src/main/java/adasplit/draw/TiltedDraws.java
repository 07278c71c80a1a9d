package adasplit.draw;

import adasplit.numeric.Dense;
import adasplit.numeric.Hashing;
import adasplit.work.Work;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Finds a small p-value from few draws, by shuffles that favour large sums. Each counts by its
 * chance under the design over its chance here. The actual treatments count as one more draw, which
 * makes the p-value valid whatever the tilt (Harrison 2012).
 */
final class TiltedDraws {
  private static final int BLOCKS = 60;
  private static final int BLOCK_DRAWS = 100;

  /** Enough to find a p-value from 0.01 to 0.0002 within 3% of itself. */
  static final int DRAWS = BLOCKS * BLOCK_DRAWS;

  /** The sums are centred on about so many standard deviations. */
  private static final double TILT = 3;

  /** Where fewer slots carry a sum, or are in the smaller arm, the tilt misses its tail. */
  private static final double LEAST_CARRIERS = 30;

  /** Any tilt is valid, and this keeps every factor of a ratio finite and above 0. */
  private static final double MOST_LOG_ODDS = 15;

  private final ShuffleScheme scheme;
  private final List<ShuffledCell> cells;

  /** By place in a cell, the slot that is assigned then. */
  private final int[] order;

  /** By place, what multiplies its odds of treatment. */
  private final double[] odds;

  /** Twins lie in their slots by arm, so only a random order keeps the tilt blind to them. */
  TiltedDraws(ShuffleScheme scheme, WeightedSum sum, SplittableRandom random) {
    this.scheme = scheme;
    cells = scheme.cells();
    order = new int[sum.weights().length];
    odds = new double[order.length];
    double tilt = TILT * sum.sign() / sum.scale().deviation();
    for (ShuffledCell cell : cells) {
      for (int place = cell.first(); place < cell.end(); place++) {
        int other = random.nextInt(cell.first(), place + 1);
        order[place] = order[other];
        order[other] = place;
      }
      // To treat one slot is to leave one of the later ones untreated.
      double later = 0;
      for (int place = cell.end() - 1; place >= cell.first(); place--) {
        double weight = sum.weights()[order[place]];
        double logOdds = tilt * (weight - later / Math.max(1, cell.end() - 1 - place));
        odds[place] = Math.exp(Math.max(-MOST_LOG_ODDS, Math.min(MOST_LOG_ODDS, logOdds)));
        later += weight;
      }
    }
  }

  static boolean suit(ShuffleScheme scheme, WeightedSum sum) {
    int smallerArm = scheme.cells().stream().mapToInt(ShuffledCell::smallerArm).sum();
    double[] squares = Dense.scaled(1 / sum.scale().deviation(), sum.weights());
    for (int slot = 0; slot < squares.length; slot++) {
      squares[slot] *= squares[slot];
    }
    return smallerArm >= LEAST_CARRIERS
        && Math.pow(Dense.sum(squares), 2) >= LEAST_CARRIERS * Dense.dot(squares, squares);
  }

  /** The chance that the statistic reaches a threshold, as it does on the actual treatments. */
  double pValue(
      Statistic statistic, double threshold, long[] actual, Redraw.Stream stream, Work work) {
    // The plain draws have the stream's blocks from 0 up, and the order has -1.
    List<Double> tails =
        work.map(BLOCKS, block -> tail(statistic, threshold, stream.block(-2 - block), work));
    return (ratio(actual) + tails.stream().reduce(0.0, Double::sum)) / (1 + DRAWS);
  }

  private double tail(Statistic statistic, double threshold, SplittableRandom random, Work work) {
    long[][] draws = new long[BLOCK_DRAWS][];
    long[] bits = new long[BLOCK_DRAWS * scheme.words()];
    for (int draw = 0; draw < BLOCK_DRAWS; draw++) {
      work.checkCancelled();
      draws[draw] = draw(random.nextLong());
      TableKernel.store(draws[draw], draw, bits, BLOCK_DRAWS);
    }
    double[] values =
        statistic.roughValues(new Assignments(bits, new long[BLOCK_DRAWS]), threshold);
    double tail = 0;
    for (int draw = 0; draw < BLOCK_DRAWS; draw++) {
      tail += values[draw] >= threshold ? ratio(draws[draw]) : 0;
    }
    return tail;
  }

  /** With t of r slots still to treat, the next is treated with odds of t / (r - t), tilted. */
  long[] draw(long position) {
    long[] bits = new long[scheme.words()];
    for (ShuffledCell cell : cells) {
      int left = cell.treated();
      int end = cell.end();
      for (int place = cell.first(); place < end; place++) {
        double uniform = (Hashing.word(position + place) >>> 12) * 0x1p-52;
        // Solved for t, so that no division waits for the slot before.
        double limit = uniform * (end - place) / (uniform + (1 - uniform) * odds[place]);
        int treated = (Math.min((int) limit, end - place - 1) - left) >>> 31;
        bits[order[place] >> 6] |= (long) treated << order[place];
        left -= treated;
      }
    }
    return bits;
  }

  /** An assignment's chance under the design, over its chance under the tilt. */
  double ratio(long[] bits) {
    double ratio = 1;
    for (ShuffledCell cell : cells) {
      int left = cell.treated();
      int end = cell.end();
      for (int place = cell.first(); place < end; place++) {
        int treated = (int) (bits[order[place] >> 6] >>> order[place]) & 1;
        double own = treated * odds[place] + (1 - treated);
        ratio *= (end - place - left + left * odds[place]) / ((end - place) * own);
        left -= treated;
      }
    }
    return ratio;
  }
}
