package adasplit.analysis;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import adasplit.borrow.BorrowedWeights;
import adasplit.learn.Residuals;
import adasplit.numeric.Basis;
import adasplit.numeric.Work;
import adasplit.settings.BarSettings;
import adasplit.settings.Learner;
import adasplit.settings.SplitControl;
import adasplit.trial.OrderedTrial;
import java.util.Arrays;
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
            bar);
    return Options.seeded(1)
        .withMethod(method)
        .withDraws(20)
        .withLearners(random.nextBoolean() ? boost : new Learner.Linear(), control);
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
        Report.Part before = Report.of(trial.build(), options, work).parts().get(0);
        double[] steps = before.sides().get(0).details().get(Side.Detail.STEP);
        boolean[] tested = new boolean[trial.size];
        for (int unit = 0; unit < trial.size; unit++) {
          tested[before.trial().rows()[unit]] = steps == null || Double.isNaN(steps[unit]);
        }
        trial.redraw(tested, random);
        Report.Part after = Report.of(trial.build(), options, work).parts().get(0);
        assertFalse(Arrays.equals(before.trial().treated(), after.trial().treated()));
        assertArrayEquals(before.trial().rows(), after.trial().rows());
        assertArrayEquals(before.residuals(), after.residuals());
        before
            .sides()
            .get(0)
            .details()
            .forEach(
                (detail, values) ->
                    assertArrayEquals(values, after.sides().get(0).details().get(detail)));
      }
    }
  }

  @Property(seed = "1", tries = 200)
  void borrowedWeightsIgnoreTheirSubgroupAndTheSetsLaterMembers(
      @ForAll SyntheticTrial.Design design,
      @ForAll @IntRange(min = 1, max = 7) int set,
      @ForAll long seed) {
    Random random = new Random(seed);
    SyntheticTrial trial = new SyntheticTrial(design, 144, random.nextBoolean(), random);
    int first = Integer.numberOfTrailingZeros(set);
    BorrowedWeights.Weights before = borrow(trial).of(first, set >> (first + 1));
    boolean[] members = new boolean[trial.size];
    for (int i = 0; i < trial.size; i++) {
      members[i] = (set >> trial.subgroup[i] & 1) == 1;
    }
    trial.redraw(members, random);
    BorrowedWeights.Weights after = borrow(trial).of(first, set >> (first + 1));
    assertArrayEquals(before.weight(), after.weight());
    assertArrayEquals(before.mirrored(), after.mirrored());
    assertEquals(before.agreement(), after.agreement());
  }

  private BorrowedWeights borrow(SyntheticTrial synthetic) {
    OrderedTrial trial = synthetic.build().parts().get(0);
    double[] residuals = Residuals.fit(trial.units(), new Learner.Linear(), work);
    return new BorrowedWeights(
        trial.blind(), residuals, new Basis(trial.units().x(), synthetic.size, work), work);
  }
}
