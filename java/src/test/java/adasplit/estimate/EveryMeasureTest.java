package adasplit.estimate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import adasplit.numeric.Dense;
import adasplit.outcome.Causes;
import adasplit.outcome.Counts;
import adasplit.outcome.Estimand;
import adasplit.outcome.Grades;
import adasplit.outcome.Kind;
import adasplit.outcome.Numbers;
import adasplit.outcome.Outcome;
import adasplit.outcome.Recurrences;
import adasplit.outcome.Times;
import adasplit.result.Effect;
import adasplit.result.Interaction;
import adasplit.settings.Measure;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.special.Erf;

/** What holds for every measure of every outcome, so that a new one is tested as it arrives. */
class EveryMeasureTest {
  private static final int SIZE = 600;

  /** Synthetic, with a harmful treatment at 1:2 and a prognostic covariate. */
  private static Fitted trial(Kind kind, Random random) {
    boolean[] treated = new boolean[SIZE];
    double[] x = new double[SIZE];
    double[] times = new double[SIZE];
    double[] ends = new double[SIZE];
    for (int i = 0; i < SIZE; i++) {
      treated[i] = i % 3 == 0;
      x[i] = random.nextGaussian();
      times[i] = random.nextExponential() / Math.exp(1.5 * x[i] + (treated[i] ? 0.5 : 0));
      ends[i] = 1 + 2 * random.nextDouble();
    }
    Fitted trial = new Fitted(outcome(kind, times, ends), treated);
    trial.x = new double[][] {x};
    trial.horizon = 1.5;
    return trial;
  }

  private static Outcome outcome(Kind kind, double[] times, double[] ends) {
    double[] seen =
        IntStream.range(0, SIZE).mapToDouble(i -> Math.min(times[i], ends[i])).toArray();
    double[] events =
        IntStream.range(0, SIZE).mapToDouble(i -> times[i] < ends[i] ? 1 : 0).toArray();
    double[] others =
        IntStream.range(0, SIZE).mapToDouble(i -> (1 - events[i]) * (i % 2)).toArray();
    double[] counts = Arrays.stream(times).map(time -> Math.floor(3 / (0.3 + time))).toArray();
    return switch (kind) {
      case NUMERIC -> Numbers.of(counts);
      case BINARY -> Numbers.of(events);
      case ORDINAL -> new Grades(counts);
      case COUNT -> new Counts(counts, ends);
      case SURVIVAL -> new Times(seen, events, null);
      case COMPETING -> new Causes(new Times(seen, events, null), others);
      case RECURRENT ->
          new Recurrences(
              IntStream.range(0, SIZE)
                  .mapToObj(
                      i ->
                          new Recurrences.Spell[] {
                            new Recurrences.Spell(0, seen[i], events[i] == 1),
                            new Recurrences.Spell(seen[i], seen[i] + 1, times[i] < 0.3)
                          })
                  .toArray(Recurrences.Spell[][]::new),
              null);
    };
  }

  private static void forEach(long seed, BiConsumer<Fitted, Measure> check) {
    for (Kind kind : Kind.values()) {
      for (Estimand entry : kind.estimands()) {
        check.accept(trial(kind, new Random(seed)), entry.measure());
      }
    }
  }

  /** On the scale of its scores. */
  private static double scored(Level level, Measure measure) {
    double estimate = level.estimate().effect().estimate();
    if (measure == Measure.WIN_PROBABILITY) {
      return Math.log(estimate / (1 - estimate));
    }
    return measure.isRatio() ? Math.log(estimate) : estimate;
  }

  @Property(seed = "1", tries = 5)
  void scoresCrossZeroAtTheEstimateAsFastAsTheirInformationSays(@ForAll long seed) {
    forEach(
        seed,
        (trial, measure) -> {
          trial.x = new double[0][];
          Level level = trial.level(measure);
          double effect = scored(level, measure);
          double information = level.scores(effect).totalInformation();
          double slope =
              (level.scores(effect - 1e-4).total() - level.scores(effect + 1e-4).total()) / 2e-4;
          String name = trial.outcome.kind() + " " + measure;
          assertEquals(0, level.scores(effect).total() / information, 1e-7, name);
          assertEquals(1, slope / information, 1e-3, name);
          assertEquals(effect, CommonEffect.of(List.of(level)), 1e-7, name);
        });
  }

  @Property(seed = "1", tries = 5)
  void adjustedScoresVaryAsTheEstimateDoes(@ForAll long seed) {
    forEach(
        seed,
        (trial, measure) -> {
          Level level =
              trial.level(measure == Measure.WIN_PROBABILITY ? Measure.WIN_ODDS : measure);
          UnitScores scores =
              level.scores(
                  scored(level, measure == Measure.WIN_PROBABILITY ? Measure.WIN_ODDS : measure));
          double spread = Math.sqrt(Arrays.stream(scores.scores()).map(s -> s * s).sum());
          double error = level.estimate().effect().standardError();
          String name = trial.outcome.kind() + " " + measure;
          assertEquals(1, spread / scores.totalInformation() / error, 0.1, name);
          assertEquals(0, scores.total() / spread, 0.15, name);
        });
  }

  @Property(seed = "1", tries = 5)
  void swappingTheArmsTurnsTheEffectAround(@ForAll long seed) {
    forEach(
        seed,
        (trial, measure) -> {
          Effect before = trial.effect(measure);
          for (int i = 0; i < SIZE; i++) {
            trial.treated[i] = !trial.treated[i];
          }
          Effect after = trial.effect(measure);
          double none = measure == Measure.WIN_PROBABILITY ? 1 : 0;
          double turned = measure.isRatio() ? 1 / after.upper() : none - after.upper();
          assertEquals(before.lower(), turned, 1e-7, trial.outcome.kind() + " " + measure);
        });
  }

  @Property(seed = "1", tries = 5)
  void aPrognosticCovariateNarrowsTheIntervalAndKeepsItsTarget(@ForAll long seed) {
    forEach(
        seed,
        (trial, measure) -> {
          Effect adjusted = trial.effect(measure);
          trial.x = new double[0][];
          Effect plain = trial.effect(measure);
          String name = trial.outcome.kind() + " " + measure;
          assertTrue(adjusted.standardError() < 0.92 * plain.standardError(), name);
          assertEquals(plain.estimate(), adjusted.estimate(), plain.upper() - plain.lower(), name);
        });
  }

  @Property(seed = "1", tries = 3)
  void interactionsAndTrendsComeNearWaldsFromTheEstimates(@ForAll long seed) {
    forEach(
        seed,
        (trial, measure) -> {
          trial.levels = IntStream.range(0, SIZE).map(i -> Math.min(2, i / 3 % 4)).toArray();
          // The weighted sums of 1, the step and its square, and of the effect with each.
          double[] sums = new double[6];
          List<Level> levels = trial.levels(measure);
          for (int k = 0; k < 3; k++) {
            ScaledEstimate own = levels.get(k).scaled();
            double[] terms = {1, k, k * k, own.value(), k * own.value(), own.value() * own.value()};
            Dense.addScaled(sums, Math.pow(own.error(), -2), terms);
          }
          double wald = sums[5] - sums[3] * sums[3] / sums[0];
          double slope =
              (sums[4] - sums[1] * sums[3] / sums[0])
                  / Math.sqrt(sums[2] - sums[1] * sums[1] / sums[0]);
          Interaction seen = trial.interaction(measure);
          String name = trial.outcome.kind() + " " + measure;
          assertEquals(Math.sqrt(wald), Math.sqrt(seen.statistic()), 0.2, name);
          assertEquals(Math.exp(-seen.statistic() / 2), seen.pValue(), 0.02, name);
          assertEquals(Math.abs(slope), Math.sqrt(2) * Erf.erfcInv(seen.trendPValue()), 0.2, name);
        });
  }

  @Property(seed = "1", tries = 1)
  void aScaledEstimateLeadsBackToItsInterval(@ForAll long seed) {
    forEach(
        seed,
        (trial, measure) -> {
          Effect shown = trial.effect(measure);
          ScaledEstimate scaled = trial.level(measure).scaled();
          Effect back = scaled.effect(scaled.value(), scaled.error());
          assertTrue(scaled.isKnown());
          assertEquals(shown.standardError(), back.standardError(), 1e-9);
          assertEquals(shown.lower(), back.lower(), 1e-9);
          assertEquals(shown.upper(), back.upper(), 1e-9);
        });
  }

  @Property(seed = "1", tries = 3)
  void copiesOfAUnitInItsClusterAddNothing(@ForAll long seed) {
    forEach(
        seed,
        (trial, measure) -> {
          trial.x = new double[0][];
          trial.robust = true;
          Effect once = trial.effect(measure);
          int[] rows = IntStream.range(0, 2 * SIZE).map(i -> i % SIZE).toArray();
          Fitted twice = new Fitted(trial.outcome.select(rows), new boolean[2 * SIZE]);
          IntStream.range(0, 2 * SIZE).forEach(i -> twice.treated[i] = trial.treated[rows[i]]);
          twice.clusters = rows;
          twice.horizon = trial.horizon;
          Effect copied = twice.effect(measure);
          String name = trial.outcome.kind() + " " + measure;
          assertEquals(0, (copied.estimate() - once.estimate()) / once.standardError(), 0.02, name);
          assertEquals(1, copied.standardError() / once.standardError(), 0.01, name);
        });
  }
}
