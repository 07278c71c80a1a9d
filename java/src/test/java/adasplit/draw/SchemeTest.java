package adasplit.draw;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.apache.commons.math3.stat.inference.ChiSquareTest;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SchemeTest {
  private static final double SURPRISE = 1e-4;

  private static void draw(Scheme scheme, int draws, Consumer<BitSet> use) {
    Scheme.Drawer drawer = scheme.drawer(new SplittableRandom(1));
    long[] bits = new long[scheme.words()];
    for (int draw = 0; draw < draws; draw++) {
      drawer.draw(bits);
      use.accept(BitSet.valueOf(bits));
    }
  }

  /** A first cell of three keeps the second off the word's edge. */
  private static ShuffleScheme shuffle(int size, int treated) {
    return new ShuffleScheme(
        List.of(new ShuffleScheme.Quota(3, 1), new ShuffleScheme.Quota(size, treated)));
  }

  @ParameterizedTest
  @CsvSource({"2,1", "7,3", "9,2", "10,8", "61,1", "64,63", "70,2", "130,129"})
  void everyShuffleIsEquallyLikelyAndEnumeratedOnce(int size, int treated) {
    ShuffleScheme scheme = shuffle(size, treated);
    int ways = 3 * (int) CombinatoricsUtils.binomialCoefficient(size, treated);
    Map<BitSet, Long> counts = new HashMap<>();
    draw(scheme, 40 * ways, bits -> counts.merge(bits, 1L, Long::sum));
    Set<BitSet> enumerated = new HashSet<>();
    long[] bits = new long[scheme.words()];
    for (int index = 0; index < ways; index++) {
      scheme.enumerate(index, bits);
      enumerated.add(BitSet.valueOf(bits));
    }
    assertEquals(ways, scheme.assignments());
    assertEquals(ways, enumerated.size());
    assertEquals(enumerated, counts.keySet());
    double[] expected = new double[ways];
    Arrays.fill(expected, 40);
    assertTrue(
        new ChiSquareTest()
                .chiSquareTest(expected, counts.values().stream().mapToLong(c -> c).toArray())
            > SURPRISE);
  }

  @ParameterizedTest
  @CsvSource({"2,1", "3,1", "8,4", "12,1", "12,9"})
  void spreadBoundsTheMomentsOfEveryShuffledSum(int size, int treated) {
    ShuffleScheme scheme = new ShuffleScheme(List.of(new ShuffleScheme.Quota(size, treated)));
    Random random = new Random(1);
    long[] bits = new long[scheme.words()];
    for (int power = 0; power < 40; power++) {
      double[] weights = random.doubles(size).toArray();
      for (int slot = 0; slot < size; slot++) {
        weights[slot] = power == 0 ? slot % 2 : Math.pow(weights[slot], power);
      }
      SummaryStatistics moments = new SummaryStatistics();
      double[] sums = new double[(int) scheme.assignments()];
      for (int index = 0; index < sums.length; index++) {
        scheme.enumerate(index, bits);
        sums[index] = BitSet.valueOf(bits).stream().mapToDouble(slot -> weights[slot]).sum();
        moments.addValue(sums[index]);
      }
      for (double t : new double[] {-6, -2, -0.3, 0.3, 2, 6}) {
        double slope = t / Math.sqrt(moments.getPopulationVariance());
        double total =
            Arrays.stream(sums).map(s -> Math.exp(slope * (s - moments.getMean()))).sum();
        assertTrue(total / sums.length <= Math.exp(scheme.spread() * t * t / 2));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"40,23", "200,111", "200,88", "500,83", "1000,750", "128,64"})
  void aRunOfALargeShuffleIsHypergeometric(int size, int treated) {
    ShuffleScheme scheme = shuffle(size, treated);
    int first = scheme.slots()[3];
    int run = size / 3;
    int draws = 40_000;
    SummaryStatistics counts = new SummaryStatistics();
    draw(
        scheme,
        draws,
        bits -> {
          assertEquals(treated, bits.get(first, first + size).cardinality());
          counts.addValue(bits.get(first + size - run, first + size).cardinality());
        });
    double share = (double) treated / size;
    double variance = run * share * (1 - share) * (size - run) / (size - 1);
    assertEquals(run * share, counts.getMean(), 4 * Math.sqrt(variance / draws));
    assertEquals(variance, counts.getVariance(), 4 * variance * Math.sqrt(2.0 / draws));
  }

  @Test
  void coinsHaveTheirOwnProbabilitiesAndAreIndependent() {
    double[] kinds = {0.5, 1 / 3.0, 0.0007, 0.99, 0.625};
    double[] chances = IntStream.range(0, 150).mapToDouble(i -> kinds[i % kinds.length]).toArray();
    int draws = 100_000;
    int[] treated = new int[kinds.length];
    SummaryStatistics totals = new SummaryStatistics();
    draw(
        new CoinScheme(chances),
        draws,
        bits -> {
          bits.stream().forEach(slot -> treated[slot % kinds.length]++);
          totals.addValue(bits.cardinality());
        });
    for (int k = 0; k < kinds.length; k++) {
      double flips = 30.0 * draws;
      assertEquals(kinds[k], treated[k] / flips, 4 * Math.sqrt(kinds[k] * (1 - kinds[k]) / flips));
    }
    double variance = Arrays.stream(chances).map(p -> p * (1 - p)).sum();
    assertEquals(variance, totals.getVariance(), 4 * variance * Math.sqrt(2.0 / draws));
  }

  @Property(seed = "1", tries = 50)
  void theKernelAddsTheWeightsOfTheSetBits(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 100) int words) {
    Random random = new Random(seed);
    double[] weights = random.doubles(64 * words, -1, 1).toArray();
    long[] bits = new long[7 * words];
    long[][] assignments = new long[7][];
    for (int draw = 0; draw < 7; draw++) {
      assignments[draw] = random.longs(words).toArray();
      TableKernel.store(assignments[draw], draw, bits, 7);
    }
    double[] sums = TableKernel.sums(weights, bits, 7);
    for (int draw = 0; draw < 7; draw++) {
      BitSet treated = BitSet.valueOf(assignments[draw]);
      assertEquals(treated.stream().mapToDouble(slot -> weights[slot]).sum(), sums[draw], 1e-12);
    }
  }
}
