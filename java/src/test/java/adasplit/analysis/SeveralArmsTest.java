package adasplit.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import adasplit.result.Row;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SeveralArmsTest {
  private static final int[] ARMS = IntStream.range(0, 120).map(i -> i % 3).toArray();
  private static final double[] NOISE = new Random(1).doubles(ARMS.length).toArray();
  private static final Options OPTIONS = Options.report(1).withDraws(999);

  /** Synthetic, without one of the treated arms unless that is 0. */
  private static Trial trial(int without) {
    int[] rows =
        IntStream.range(0, ARMS.length).filter(i -> ARMS[i] == 0 || ARMS[i] != without).toArray();
    boolean[] treated = new boolean[rows.length];
    IntStream.range(0, rows.length).forEach(i -> treated[i] = ARMS[rows[i]] > 0);
    return Trial.builder(
            IntStream.of(rows).mapToDouble(i -> NOISE[i] + ARMS[i] / 6.0).toArray(), treated)
        .subgroups(IntStream.of(rows).map(i -> i % 2).toArray())
        .build();
  }

  @Test
  void eachArmIsATrialOfTwoWithItsAdjustedPValuesDoubled() {
    List<Findings> together = Analysis.findings(trial(0), ARMS, OPTIONS);
    for (int arm = 1; arm <= 2; arm++) {
      List<Row> alone = Analysis.findings(trial(3 - arm), OPTIONS).rows();
      for (int k = 0; k < 2; k++) {
        Row row = together.get(arm - 1).rows().get(k);
        assertEquals(alone.get(k).effect(), row.effect());
        assertEquals(alone.get(k).pValue(), row.pValue());
        assertEquals(Math.min(1, 2 * alone.get(k).adjustedPValue()), row.adjustedPValue(), 1e-12);
      }
    }
  }

  @Test
  void theFalseDiscoveryRateIsRefusedOverSharedControls() {
    Options options = OPTIONS.withMultiplicity(Multiplicity.BH);
    Refusal refusal = assertThrows(Refusal.class, () -> Analysis.findings(trial(0), ARMS, options));
    assertEquals(Refusal.Reason.BH_WITH_SEVERAL_ARMS, refusal.reason());
  }
}
