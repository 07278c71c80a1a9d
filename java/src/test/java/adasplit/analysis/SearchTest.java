package adasplit.analysis;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import adasplit.numeric.Dense;
import adasplit.numeric.Indices;
import adasplit.numeric.KeySort;
import adasplit.settings.Candidate;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class SearchTest {
  private static final Options OPTIONS = Options.seeded(1).withDraws(999).withThreads(1);

  private static Discovery search(SyntheticTrial data) {
    Arrays.fill(data.subgroup, 0);
    List<Candidate> candidates =
        List.of(new Candidate(data.x[0], false), new Candidate(data.x[1], true));
    return Search.run(data.build(), candidates, OPTIONS);
  }

  /** Both members of a cluster get the first one's baseline, so that it can define a rule. */
  private static SyntheticTrial trial(
      SyntheticTrial.Design design, int size, boolean discrete, Random random) {
    SyntheticTrial data = new SyntheticTrial(design, size, discrete, random);
    for (int i = 1; i < size; i++) {
      for (double[] column : data.x) {
        column[i] = data.cluster[i] == data.cluster[i - 1] ? column[i - 1] : column[i];
      }
    }
    return data;
  }

  private static double pValue(Discovery found) {
    return found.findings().rows().get(0).pValue();
  }

  @ParameterizedTest
  @EnumSource
  void noHiddenTreatmentChangesTheRuleOrWhoIsRevealed(SyntheticTrial.Design design) {
    Random random = new Random(design.ordinal());
    for (int run = 0; run < 10; run++) {
      SyntheticTrial data = trial(design, 96, run % 2 == 0, random);
      Discovery found = search(data);
      boolean[] hidden = new boolean[data.size];
      IntStream.range(0, data.size).forEach(i -> hidden[i] = Double.isNaN(found.steps()[i]));
      assertTrue(Arrays.stream(found.steps()).anyMatch(step -> step == 0));
      data.redraw(hidden, random);
      Discovery again = search(data);
      assertEquals(found.rule(), again.rule());
      assertArrayEquals(found.steps(), again.steps());
    }
  }

  /** Each assignment is saved as a file sorted by arm, with its strata numbered by their arms. */
  @ParameterizedTest
  @CsvSource({"12, false", "12, true", "6, true", "4, true", "2, false", "2, true"})
  void isExactOverAllAssignmentsOfSortedFiles(int block, boolean tied) {
    int size = block == 2 ? 18 : 12;
    Random random = new Random(block);
    double[] x = random.ints(size, 0, tied ? 3 : 1000).asDoubleStream().toArray();
    double[] y = random.ints(size, 0, tied ? 3 : 1000).asDoubleStream().toArray();
    NullDistribution distribution = new NullDistribution();
    for (int mask = 0; mask < 1 << size; mask++) {
      int arms = mask;
      IntUnaryOperator pattern = stratum -> arms >> stratum * block & (1 << block) - 1;
      int[] strata = Indices.upTo(size / block);
      if (Arrays.stream(strata)
          .allMatch(s -> Integer.bitCount(pattern.applyAsInt(s)) == block / 2)) {
        int[] rows = new KeySort(size).thenBy(i -> arms >> i & 1).order();
        int[] numbers =
            new KeySort(strata.length).thenBy(pattern::applyAsInt).thenBy(s -> s).ranks();
        boolean[] z = new boolean[size];
        Arrays.fill(z, size / 2, size, true);
        Trial trial =
            Trial.builder(Dense.gather(y, rows), z)
                .covariate(Dense.gather(x, rows))
                .strata(Arrays.stream(rows).map(row -> numbers[row / block]).toArray())
                .build();
        List<Candidate> candidates = List.of(new Candidate(Dense.gather(x, rows), false));
        distribution.add(pValue(Search.run(trial, candidates, OPTIONS)), 1);
      }
    }
    distribution.assertValid("The search");
  }

  @ParameterizedTest
  @EnumSource
  void neitherNoEffectNorHarmIsStarredTooOften(SyntheticTrial.Design design) {
    Random random = new Random(design.ordinal());
    Rejections rejections = new Rejections();
    for (int run = 0; run < 180; run++) {
      boolean discrete = run % 2 == 0;
      int harmed = run % 3;
      SyntheticTrial data = trial(design, 120, discrete, random);
      for (int i = 0; i < data.size; i++) {
        boolean hurt = data.z[i] && (harmed == 2 || (harmed == 1 && data.x[0][i] > 0));
        double y = data.x[0][i] + Math.exp(random.nextGaussian()) - (hurt ? 1.5 : 0);
        data.y[i] = discrete ? y > 1 ? 1 : 0 : y;
      }
      rejections.count("level", pValue(search(data)) <= 0.1, discrete, harmed);
    }
    assertEquals(List.of(), rejections.above(0.1));
  }

  @Test
  void coarseDataAreNeverRevealedByTheirOutcomes() {
    SyntheticTrial data = trial(SyntheticTrial.Design.COMPLETE, 480, true, new Random(1));
    Discovery found = search(data);
    Map<List<Double>, Double> steps = new HashMap<>();
    for (int i = 0; i < data.size; i++) {
      steps.putIfAbsent(List.of(data.x[0][i], data.x[1][i]), found.steps()[i]);
      assertEquals(steps.get(List.of(data.x[0][i], data.x[1][i])), found.steps()[i]);
    }
    assertEquals(6, found.lots(), 0.3);
  }

  @Test
  void refusesWhatItCannotSearch() {
    SyntheticTrial data = trial(SyntheticTrial.Design.COMPLETE, 24, false, new Random(1));
    List<Candidate> one = List.of(new Candidate(data.x[0], false));
    Trial whole = Trial.builder(data.y, data.z).build();
    List<Executable> calls =
        List.of(
            () -> Search.run(data.build(), one, OPTIONS),
            () -> Search.run(whole, one, OPTIONS.withAlternative(Alternative.TWO_SIDED)),
            () -> Search.run(whole, one, OPTIONS.withNull(1)),
            () -> Search.run(whole, Collections.nCopies(101, one.get(0)), OPTIONS),
            () -> Search.run(whole, List.of(new Candidate(new double[3], false)), OPTIONS));
    calls.forEach(call -> assertThrows(IllegalArgumentException.class, call));
  }
}
