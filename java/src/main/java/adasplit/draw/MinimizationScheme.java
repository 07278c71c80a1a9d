package adasplit.draw;

import adasplit.numeric.Dense;
import adasplit.numeric.Hashing;
import adasplit.numeric.Indices;
import adasplit.settings.Allocation;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Replays minimization, in whole numbers and without branches, which would be mispredicted. */
public final class MinimizationScheme extends SequentialScheme {
  private static final double TOTAL_WEIGHT = 1L << 38;

  /** A score this small is a tie that the rounding of the weights has broken. */
  private static final long TIE = 1L << 10;

  private final int arrivals;
  private final int factors;
  private final int levels;

  /** Arrival by arrival, each factor's place among all levels. */
  private final int[] places;

  private final long[] weights;
  private final boolean byRange;

  /** The chance of treatment where the treated lag, are level, and lead. */
  private final double[] odds;

  public MinimizationScheme(Allocation.Minimization design) {
    super(design.arrivals(), 0.5);
    arrivals = design.arrivals();
    factors = design.factors().length;
    places = new int[Math.multiplyExact(arrivals, factors)];
    weights = new long[factors];
    int first = 0;
    for (int f = 0; f < factors; f++) {
      for (int i = 0; i < arrivals; i++) {
        places[i * factors + f] = first + design.factors()[f][i];
      }
      first += Indices.count(design.factors()[f]);
      weights[f] = Math.round(design.weights()[f] / Dense.sum(design.weights()) * TOTAL_WEIGHT);
    }
    levels = first;
    byRange = design.imbalance() == Allocation.Imbalance.RANGE;
    odds = new double[] {design.probability(), 0.5, 1 - design.probability()};
  }

  /**
   * 0 if treating this arrival leaves less imbalance, 2 if more, and 1 for a tie. With a lead d in
   * its level, |d + 1| - |d - 1| is 2 sign(d), and (d + 1)^2 - (d - 1)^2 is 4d.
   */
  private int standing(int[] leads, int arrival) {
    long score = 0;
    for (int f = 0; f < factors; f++) {
      int lead = leads[places[arrival * factors + f]];
      score += weights[f] * (byRange ? Integer.signum(lead) : lead);
    }
    return 1 + (int) ((TIE - score) >>> 63) - (int) ((score + TIE) >>> 63);
  }

  private void assign(int[] leads, int arrival, int treated) {
    for (int f = 0; f < factors; f++) {
      leads[places[arrival * factors + f]] += 2 * treated - 1;
    }
  }

  @Override
  public Drawer drawer(SplittableRandom random) {
    long[] thresholds = new long[odds.length];
    Arrays.setAll(thresholds, standing -> (long) Math.scalb(odds[standing], 62));
    int[] leads = new int[levels];
    return bits -> {
      Arrays.fill(leads, 0);
      long position = random.nextLong();
      for (int first = 0; first < arrivals; first += 64) {
        bits[first / 64] = drawWord(leads, thresholds, position, first);
      }
    };
  }

  private long drawWord(int[] leads, long[] thresholds, long position, int first) {
    long word = 0;
    for (int i = first; i < Math.min(arrivals, first + 64); i++) {
      long treated = ((Hashing.word(position + i) >>> 2) - thresholds[standing(leads, i)]) >>> 63;
      word |= treated << i;
      assign(leads, i, (int) treated);
    }
    return word;
  }

  @Override
  public double logChance(long[] bits, int count) {
    int[] leads = new int[levels];
    int[] steps = new int[odds.length];
    for (int i = 0; i < count; i++) {
      int standing = standing(leads, i);
      steps[bit(bits, i) == 1 ? standing : 2 - standing]++;
      assign(leads, i, bit(bits, i));
    }
    double sum = 0;
    for (int kind = 0; kind < odds.length; kind++) {
      sum += steps[kind] == 0 ? 0 : steps[kind] * Math.log(odds[kind]);
    }
    return sum;
  }
}
