package adasplit.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;

import adasplit.numeric.Hashing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Seeded simulations of the level and the family-wise error of every method and design. */
class LevelTest {
  private static final int TRIALS = 150;
  private static final double ALPHA = 0.1;

  /** Every design: its clusters' size, its blocks' size in sets, and whether it flips coins. */
  private enum Design {
    COMPLETE(1, 0, false),
    BERNOULLI(1, 0, true),
    STRATIFIED(1, 4, false),
    MATCHED(1, 1, false),
    CLUSTERED(3, 0, false),
    MATCHED_CLUSTERS(2, 1, false),
    BERNOULLI_CLUSTERS(3, 0, true);

    final int width;
    final int sets;
    final boolean coins;

    Design(int width, int sets, boolean coins) {
      this.width = width;
      this.sets = sets;
      this.coins = coins;
    }
  }

  private enum Outcome {
    SKEWED,
    BINARY,
    SURVIVAL
  }

  @ParameterizedTest
  @EnumSource
  void errorRatesHold(Method method) {
    Rejections rejections = new Rejections();
    for (Design design : Design.values()) {
      for (int controls : new int[] {1, 5}) {
        String arms = "1:" + controls;
        for (Outcome outcome : Outcome.values()) {
          for (List<SubgroupResult> nulls : nullResults(method, design, controls, outcome)) {
            boolean any = nulls.stream().anyMatch(row -> row.adjustedPValue() <= ALPHA);
            rejections.count("family-wise error", any, design, arms, outcome);
            for (SubgroupResult row : nulls) {
              rejections.count("level", row.pValue() <= ALPHA, design, arms, outcome);
            }
          }
        }
      }
    }
    assertEquals(List.of(), rejections.above(ALPHA));
    assertEquals(List.of(), rejections.never("level"), "a test that never rejects would pass");
  }

  /** In every other trial the first subgroup has a large effect, and does not count. */
  private static List<List<SubgroupResult>> nullResults(
      Method method, Design design, int controls, Outcome outcome) {
    return IntStream.range(0, TRIALS)
        .parallel()
        .mapToObj(
            index -> {
              long seed =
                  Hashing.mix(
                      Hashing.mix(index, design.ordinal()), 3L * controls + outcome.ordinal());
              int affected = index % 2;
              Trial trial = simulate(design, controls, outcome, affected, new Random(seed));
              Options options =
                  Options.seeded(seed).withMethod(method).withDraws(99).withThreads(1);
              return Analysis.run(
                      trial, outcome == Outcome.SURVIVAL ? options.withHorizon(1) : options)
                  .subList(affected, 3);
            })
        .toList();
  }

  /** The covariates are discrete, the rows sorted by arm and the clusters numbered by arm. */
  private static Trial simulate(
      Design design, int controls, Outcome outcome, int affected, Random random) {
    int clusters = 144;
    int block = design.sets == 0 ? clusters : design.sets * (1 + controls);
    List<Boolean> arms = new ArrayList<>();
    for (int c = 0; c < clusters; c++) {
      arms.add(design.coins ? random.nextInt(1 + controls) == 0 : c % (1 + controls) == 0);
    }
    IntStream.range(0, clusters / block)
        .forEach(b -> Collections.shuffle(arms.subList(b * block, (b + 1) * block), random));
    int[] byArm =
        IntStream.range(0, clusters)
            .boxed()
            .sorted(Comparator.comparing(c -> !arms.get(c)))
            .mapToInt(c -> c)
            .toArray();
    double[] shared = random.doubles(clusters).toArray();
    int n = clusters * design.width;
    int[] origin = IntStream.range(0, n).map(i -> byArm[i / design.width]).toArray();
    int[] subgroup = Arrays.stream(origin).map(c -> c * 3 / clusters).toArray();
    double[] x = random.ints(n, 0, 2).asDoubleStream().toArray();
    double[] y = new double[n];
    boolean[] z = new boolean[n];
    boolean[] events = new boolean[n];
    for (int i = 0; i < n; i++) {
      z[i] = arms.get(origin[i]);
      double latent =
          x[i] / 2
              + 2 * shared[origin[i]]
              + random.nextGaussian()
              + (z[i] && subgroup[i] < affected ? 2 + 2 * x[i] : 0);
      y[i] = outcome == Outcome.BINARY ? latent > 1.5 ? 1 : 0 : Math.exp(latent);
      events[i] = random.nextInt(4) > 0;
    }
    Trial.Builder trial = Trial.builder(y, z).covariate(x).subgroups(subgroup);
    if (design.width > 1) {
      trial.clusters(IntStream.range(0, n).map(i -> i / design.width).toArray());
    }
    if (outcome == Outcome.SURVIVAL) {
      trial.events(events);
    }
    return (design.coins
            ? trial.bernoulli(Arrays.stream(y).map(unused -> 1.0 / (1 + controls)).toArray())
            : trial.strata(Arrays.stream(origin).map(c -> c / block).toArray()))
        .build();
  }
}
