package adasplit.statistic;

import adasplit.draw.Assignments;
import adasplit.draw.Redraw;
import adasplit.draw.SlotSet;
import adasplit.draw.WeightedSum;
import adasplit.numeric.Dense;
import adasplit.numeric.Indices;
import adasplit.numeric.KeySort;
import adasplit.numeric.Ranges;
import adasplit.numeric.Ties;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * The variance of a rank sum where the arms' distributions may differ, after Brunner and Munzel
 * (2000). A unit adds its own rank, and also moves the ranks of the others, by the excess of
 * treated units below it. That excess is read from the treated counts in a few bands of ranks,
 * which keeps a draw to some weighted sums.
 *
 * @param counts by band, the excess of treated units in it
 * @param crossed by band and slot, the slot's own weight times its units above the band
 * @param crossedMeans by band, the mean of that sum over the draws
 * @param gram by two bands, the products of the slots' units above them
 */
public record RankVariances(
    Studentized.Squares own,
    List<WeightedSum> counts,
    double[][] crossed,
    double[] crossedMeans,
    double[][] gram)
    implements Studentized.Variances {
  /** A scale with no more grades than this has a band for each. */
  private static final int BANDS = 8;

  /**
   * Prepares it for a sum of ranks.
   *
   * @param ranks by unit, in any units
   * @param sums makes the same sum of other values
   */
  public static Studentized.Variances of(
      WeightedSum sum, double[] ranks, Function<double[], WeightedSum> sums, Redraw redraw) {
    Studentized.Squares own = Studentized.Squares.of(sum, sum, redraw);
    int[] bands = bands(ranks);
    int count = Indices.count(bands);
    // Two values leave the arms no way to differ but in their means.
    if (count < 3) {
      return own;
    }
    Ranges all = Ranges.whole(ranks.length);
    List<SlotSet> cells = SlotSet.of(redraw);
    List<WeightedSum> counts = new ArrayList<>();
    double[][] above = new double[count][];
    double[][] crossed = new double[count][];
    double[] crossedMeans = new double[count];
    for (int b = 0; b < count; b++) {
      int band = b;
      double[] values = new double[ranks.length];
      Arrays.setAll(values, unit -> bands[unit] == band ? 1.0 / ranks.length : 0);
      counts.add(sums.apply(all.centre(values)));
      Arrays.setAll(values, unit -> Integer.signum(bands[unit] - band) / 2.0);
      above[b] = redraw.bySlot(all.centre(values));
      crossed[b] = cross(sum.weights(), above[b], cells);
      crossedMeans[b] = Dense.dot(redraw.chances(), crossed[b]);
    }
    double[][] gram = new double[count][count];
    for (int b = 0; b < count; b++) {
      double[] first = above[b];
      Arrays.setAll(gram[b], other -> Dense.dot(first, above[other]));
    }
    return new RankVariances(own, counts, crossed, crossedMeans, gram);
  }

  private static int[] bands(double[] ranks) {
    int[] grades = new KeySort(ranks.length).thenBy(ranks).ranks();
    if (Indices.count(grades) <= BANDS) {
      return grades;
    }
    double[] quantiles = Ties.quantiles(ranks, 0, ranks.length, 0);
    return new KeySort(ranks.length).thenBy(unit -> (long) (BANDS * quantiles[unit])).ranks();
  }

  /**
   * Multiplies the weights by the second values, and leaves those ready for their own products. In
   * a stratum both are centred, and scaled to stay unbiased; a pair can only count by its total.
   */
  private static double[] cross(double[] weights, double[] above, List<SlotSet> cells) {
    double[] crossed = new double[weights.length];
    Arrays.setAll(crossed, slot -> weights[slot] * above[slot]);
    for (SlotSet cell : cells) {
      double m = cell.size();
      double centre = Dense.sum(Dense.gather(weights, cell.slots())) / m;
      double total = Dense.sum(Dense.gather(above, cell.slots()));
      for (int slot : cell.slots().length == m ? cell.slots() : new int[0]) {
        double value = m > 2 ? above[slot] - total / m : total;
        crossed[slot] = (weights[slot] - centre) * value * (m > 2 ? m / (m - 2) : 1);
        above[slot] = value * Math.sqrt(m > 2 ? m / (m - 1) : 0.5);
      }
    }
    return crossed;
  }

  @Override
  public double usual() {
    return own.usual();
  }

  @Override
  public double[] values(Assignments draws) {
    return draws.shared(this, () -> new double[][] {compute(draws)})[0];
  }

  private double[] compute(Assignments draws) {
    double[] values = own.values(draws);
    double[][] excess = new double[gram.length][];
    Arrays.setAll(excess, band -> counts.get(band).centred(draws));
    for (int band = 0; band < gram.length; band++) {
      double[] factors = Dense.scaled(-2, draws.sums(crossed[band]));
      for (int other = 0; other < gram.length; other++) {
        Dense.addScaled(factors, gram[band][other], excess[other]);
      }
      for (int draw = 0; draw < values.length; draw++) {
        values[draw] += excess[band][draw] * (factors[draw] + 2 * crossedMeans[band]);
      }
    }
    return values;
  }
}
