package adasplit.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import adasplit.numeric.Dense;
import adasplit.numeric.Hashing;
import adasplit.numeric.Indices;
import adasplit.settings.Allocation;
import adasplit.settings.BarSettings;
import adasplit.settings.SplitControl;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Where treatment helps no unit and harms all that it can, no test finds a benefit. */
class HarmTest {
  private static final int UNITS = 240;
  private static final int TRIALS = 12;
  private static final int DRAWS = 99;
  private static final double ALPHA = 0.05;
  private static final Options PLAIN = Options.seeded(1).withDraws(DRAWS).withThreads(1);
  private static final List<Case> CASES = cases();

  private enum Design {
    COMPLETE,
    BERNOULLI,
    STRATIFIED,
    PAIRED,
    CLUSTERED,
    SPANNING_CLUSTERS,
    MINIMIZATION,
    BLOCKS,
    CUSTOM;

    boolean allows(Method method) {
      return compareTo(SPANNING_CLUSTERS) < 0 || !method.needsConditioning();
    }
  }

  private enum Outcome {
    BIMODAL,
    ZERO_INFLATED,
    SKEWED,
    BINARY,
    CENSORED;

    /** It rises with the latent value. */
    double of(double latent, Random random) {
      return switch (this) {
        case BIMODAL -> latent + 6 * random.nextInt(2);
        case ZERO_INFLATED -> random.nextInt(5) < 3 ? 0 : Math.exp(latent / 2);
        case SKEWED, CENSORED -> Math.exp(latent);
        case BINARY -> latent > 0.5 ? 1 : 0;
      };
    }
  }

  private record Case(Design design, Outcome outcome, double harm, boolean overlap, Trial trial) {}

  @ParameterizedTest
  @EnumSource
  void noMethodFindsABenefit(Method method) {
    assertEquals(List.of(), excesses(PLAIN.withMethod(method), CASES));
    if (method.weightsAllAlike()) {
      assertEquals(List.of(), excesses(PLAIN.withMethod(method).withStudentized(true), CASES));
    }
  }

  @Test
  void norDoesSelectionByResidual() {
    assertEquals(List.of(), excesses(adaSplit(SplitControl.Selection.RESIDUAL, true), CASES));
  }

  @Test
  void adaSplitWithoutItsGuardDoes() {
    List<Case> bimodal = CASES.stream().filter(one -> one.outcome() == Outcome.BIMODAL).toList();
    assertFalse(excesses(adaSplit(SplitControl.Selection.CERTAINTY, false), bimodal).isEmpty());
  }

  private static Options adaSplit(SplitControl.Selection selection, boolean positiveOnly) {
    return PLAIN
        .withMethod(Method.ADASPLIT)
        .withControl(
            new SplitControl(0.05, 0.5, 0.01, 50, 0, selection, BarSettings.DEFAULT, positiveOnly));
  }

  private static List<String> excesses(Options options, List<Case> cases) {
    Rejections rejections = new Rejections();
    for (Case one : cases) {
      if (!one.design().allows(options.method())) {
        continue;
      }
      List<SubgroupResult> rows =
          Analysis.run(
              one.trial(), one.overlap() ? options.withMultiplicity(Multiplicity.UNION) : options);
      Object[] settings = {one.design(), one.outcome(), one.harm()};
      rejections.count("level", rows.get(0).pValue() <= ALPHA, settings);
      boolean any = rows.stream().anyMatch(row -> row.adjustedPValue() <= ALPHA);
      rejections.count(one.overlap() ? "unions" : "default adjustment", any, settings);
    }
    return rejections.above(ALPHA);
  }

  private static List<Case> cases() {
    List<Case> cases = new ArrayList<>();
    for (Design design : Design.values()) {
      for (Outcome outcome : Outcome.values()) {
        for (int index = 0; index < TRIALS; index++) {
          Random random = new Random(Hashing.mix(cases.size()));
          // Slight harm is nearest to the null, and clear harm misleads a selection most.
          double harm = index % 2 == 0 ? 0.1 : 2;
          boolean overlap = index % 4 < 2;
          cases.add(
              new Case(
                  design,
                  outcome,
                  harm,
                  overlap,
                  simulate(design, outcome, harm, overlap, random)));
        }
      }
    }
    return cases;
  }

  private static int[] codes(IntUnaryOperator ofUnit) {
    return IntStream.range(0, UNITS).map(ofUnit).toArray();
  }

  private static Trial simulate(
      Design design, Outcome outcome, double harm, boolean overlap, Random random) {
    int[] first = codes(i -> i < 180 ? 0 : 1);
    int[] second = codes(i -> i / 6 % 2);
    double[] x = random.doubles(UNITS, -1.5, 1.5).toArray();
    double[] y = new double[UNITS];
    boolean[] z = new boolean[UNITS];
    Trial.Builder trial = Trial.builder(y, z).covariate(x).term(first);
    randomize(design, new int[][] {first, second}, z, trial, random);
    boolean[] events = new boolean[UNITS];
    for (int i = 0; i < UNITS; i++) {
      double loss = z[i] ? harm * (1 + x[i] / 3) : 0;
      double value = outcome.of(x[i] + random.nextGaussian() - loss, random);
      double end = outcome == Outcome.CENSORED ? 4 * random.nextDouble() : value;
      events[i] = value <= end;
      y[i] = Math.min(value, end);
    }
    if (overlap) {
      trial.term(second);
    }
    return (outcome == Outcome.CENSORED ? trial.events(events) : trial).build();
  }

  /** Fills in the treatments, and tells the trial how they were drawn. */
  private static void randomize(
      Design design, int[][] factors, boolean[] z, Trial.Builder trial, Random random) {
    boolean[] drawn =
        switch (design) {
          case COMPLETE -> shuffled(UNITS, 2, random);
          case BERNOULLI -> {
            trial.bernoulli(Dense.filled(UNITS, 0.25));
            boolean[] coins = new boolean[UNITS];
            IntStream.range(0, UNITS).forEach(i -> coins[i] = random.nextInt(4) == 0);
            yield coins;
          }
          case STRATIFIED -> {
            trial.strata(codes(i -> i / 30));
            yield shuffled(30, 3, random);
          }
          case PAIRED -> {
            trial.strata(codes(i -> i / 2));
            yield shuffled(2, 2, random);
          }
          case CLUSTERED -> clustered(codes(i -> i / 6 * 2 + (i % 6 < 2 ? 0 : 1)), trial, random);
          case SPANNING_CLUSTERS -> clustered(codes(i -> i % 80), trial, random);
          case MINIMIZATION ->
              replayed(
                  new Allocation.Minimization(
                      factors, new double[] {1, 1}, 0.8, Allocation.Imbalance.RANGE),
                  trial,
                  random);
          case BLOCKS ->
              replayed(new Allocation.Blocks(new int[] {3, 6}, factors[1], 2, 1), trial, random);
          case CUSTOM -> {
            List<BitSet> listed =
                Stream.generate(() -> bits(shuffled(8, 4, random))).limit(DRAWS + 1).toList();
            yield replayed(new Allocation.Listed(UNITS, listed), trial, random);
          }
        };
    System.arraycopy(drawn, 0, z, 0, UNITS);
  }

  /** One in so many of each block is treated. */
  private static boolean[] shuffled(int block, int oneIn, Random random) {
    Integer[] order = IntStream.range(0, UNITS).boxed().toArray(Integer[]::new);
    for (int start = 0; start < UNITS; start += block) {
      Collections.shuffle(Arrays.asList(order).subList(start, start + block), random);
    }
    boolean[] treated = new boolean[UNITS];
    IntStream.range(0, UNITS).forEach(i -> treated[i] = order[i] % oneIn == 0);
    return treated;
  }

  private static boolean[] clustered(int[] clusters, Trial.Builder trial, Random random) {
    trial.clusters(clusters);
    boolean[] byCluster = shuffled(Indices.count(clusters), 2, random);
    boolean[] treated = new boolean[UNITS];
    IntStream.range(0, UNITS).forEach(i -> treated[i] = byCluster[clusters[i]]);
    return treated;
  }

  private static boolean[] replayed(Allocation allocation, Trial.Builder trial, Random random) {
    boolean[] treated = Analysis.allocate(allocation, random.nextLong());
    trial.replay(allocation, treated, Indices.upTo(UNITS));
    return treated;
  }

  private static BitSet bits(boolean[] treated) {
    BitSet bits = new BitSet();
    IntStream.range(0, UNITS).forEach(i -> bits.set(i, treated[i]));
    return bits;
  }
}
