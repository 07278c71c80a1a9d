package adasplit.multiplicity;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import adasplit.work.Work;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.apache.commons.math3.special.Gamma;
import org.junit.jupiter.api.Test;

class AdjustedPTest {
  private static double combine(double[] p, Combination combination) {
    double[] sorted = Arrays.stream(p).sorted().toArray();
    return switch (combination) {
      case FISHER ->
          1
              - new ChiSquaredDistribution(2 * p.length)
                  .cumulativeProbability(-2 * Arrays.stream(p).map(Math::log).sum());
      case SIMES ->
          IntStream.range(0, p.length)
              .mapToDouble(i -> sorted[i] * p.length / (i + 1))
              .min()
              .orElseThrow();
      case GAMMA ->
          Gamma.regularizedGammaQ(
              0.5, Arrays.stream(p).map(value -> upperQuantile(0.5 / p.length, value)).sum());
    };
  }

  /** By bisection of its logarithm, as the quantiles of a small shape are tiny. */
  private static double upperQuantile(double shape, double p) {
    double low = -700;
    double high = 7;
    for (int step = 0; step < 60; step++) {
      double middle = (low + high) / 2;
      if (p < 1 && Gamma.regularizedGammaQ(shape, Math.exp(middle)) > p) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return Math.exp(low);
  }

  @Property(seed = "1", tries = 300)
  void closedTestingEqualsTheSearchOverAllSets(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 8) int count,
      @ForAll Combination combination) {
    double[] p =
        new Random(seed).ints(count, 1, 21).mapToDouble(i -> Math.pow(i / 20.0, 3)).toArray();
    double[] expected = new double[count];
    for (int set = 1; set < 1 << count; set++) {
      int mask = set;
      int[] members = IntStream.range(0, count).filter(k -> (mask >> k & 1) == 1).toArray();
      double combined =
          combine(Arrays.stream(members).mapToDouble(k -> p[k]).toArray(), combination);
      Arrays.stream(members).forEach(k -> expected[k] = Math.max(expected[k], combined));
    }
    assertArrayEquals(expected, AdjustedP.closed(p, combination, new Work(1)), 1e-12);
    double[][] inEverySet =
        IntStream.range(0, count)
            .mapToObj(
                k -> IntStream.range(0, 1 << (count - 1 - k)).mapToDouble(set -> p[k]).toArray())
            .toArray(double[][]::new);
    assertArrayEquals(expected, AdjustedP.closedInSequence(inEverySet, combination), 1e-12);
  }

  @Test
  void holmAndBenjaminiHochbergAgreeWithR() {
    double[] p = {0.04, 0.01, 0.7, 0.03, 0.6};
    // p.adjust()
    assertArrayEquals(new double[] {0.12, 0.05, 1, 0.12, 1}, AdjustedP.holm(p), 1e-15);
    assertArrayEquals(
        new double[] {0.2 / 3, 0.05, 0.7, 0.2 / 3, 0.7}, AdjustedP.benjaminiHochberg(p), 1e-15);
  }

  @Test
  void aSetUsesEachMembersPValueForThatSet() {
    // The first subgroup has 0.01 alone, and 0.3 in the set that also holds the second.
    double[][] p = {{0.01, 0.3}, {0.04}};
    assertArrayEquals(
        new double[] {0.08, 0.08}, AdjustedP.closedInSequence(p, Combination.SIMES), 1e-15);
  }
}
