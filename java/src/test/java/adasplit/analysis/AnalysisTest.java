package adasplit.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class AnalysisTest {
  private static final double[] Y = {5, 6, 7, 1, 2, 3};
  private static final boolean[] Z = {true, true, true, false, false, false};

  private static List<Double> pValues(SyntheticTrial trial, Options options) {
    return Analysis.run(trial.build(), options).stream()
        .map(SubgroupResult::adjustedPValue)
        .toList();
  }

  @Test
  void theMostExtremeOfTwentyAssignments() {
    SubgroupResult result = Analysis.run(Trial.builder(Y, Z).build(), Options.seeded(1)).get(0);
    assertEquals(0.05, result.pValue());
    assertEquals(4, result.estimate());
    assertEquals(Math.sqrt(2 / 3.0), result.standardError(), 1e-15);
    assertEquals(24, result.statistic());
  }

  @ParameterizedTest
  @EnumSource
  void theThreadCountChangesNoDigit(Method method) {
    Trial trial =
        new SyntheticTrial(SyntheticTrial.Design.COMPLETE, 24_000, false, new Random(1)).build();
    Options options =
        Options.seeded(1).withMethod(method).withDraws(5000).withAlternative(Alternative.TWO_SIDED);
    assertEquals(
        Analysis.run(trial, options.withThreads(1)), Analysis.run(trial, options.withThreads(5)));
  }

  @Property(seed = "1", tries = 300)
  void unitsOfMeasureChangeNoPValue(
      @ForAll SyntheticTrial.Design design,
      @ForAll Method method,
      @ForAll boolean discrete,
      @ForAll long seed) {
    SyntheticTrial trial = new SyntheticTrial(design, 96, discrete, new Random(seed));
    Options options = Options.seeded(1).withMethod(method).withDraws(500);
    List<Double> before = pValues(trial, options);
    Arrays.setAll(trial.y, i -> (trial.y[i] * 1.8 + 32) * 1e-9);
    Arrays.setAll(trial.x[0], i -> trial.x[0][i] * 2.54e9 - 17);
    Arrays.setAll(trial.x[1], i -> trial.x[1][i] / 7 + 100);
    assertEquals(before, pValues(trial, options));
  }

  @Test
  void subgroupsAndSeedsHaveTheirOwnDraws() {
    double[] y = new double[200];
    boolean[] z = new boolean[200];
    int[] twins = new int[200];
    for (int i = 0; i < 200; i++) {
      y[i] = Math.sin(i % 100);
      z[i] = i % 2 == 0;
      twins[i] = i / 100;
    }
    Trial trial = Trial.builder(y, z).subgroups(twins).build();
    List<SubgroupResult> results = Analysis.run(trial, Options.seeded(1));
    assertEquals(results.get(0).statistic(), results.get(1).statistic(), 1e-12);
    assertNotEquals(results.get(0).pValue(), results.get(1).pValue());
    assertNotEquals(results, Analysis.run(trial, Options.seeded(2)));
  }

  @Test
  void whatHasNoGuaranteeIsRefused() {
    Trial spanning =
        Trial.builder(Y, Z)
            .clusters(new int[] {0, 0, 1, 2, 2, 3})
            .subgroups(new int[] {0, 1, 0, 1, 0, 1})
            .build();
    Options options = Options.seeded(1);
    assertEquals(2, Analysis.run(spanning, options).size());
    assertThrows(
        IllegalArgumentException.class,
        () -> Analysis.run(spanning, options.withMethod(Method.ADASPLIT)));
    assertThrows(
        IllegalArgumentException.class,
        () -> Analysis.run(spanning, options.withMultiplicity(Multiplicity.FISHER)));
    assertThrows(
        IllegalArgumentException.class,
        () ->
            Analysis.run(
                Trial.builder(Y, Z).build(),
                options.withMethod(Method.BORROW).withMultiplicity(Multiplicity.BH)));
    assertThrows(
        IllegalArgumentException.class, () -> Trial.builder(Y, Z).clusters(new int[6]).build());
    assertThrows(
        IllegalArgumentException.class,
        () -> Analysis.run(Trial.builder(Y, Z).build(), options.withHorizon(1)));
  }
}
