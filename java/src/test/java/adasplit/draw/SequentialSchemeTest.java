package adasplit.draw;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import adasplit.settings.Allocation;
import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.inference.ChiSquareTest;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Compares the schemes with a walk of each algorithm's tree. A sequence is the bits of an int. */
class SequentialSchemeTest {
  private static final int ARRIVALS = 12;
  private static final int DRAWS = 400_000;
  private static final double SURPRISE = 1e-4;

  @ParameterizedTest
  @CsvSource({"0.8,RANGE,1", "0.7,VARIANCE,1", "0.9,RANGE,2", "1,VARIANCE,3", "0.5,RANGE,1"})
  void minimizationFollowsItsTree(double prob, Allocation.Imbalance imbalance, int firstWeight) {
    Random random = new Random(1);
    int[][] factors = new int[3][];
    Arrays.setAll(factors, f -> random.ints(ARRIVALS, 0, 2 + f).toArray());
    int[] weights = {firstWeight, 1, 1};
    int power = imbalance == Allocation.Imbalance.RANGE ? 1 : 2;
    // Tenths, whose sums round, must tie where the whole numbers do.
    double[] tenths = Arrays.stream(weights).mapToDouble(weight -> weight * 0.1).toArray();
    assertFollows(
        new MinimizationScheme(new Allocation.Minimization(factors, tenths, prob, imbalance)),
        sequence -> {
          double chance = 1;
          for (int i = 0; i < ARRIVALS; i++) {
            double own = imbalance(factors, weights, power, sequence, i);
            double other = imbalance(factors, weights, power, sequence ^ (1 << i), i);
            chance *= own == other ? 0.5 : own < other ? prob : 1 - prob;
          }
          return chance;
        });
  }

  /** In the levels of an arrival, once it is assigned. */
  private static double imbalance(
      int[][] factors, int[] weights, int power, int sequence, int last) {
    double total = 0;
    for (int f = 0; f < factors.length; f++) {
      int lead = 0;
      for (int i = 0; i <= last; i++) {
        lead += factors[f][i] == factors[f][last] ? 2 * ((sequence >> i) & 1) - 1 : 0;
      }
      total += weights[f] * Math.pow(Math.abs(lead), power);
    }
    return total;
  }

  @ParameterizedTest
  @CsvSource({"4,4,1,1", "2,6,1,1", "4,6,1,2", "3,6,2,2", "4,16,3,3"})
  void blocksFollowTheirTree(int small, int large, int treated, int strataCount) {
    int[] sizes = {small, large};
    int[] strata = new Random(1).ints(ARRIVALS, 0, strataCount).toArray();
    assertFollows(
        new BlockScheme(new Allocation.Blocks(sizes, strata, treated, 1)),
        sequence -> {
          double chance = 1;
          for (int stratum = 0; stratum < strataCount; stratum++) {
            int code = stratum;
            int[] arms =
                IntStream.range(0, ARRIVALS)
                    .filter(i -> strata[i] == code)
                    .map(i -> (sequence >> i) & 1)
                    .toArray();
            chance *= new Urns(arms, sizes, treated).chance(0, 0, 0);
          }
          return chance;
        });
  }

  private static final class Urns {
    private final int[] arms;
    private final int[] sizes;
    private final int treated;

    Urns(int[] arms, int[] sizes, int treated) {
      this.arms = arms;
      this.sizes = sizes;
      this.treated = treated;
    }

    /** Of the arms from the next on, with so many of each left in the open block. */
    double chance(int next, int ones, int zeros) {
      if (next == arms.length) {
        return 1;
      }
      if (ones + zeros == 0) {
        return Arrays.stream(sizes)
            .map(size -> size / (treated + 1))
            .mapToDouble(controls -> chance(next, treated * controls, controls) / sizes.length)
            .sum();
      }
      int arm = arms[next];
      double own = arm == 1 ? ones : zeros;
      return own == 0 ? 0 : own / (ones + zeros) * chance(next + 1, ones - arm, zeros - 1 + arm);
    }
  }

  private static void assertFollows(SequentialScheme scheme, IntToDoubleFunction tree) {
    long[] counts = new long[1 << ARRIVALS];
    long[] bits = new long[1];
    Scheme.Drawer drawer = scheme.drawer(new SplittableRandom(1));
    for (int draw = 0; draw < DRAWS; draw++) {
      drawer.draw(bits);
      counts[(int) bits[0]]++;
    }
    // Rare sequences share the first bin, since the test needs several draws in each.
    double[] expected = new double[counts.length + 1];
    long[] observed = new long[expected.length];
    int bins = 1;
    for (int sequence = 0; sequence < counts.length; sequence++) {
      double chance = tree.applyAsDouble(sequence);
      assertEquals(chance, Math.scalb((double) scheme.enumerate(sequence, bits), -62), 1e-14);
      assertTrue(chance > 0 || counts[sequence] == 0);
      int bin = chance * DRAWS < 10 ? 0 : bins++;
      expected[bin] += chance * DRAWS;
      observed[bin] += counts[sequence];
    }
    int first = expected[0] > 0 ? 0 : 1;
    assertTrue(
        new ChiSquareTest()
                .chiSquareTest(
                    Arrays.copyOfRange(expected, first, bins),
                    Arrays.copyOfRange(observed, first, bins))
            > SURPRISE);
  }
}
