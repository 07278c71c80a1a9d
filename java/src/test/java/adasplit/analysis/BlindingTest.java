package adasplit.analysis;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import adasplit.borrow.BorrowedWeights;
import adasplit.learn.Residuals;
import adasplit.numeric.Basis;
import adasplit.result.Detail;
import adasplit.settings.BarSettings;
import adasplit.settings.Learner;
import adasplit.settings.SplitControl;
import adasplit.trial.OrderedTrial;
import adasplit.work.Work;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Nothing that shapes a test sees the treatments that it re-draws. */
class BlindingTest {
  private final Work work = new Work(2);

  private static Options anySettings(Method method, Random random) {
    Learner boost = new Learner.Boost(15, 2, 0.3, 3, 3, 5, Learner.Loss.AUTO);
    BarSettings bar =
        new BarSettings(
            random.nextInt(4) == 0 ? boost : new Learner.Linear(),
            random.nextInt(3) / 2.0,
            1 + random.nextInt(2),
            BarSettings.Variance.values()[random.nextInt(2)],
            random.nextBoolean());
    SplitControl control =
        new SplitControl(
            0.05,
            0.5,
            0.01,
            5,
            random.nextInt(4),
            SplitControl.Selection.values()[random.nextInt(2)],
            bar,
            true);
    return Options.seeded(1)
        .withMethod(method)
        .withDraws(20)
        .withMu(random.nextBoolean() ? boost : new Learner.Linear())
        .withControl(control);
  }

  @ParameterizedTest
  @EnumSource
  void redrawingTheTestedUnitsChangesNoFoldOrFit(SyntheticTrial.Design design) {
    Random random = new Random(1);
    for (Method method :
        new Method[] {Method.UNADJUSTED, Method.ADJUSTED, Method.RANDOM_SPLIT, Method.ADASPLIT}) {
      for (int repeat = 0; repeat < 12; repeat++) {
        SyntheticTrial trial = new SyntheticTrial(design, 144, repeat % 2 == 0, random);
        Options options = anySettings(method, random);
        Map<Detail, double[]> before = learned(trial, options);
        double[] steps = before.get(Detail.STEP);
        boolean[] tested = new boolean[trial.size];
        for (int row = 0; row < trial.size; row++) {
          tested[row] = steps == null || Double.isNaN(steps[row]);
        }
        boolean[] arms = trial.z.clone();
        trial.redraw(tested, random);
        Map<Detail, double[]> after = learned(trial, options);

        assertFalse(Arrays.equals(arms, trial.z));
        before.forEach((detail, values) -> assertArrayEquals(values, after.get(detail)));
      }
    }
  }

  private static Map<Detail, double[]> learned(SyntheticTrial trial, Options options) {
    return Analysis.findings(trial.build(), options).terms().get(0).learned().get(0).details();
  }

  @Property(seed = "1", tries = 300)
  void theNumbersOfStrataAndClustersChangeNoFoldOrFit(
      @ForAll SyntheticTrial.Design design, @ForAll Method method, @ForAll long seed) {
    Random random = new Random(seed);
    SyntheticTrial trial = new SyntheticTrial(design, 144, random.nextBoolean(), random);
    Options options = anySettings(method, random);
    Map<Detail, double[]> before = learned(trial, options);
    Arrays.setAll(trial.stratum, i -> trial.stratum[i] * 35 % 144);
    Arrays.setAll(trial.cluster, i -> trial.cluster[i] * 77 % 144);
    Map<Detail, double[]> after = learned(trial, options);

    before.forEach((detail, values) -> assertArrayEquals(values, after.get(detail), 1e-9));
  }

  @Property(seed = "1", tries = 200)
  void borrowedWeightsIgnoreTheirSubgroupAndTheSetsLaterMembers(
      @ForAll SyntheticTrial.Design design,
      @ForAll @IntRange(min = 1, max = 7) int set,
      @ForAll long seed) {
    Random random = new Random(seed);
    SyntheticTrial trial = new SyntheticTrial(design, 144, random.nextBoolean(), random);
    int first = Integer.numberOfTrailingZeros(set);
    BorrowedWeights.Weights before = borrow(trial, first, set >> (first + 1));
    boolean[] members = new boolean[trial.size];
    for (int i = 0; i < trial.size; i++) {
      members[i] = (set >> trial.subgroup[i] & 1) == 1;
    }
    trial.redraw(members, random);
    BorrowedWeights.Weights after = borrow(trial, first, set >> (first + 1));
    assertArrayEquals(before.weight(), after.weight());
    assertArrayEquals(before.mirrored(), after.mirrored());
    assertEquals(before.agreement(), after.agreement());
  }

  private BorrowedWeights.Weights borrow(SyntheticTrial synthetic, int subgroup, int later) {
    OrderedTrial trial = synthetic.ordered();
    double[] residuals = Residuals.of(trial.units(), null, new Learner.Linear(), work);
    BorrowedWeights weights =
        new BorrowedWeights(
            trial.units(), residuals, new Basis(trial.units().x(), synthetic.size, work), work);
    return weights.of(subgroup, weights.readTreatments(trial.blind()).without(subgroup, later));
  }
}
