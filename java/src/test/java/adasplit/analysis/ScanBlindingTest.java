package adasplit.analysis;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import adasplit.learn.Residuals;
import adasplit.scan.FeatureLedger;
import adasplit.scan.Priors;
import adasplit.scan.Shapes;
import adasplit.settings.Learner;
import adasplit.trial.OrderedTrial;
import adasplit.work.Work;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A subgroup's priors come from the permitted subgroups, and from no others. */
class ScanBlindingTest {
  private final Work work = new Work(1);

  /** Draws the treatments of a set of subgroups again. */
  private static void redraw(SyntheticTrial trial, int set, Random random) {
    boolean[] members = new boolean[trial.size];
    for (int i = 0; i < trial.size; i++) {
      members[i] = (set >> trial.subgroup[i] & 1) == 1;
    }
    trial.redraw(members, random);
  }

  private double[] priorsOfFirstMember(SyntheticTrial synthetic, int set) {
    int first = Integer.numberOfTrailingZeros(set);
    OrderedTrial trial = synthetic.ordered();
    double[] residuals = Residuals.of(trial.units(), null, new Learner.Linear(), work);
    Shapes shapes = new Shapes(trial.units(), new int[] {0, 1}, work);
    FeatureLedger ledger = new FeatureLedger(shapes, trial.blind(), residuals, work);
    return Priors.updated(shapes, ledger.without(first, set >> (first + 1)), 0);
  }

  @ParameterizedTest
  @EnumSource
  void priorsMoveOnlyWithTreatmentsOutsideTheSet(SyntheticTrial.Design design) {
    Random random = new Random(1);
    for (int set = 1; set < 8; set++) {
      for (boolean discrete : new boolean[] {false, true}) {
        SyntheticTrial trial = new SyntheticTrial(design, 144, discrete, random);
        double[] before = priorsOfFirstMember(trial, set);
        assertEquals(1, Arrays.stream(before).sum(), 1e-12);
        redraw(trial, set, random);
        assertArrayEquals(before, priorsOfFirstMember(trial, set));
        redraw(trial, ~set, random);
        assertEquals(set == 7, Arrays.equals(before, priorsOfFirstMember(trial, set)));
      }
    }
  }

  /** The draws are the same, so any change to the statistic would show here. */
  @ParameterizedTest
  @EnumSource
  void theReferenceDistributionIgnoresTheSubgroupsOwnTreatments(SyntheticTrial.Design design) {
    Random random = new Random(1);
    for (int k = 0; k < SyntheticTrial.SUBGROUPS; k++) {
      SyntheticTrial trial = new SyntheticTrial(design, 144, false, random);
      double[] before = reference(trial, k);
      redraw(trial, 1 << k, random);
      assertArrayEquals(before, reference(trial, k));
      redraw(trial, ~(1 << k), random);
      assertFalse(Arrays.equals(before, reference(trial, k)));
    }
  }

  private static double[] reference(SyntheticTrial trial, int subgroup) {
    Options options = Options.seeded(1).withMethod(Method.SCAN).withDraws(500).withThreads(1);
    var row = Analysis.findings(trial.build(), options).rows().get(subgroup);
    return row.tests().get(0).reference().shares();
  }
}
