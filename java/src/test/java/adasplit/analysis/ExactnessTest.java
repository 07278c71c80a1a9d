package adasplit.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;

import adasplit.settings.BarSettings;
import adasplit.settings.SplitControl;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Checks against the enumeration of every assignment. */
class ExactnessTest {
  /** Half of so few units would leave no p-value under 1/3, and little to check. */
  static final SplitControl REVEAL_A_QUARTER =
      new SplitControl(
          0.05, 0.25, 0.01, 50, 0, SplitControl.Selection.CERTAINTY, BarSettings.DEFAULT, true);

  private static boolean[] arms(int mask, int size) {
    boolean[] treated = new boolean[size];
    IntStream.range(0, size).forEach(i -> treated[i] = (mask >> i & 1) == 1);
    return treated;
  }

  private static int sum(int[] values, int mask) {
    return IntStream.range(0, values.length).map(i -> values[i] * (mask >> i & 1)).sum();
  }

  @Property(seed = "1", tries = 300)
  void pValuesEqualBruteForceWithTiesAtAnyScale(
      @ForAll long seed, @ForAll @IntRange(min = -9, max = 9) int power, @ForAll boolean coins) {
    Random random = new Random(seed);
    int size = 4 + random.nextInt(8);
    int[] whole = random.ints(size, 0, 4).toArray();
    whole[0] = 5;
    int observed = 1 + random.nextInt((1 << size) - 2);
    double[] y =
        Arrays.stream(whole)
            .mapToDouble(value -> (value * 0.1 + 7) * Math.pow(10, power))
            .toArray();
    // Whole numbers in proportion to the centred outcomes, so that ties are exact here.
    int[] centred =
        Arrays.stream(whole).map(value -> size * value - Arrays.stream(whole).sum()).toArray();
    double tail = 0;
    double total = 0;
    for (int mask = 0; mask < 1 << size; mask++) {
      int treated = Integer.bitCount(mask);
      double chance =
          coins
              ? Math.pow(0.3, treated) * Math.pow(0.7, size - treated)
              : treated == Integer.bitCount(observed) ? 1 : 0;
      total += chance;
      tail += sum(centred, mask) >= sum(centred, observed) ? chance : 0;
    }
    Trial.Builder trial = Trial.builder(y, arms(observed, size));
    if (coins) {
      trial.bernoulli(Arrays.stream(y).map(unused -> 0.3).toArray());
    }
    assertEquals(
        tail / total,
        Analysis.run(trial.build(), Options.seeded(1).withMethod(Method.UNADJUSTED))
            .get(0)
            .pValue(),
        1e-13);
  }

  @ParameterizedTest
  @EnumSource
  void familyWiseErrorHoldsExactlyOverAllAssignments(Method method) {
    for (double effectInFirst : new double[] {0, 3}) {
      for (Multiplicity multiplicity :
          List.of(Multiplicity.FISHER, Multiplicity.SIMES, Multiplicity.GAMMA)) {
        List<Double> smallest =
            smallestNullPValues(
                Options.seeded(1)
                    .withMethod(method)
                    .withMultiplicity(multiplicity)
                    .withThreads(1)
                    .withControl(REVEAL_A_QUARTER),
                effectInFirst);
        NullDistribution distribution = new NullDistribution();
        smallest.forEach(p -> distribution.add(p, 1));
        distribution.assertValid(multiplicity.name());
      }
    }
  }

  /** Subgroups of 4, 6 and 6, each half treated: 2,400 assignments. */
  private static List<Double> smallestNullPValues(Options options, double effectInFirst) {
    Random random = new Random(1);
    int[] subgroup = IntStream.range(0, 16).map(i -> (i + 2) / 6).toArray();
    double[] x = random.doubles(16).toArray();
    double[] control =
        Arrays.stream(x).map(value -> value + Math.exp(random.nextGaussian())).toArray();
    List<Double> smallest = new ArrayList<>();
    for (int mask = 0; mask < 1 << 16; mask++) {
      if (Integer.bitCount(mask & 0xf) == 2
          && Integer.bitCount(mask & 0x3f0) == 3
          && Integer.bitCount(mask & 0xfc00) == 3) {
        boolean[] z = arms(mask, 16);
        double[] y =
            IntStream.range(0, 16)
                .mapToDouble(i -> control[i] + (z[i] && i < 4 ? effectInFirst * x[i] : 0))
                .toArray();
        List<SubgroupResult> results =
            Analysis.run(Trial.builder(y, z).covariate(x).subgroups(subgroup).build(), options);
        smallest.add(
            results.stream()
                .skip(effectInFirst == 0 ? 0 : 1)
                .mapToDouble(SubgroupResult::adjustedPValue)
                .min()
                .orElseThrow());
      }
    }
    return smallest;
  }
}
