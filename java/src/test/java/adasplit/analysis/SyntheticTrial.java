package adasplit.analysis;

import adasplit.trial.OrderedTrial;
import java.util.Random;
import java.util.stream.IntStream;

/** A trial of three subgroups under any design, whose arrays a test may change before building. */
final class SyntheticTrial {
  static final int SUBGROUPS = 3;

  enum Design {
    COMPLETE,
    BERNOULLI,
    STRATIFIED,
    PAIRED,
    CLUSTERED,
    PAIRED_CLUSTERS,
    BERNOULLI_CLUSTERS
  }

  final Design design;
  final int size;
  final double[] y;
  final double[][] x;
  final boolean[] z;
  final int[] subgroup;
  final int[] stratum;
  final int[] cluster;

  /** The size is a multiple of 24. Discrete data have many ties. */
  SyntheticTrial(Design design, int size, boolean discrete, Random random) {
    this.design = design;
    this.size = size;
    int width = design.name().contains("CLUSTER") ? 2 : 1;
    int block =
        design == Design.STRATIFIED ? 8 : design.name().startsWith("PAIRED") ? 2 * width : size;
    subgroup = IntStream.range(0, size).map(i -> i * SUBGROUPS / size).toArray();
    stratum = IntStream.range(0, size).map(i -> i / block).toArray();
    cluster = IntStream.range(0, size).map(i -> i / width).toArray();
    x = new double[2][size];
    y = new double[size];
    z = new boolean[size];
    for (int i = 0; i < size; i++) {
      x[0][i] = discrete ? random.nextInt(2) : random.nextGaussian();
      x[1][i] = random.nextInt(3);
      z[i] =
          isBernoulli()
              ? i % width == 0 ? random.nextDouble() < 0.3 : z[i - 1]
              : cluster[i] % 2 == 0;
      y[i] = x[0][i] + random.nextGaussian() + (z[i] ? 1 + x[0][i] : 0);
      y[i] = discrete ? y[i] > 1 ? 1 : 0 : y[i];
    }
  }

  private boolean isBernoulli() {
    return design.name().startsWith("BERNOULLI");
  }

  /** Draws the treatments of the chosen units again, as a test would. */
  void redraw(boolean[] chosen, Random random) {
    int[] leaders =
        IntStream.range(0, size)
            .filter(i -> chosen[i] && (i == 0 || cluster[i] != cluster[i - 1]))
            .toArray();
    for (int i : leaders) {
      int[] mates =
          IntStream.of(leaders)
              .filter(j -> subgroup[j] == subgroup[i] && stratum[j] == stratum[i])
              .toArray();
      int other = mates[random.nextInt(mates.length)];
      boolean own = z[i];
      z[i] = isBernoulli() ? random.nextDouble() < 0.3 : z[other];
      z[other] = isBernoulli() ? z[other] : own;
    }
    IntStream.range(1, size)
        .filter(i -> cluster[i] == cluster[i - 1])
        .forEach(i -> z[i] = z[i - 1]);
  }

  Trial build() {
    Trial.Builder trial =
        Trial.builder(y, z).covariate(x[0]).covariate(x[1]).subgroups(subgroup).clusters(cluster);
    return (isBernoulli()
            ? trial.bernoulli(IntStream.range(0, size).mapToDouble(i -> 0.3).toArray())
            : trial.strata(stratum))
        .build();
  }

  OrderedTrial ordered() {
    Trial trial = build();
    return OrderedTrial.of(trial.study(), trial.study().cohorts(trial.terms().get(0)).get(0), 0);
  }
}
