package adasplit.estimate;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import adasplit.outcome.Counts;
import adasplit.outcome.Grades;
import adasplit.outcome.Numbers;
import adasplit.outcome.Outcome;
import adasplit.outcome.Times;
import adasplit.result.Effect;
import adasplit.settings.Measure;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Each measure on a small synthetic trial, against a formula or a figure from R. */
class WorkedExamplesTest {
  private static final double Z = 1.959963984540054;
  private static final double[] Y = {9, 4, 7, 12, 8, 3, 5, 1, 4, 6, 2, 0};
  private static final double[] EVENTS = {1, 1, 0, 1, 0, 1, 1, 1, 1, 0, 1, 1};
  private static final double[] TIMES = {9, 4, 7, 12, 8, 3, 5, 1, 4, 11, 2, 4};

  private static double[] table(int events, int size, int controlEvents, int controlSize) {
    return Fitted.table(events, size, controlEvents, controlSize).outcome.values();
  }

  private static void assertEffect(Effect effect, double... expected) {
    double[] seen = {effect.estimate(), effect.standardError(), effect.lower(), effect.upper()};
    assertArrayEquals(expected, Arrays.copyOf(seen, expected.length), 1e-6);
  }

  private static void assertRatio(Effect effect, double ratio, double variance) {
    double margin = Math.exp(Z * Math.sqrt(variance));
    assertEffect(effect, ratio, Math.sqrt(variance), ratio / margin, ratio * margin);
  }

  @Test
  void aDifferenceIsWelchs() {
    // t.test()
    assertEffect(
        new Fitted(Numbers.of(Y), 5).effect(Measure.DIFFERENCE),
        5.0000000,
        1.5383974,
        1.3655692,
        8.6344308);
  }

  @Test
  void clustersHaveCr2Errors() {
    Fitted trial = new Fitted(Numbers.of(Y), 5);
    trial.clusters = new int[] {0, 0, 1, 2, 2, 3, 3, 3, 4, 5, 5, 6};
    // estimatr::lm_robust()
    assertEffect(trial.effect(Measure.DIFFERENCE), 5.0000000, 1.4384184);
  }

  @Test
  void strataAreWeightedByTheirSizes() {
    Fitted trial = new Fitted(Numbers.of(Y), 5);
    trial.strata = new int[] {0, 0, 0, 1, 1, 0, 0, 1, 1, 1, 1, 1};
    // estimatr::difference_in_means()
    assertEffect(trial.effect(Measure.DIFFERENCE), 5.4277778, 1.5152415);
  }

  @Test
  void pairsGiveThePairedInterval() {
    Fitted trial = new Fitted(Numbers.of(Y), 6);
    trial.strata = IntStream.range(0, 12).map(i -> i % 6).toArray();
    // t.test()
    assertEffect(trial.effect(Measure.DIFFERENCE), 4.1666667, 0.6009252, 2.6219392, 5.7113941);
  }

  @Test
  void aLoneUnitInAHeavyStratumBorrowsItsArmsVariance() {
    Fitted trial = new Fitted(Numbers.of(Y), 5);
    trial.strata = new int[] {0, 0, 0, 0, 1, 0, 0, 0, 1, 1, 1, 1};
    // The variances are 34/3 and 4 in the first stratum, and 20/3 among the second's controls.
    double first = 7.0 / 12;
    double variance =
        first * first * (34.0 / 3 / 4 + 4.0 / 3) + (1 - first) * (1 - first) * (34.0 / 3 + 5.0 / 3);
    assertEffect(trial.effect(Measure.DIFFERENCE), 5, Math.sqrt(variance));
  }

  @Test
  void ratiosOfRisksAndOddsHaveTheirTextbookErrors() {
    double[] y = table(12, 40, 30, 60);
    Fitted trial = new Fitted(Numbers.of(y), 40);
    assertRatio(trial.effect(Measure.RISK_RATIO), 0.6, 1. / 12 - 1. / 40 + 1. / 30 - 1. / 60);
    assertRatio(trial.effect(Measure.ODDS_RATIO), 12. / 28, 1. / 12 + 1. / 28 + 2. / 30);
    assertEffect(
        new Fitted(new Grades(y), 40).effect(Measure.ODDS_RATIO),
        12. / 28,
        Math.sqrt((1. / 12 + 1. / 28) * 40 / 39 + 2. / 30 * 60 / 59));
  }

  @Test
  void noEventsInEitherArmGiveWilsonsLimits() {
    double[] y = table(0, 20, 0, 30);
    Fitted trial = new Fitted(new Times(new double[50], y, null), 20);
    Arrays.fill(trial.outcome.values(), 2);
    trial.horizon = 1;
    assertEffect(
        trial.effect(Measure.DIFFERENCE), 0, 0, -Z * Z / (30 + Z * Z), Z * Z / (20 + Z * Z));
  }

  @Test
  void noEventsInOneArmGiveOneLimitByTheScoreTest() {
    Outcome counts = new Counts(table(0, 20, 8, 30), table(20, 20, 30, 30));
    Effect effect = new Fitted(counts, 20).effect(Measure.RATE_RATIO);
    assertEquals(0, effect.lower());
    assertEquals(Z * Z / 8 * 30 / 20, effect.upper(), 1e-6);
  }

  @Test
  void aRateRatioHasTheHc2Sandwich() {
    // glm() and sandwich::vcovHC()
    assertEffect(
        new Fitted(new Counts(Y, TIMES), 5).effect(Measure.RATE_RATIO), 1.4285714, 0.2094679);
  }

  @Test
  void aHazardRatioIsCoxsWithEfronsTies() {
    Fitted trial = new Fitted(new Times(TIMES, EVENTS, null), 5);
    // survival::coxph()
    assertRatio(trial.effect(Measure.HAZARD_RATIO), 0.2539972, 0.6822795);
    trial.robust = true;
    // Its dfbeta residuals, about their arm's mean.
    assertEffect(trial.effect(Measure.HAZARD_RATIO), 0.2539972, 0.7917853);
    int[] strata = {0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1};
    // With strata().
    assertRatio(
        new Fitted(new Times(TIMES, EVENTS, strata), 5).effect(Measure.HAZARD_RATIO),
        0.1419761,
        1.2169730);
  }

  @Test
  void restrictedMeansAndRisksAreKaplanAndMeiers() {
    Fitted trial = new Fitted(new Times(TIMES, EVENTS, null), 5);
    trial.horizon = 10;
    // survival::survfit(), with variances over n - 1.
    assertEffect(trial.effect(Measure.RMST), 4.2571429, 1.5877293);
    // And Greenwood's. The risks of 3/5 and 6/7 spare few, so each gets one more of each kind.
    double added = (3.0 / 4 - 2.0 / 3) / 5 + (2.0 / 7 - 1.0 / 6) / 7;
    assertEffect(trial.effect(Measure.RISK_RATIO), 0.7, Math.sqrt(0.5179324 * 0.5179324 + added));
  }

  @Test
  void winsCountEveryPairAndHaveDeLongsError() {
    // The mean of the table of pairs, and the variances of its margins.
    assertEffect(
        new Fitted(new Grades(TIMES), 5).effect(Measure.WIN_PROBABILITY), 0.8285714, 0.1290994);
  }
}
