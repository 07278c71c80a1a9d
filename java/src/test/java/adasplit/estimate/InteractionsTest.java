package adasplit.estimate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import adasplit.outcome.Numbers;
import adasplit.result.Effect;
import adasplit.result.Interaction;
import adasplit.settings.Measure;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class InteractionsTest {
  /** Two levels, of which the first has so many units, in a trial that alternates the arms. */
  private static Fitted trial(double[] y, int first) {
    Fitted trial = new Fitted(Numbers.of(y), 0);
    IntStream.range(0, y.length).forEach(i -> trial.treated[i] = i % 2 == 0);
    trial.levels = IntStream.range(0, y.length).map(i -> i < first ? 0 : 1).toArray();
    return trial;
  }

  @Test
  void aContrastAddsTheVariancesOfItsLevels() {
    double[] y = new Random(1).doubles(400).map(u -> u < 0.4 ? 1 : 0).toArray();
    for (Measure measure : List.of(Measure.DIFFERENCE, Measure.ODDS_RATIO)) {
      Fitted trial = trial(y, 150);
      List<ScaledEstimate> own = trial.levels(measure).stream().map(Level::scaled).toList();
      double gap = own.get(1).value() - own.get(0).value();
      double error = Math.hypot(own.get(0).error(), own.get(1).error());
      Effect expected = own.get(1).effect(gap, error);
      Interaction seen = trial.interaction(measure);
      assertEquals(expected.estimate(), seen.contrast().estimate(), 1e-12);
      assertEquals(expected.lower(), seen.contrast().lower(), 1e-3);
      assertEquals(expected.upper(), seen.contrast().upper(), 1e-3);
      assertEquals(Math.abs(gap) / error, Math.sqrt(seen.statistic()), 0.03);
      assertTrue(Double.isNaN(seen.trendPValue()));
    }
  }

  @Test
  void clustersThatSpanBothLevelsAreJudgedByTheirDifferences() {
    Random random = new Random(1);
    double[] shared = random.doubles(200, 0, 5).toArray();
    double[] gaps =
        IntStream.range(0, 200).mapToDouble(i -> random.nextGaussian() + i % 2 / 4.0).toArray();
    double[] y =
        IntStream.range(0, 400)
            .mapToDouble(i -> shared[i % 200] + i / 200 * gaps[i % 200])
            .toArray();
    Fitted trial = trial(y, 200);
    trial.clusters = IntStream.range(0, 400).map(i -> i % 200).toArray();
    Effect expected = trial(gaps, 200).effect(Measure.DIFFERENCE);
    Interaction seen = trial.interaction(Measure.DIFFERENCE);
    assertEquals(expected.estimate(), seen.contrast().estimate(), 1e-12);
    assertEquals(expected.standardError(), seen.contrast().standardError(), 1e-9);
    assertEquals(expected.lower(), seen.contrast().lower(), 1e-3);
    assertEquals(
        -expected.estimate() / expected.standardError(), Math.sqrt(seen.statistic()), 0.05);
  }

  @Test
  void aSparseContrastTakesTheLimitsThatFaceEachOther() {
    Fitted trial =
        trial(IntStream.range(0, 120).mapToDouble(i -> i % 14 == 1 ? 1 : 0).toArray(), 50);
    List<Effect> own =
        trial.levels(Measure.DIFFERENCE).stream().map(l -> l.estimate().effect()).toList();
    Effect first = own.get(0);
    Effect second = own.get(1);
    Effect seen = trial.interaction(Measure.DIFFERENCE).contrast();
    double gap = second.estimate() - first.estimate();
    assertEquals(
        gap - Math.hypot(second.estimate() - second.lower(), first.upper() - first.estimate()),
        seen.lower(),
        1e-12);
    assertEquals(
        gap + Math.hypot(second.upper() - second.estimate(), first.estimate() - first.lower()),
        seen.upper(),
        1e-12);
  }

  @Test
  void aLevelWithNoEventsTakesNoPartInARatio() {
    Fitted trial =
        trial(IntStream.range(0, 80).mapToDouble(i -> i > 40 && i % 3 == 0 ? 1 : 0).toArray(), 40);
    Interaction seen = trial.interaction(Measure.RISK_RATIO);
    assertEquals(List.of(false, true), seen.compared());
    assertTrue(Double.isNaN(seen.pValue()));
  }

  @Test
  void holdsItsLevelInFewMatchedSetsOfUnequalClusters() {
    Random random = new Random(1);
    int trials = 2000;
    int rejected = 0;
    for (int i = 0; i < trials; i++) {
      // Four levels of six pairs, whose outcomes are mostly their pair's.
      int[] clusters =
          IntStream.range(0, 48)
              .flatMap(c -> IntStream.range(0, 1 + random.nextInt(6)).map(unit -> c))
              .toArray();
      double[] shared = random.doubles(24, 0, 10).toArray();
      double[] y =
          Arrays.stream(clusters).mapToDouble(c -> shared[c / 2] + random.nextGaussian()).toArray();
      Fitted trial = new Fitted(Numbers.of(y), 0);
      IntStream.range(0, y.length).forEach(unit -> trial.treated[unit] = clusters[unit] % 2 == 0);
      trial.clusters = clusters;
      trial.strata = Arrays.stream(clusters).map(c -> c / 2).toArray();
      trial.levels = Arrays.stream(clusters).map(c -> c / 12).toArray();
      rejected += trial.interaction(Measure.DIFFERENCE).pValue() <= 0.05 ? 1 : 0;
    }
    assertTrue(rejected < 0.06 * trials, "It rejected " + rejected);
  }

  @Test
  void holdsItsLevelBesideASmallLevelWithUnequalArmsAndSpreads() {
    Random random = new Random(1);
    int trials = 3000;
    int rejected = 0;
    for (int i = 0; i < trials; i++) {
      double[] y = new double[72];
      Arrays.setAll(
          y, unit -> unit % 3 == 0 ? 1 + 2 * random.nextGaussian() : random.nextGaussian());
      Fitted trial = trial(y, 18);
      IntStream.range(0, y.length).forEach(unit -> trial.treated[unit] = unit % 3 == 0);
      rejected += trial.interaction(Measure.DIFFERENCE).pValue() <= 0.05 ? 1 : 0;
    }
    assertEquals(0.05, (double) rejected / trials, 0.02);
  }
}
