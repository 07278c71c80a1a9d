package adasplit.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Every assignment of two null subgroups, with one between them that responds strongly. */
class ScanExactnessTest {
  /** The clusters that a subgroup touches, and the units that it has in each. */
  private enum Case {
    COMPLETE(6, 1),
    STRATA(7, 1),
    CLUSTERS(6, 2),
    SPANNING_CLUSTERS(10, 1),
    UNEQUAL_COINS(4, 1),
    UNEQUAL_COINS_ON_CLUSTERS(4, 2),
    TWO_SIDED(6, 1),
    SHIFTED_NULL(6, 1),
    SURVIVAL(6, 1),
    BINARY(6, 1);

    final int clusters;
    final int width;

    Case(int clusters, int width) {
      this.clusters = clusters;
      this.width = width;
    }

    boolean flipsCoins() {
      return name().startsWith("UNEQUAL_COINS");
    }
  }

  private static final double SHIFT = 0.7;

  @ParameterizedTest
  @EnumSource
  void nullPValuesAreUniformAndTheFamilyWiseErrorHolds(Case kind) {
    Population population = new Population(kind);
    Options options =
        Options.seeded(1)
            .withMethod(Method.SCAN)
            .withThreads(1)
            .withNull(kind == Case.SHIFTED_NULL ? SHIFT : 0)
            .withAlternative(kind == Case.TWO_SIDED ? Alternative.TWO_SIDED : Alternative.GREATER);
    List<TreeMap<Double, Double>> chances =
        List.of(new TreeMap<>(), new TreeMap<>(), new TreeMap<>());
    for (int mask = 0; mask < 1 << population.free; mask++) {
      double chance = population.chance(mask);
      if (chance > 0) {
        List<SubgroupResult> rows = Analysis.run(population.trial(mask), options);
        double smallest = Math.min(rows.get(0).adjustedPValue(), rows.get(2).adjustedPValue());
        chances.get(0).merge(rows.get(0).pValue(), chance, Double::sum);
        chances.get(1).merge(rows.get(2).pValue(), chance, Double::sum);
        chances.get(2).merge(smallest, chance, Double::sum);
      }
    }
    for (TreeMap<Double, Double> distribution : chances) {
      assertTrue(distribution.firstKey() < 0.35, "it can reject: " + distribution.firstKey());
      assertValid(distribution);
    }
    // With no ties, each of a subgroup's assignments has its own p-value, the same in any company.
    if (kind == Case.COMPLETE || kind == Case.CLUSTERS || kind == Case.SHIFTED_NULL) {
      for (TreeMap<Double, Double> raw : chances.subList(0, 2)) {
        assertEquals(20, raw.size());
        raw.values().forEach(count -> assertEquals(20, count));
      }
    }
  }

  private static void assertValid(TreeMap<Double, Double> distribution) {
    double total = distribution.values().stream().mapToDouble(chance -> chance).sum();
    double below = 0;
    for (Map.Entry<Double, Double> entry : distribution.entrySet()) {
      below += entry.getValue() / total;
      assertTrue(below <= entry.getKey() + 1e-12, below + " reject at level " + entry.getKey());
    }
  }

  /** A mask has a bit for each free cluster. The others are treated in turn. */
  private static final class Population {
    final Case kind;
    final int free;
    final int[] subgroup;
    final int[] cluster;
    final double[] skewed;
    final double[] tied;
    final double[] control;

    Population(Case kind) {
      this.kind = kind;
      boolean spanning = kind == Case.SPANNING_CLUSTERS;
      int each = kind.clusters * kind.width;
      free = spanning ? kind.clusters : 2 * kind.clusters;
      int[] firstCluster = {0, spanning ? 0 : free, spanning ? 0 : kind.clusters};
      subgroup = IntStream.range(0, 3 * each).map(i -> i / each).toArray();
      cluster =
          IntStream.range(0, 3 * each)
              .map(i -> firstCluster[i / each] + i % each / kind.width)
              .toArray();
      Random random = new Random(1);
      skewed = random.doubles(3 * each).map(u -> -Math.log(u)).toArray();
      tied = random.ints(3 * each, 0, 3).asDoubleStream().toArray();
      control = random.doubles(3 * each).map(u -> Math.pow(u, -0.5)).toArray();
    }

    private int stratum(int of) {
      return kind == Case.STRATA && of % kind.clusters > 3 ? 1 : 0;
    }

    private double probability(int of) {
      return 0.2 + 0.15 * (of % kind.clusters);
    }

    private boolean inTurn(int of) {
      return of % kind.clusters % 2 == 1;
    }

    /** Up to a factor. */
    double chance(int mask) {
      double coins = 1;
      int[] excess = new int[4];
      for (int c = 0; c < free; c++) {
        int arm = mask >> c & 1;
        coins *= arm == 1 ? probability(c) : 1 - probability(c);
        excess[2 * (c / kind.clusters) + stratum(c)] += arm - (inTurn(c) ? 1 : 0);
      }
      return kind.flipsCoins() ? coins : IntStream.of(excess).allMatch(e -> e == 0) ? 1 : 0;
    }

    Trial trial(int mask) {
      int size = cluster.length;
      boolean[] z = new boolean[size];
      boolean[] events = new boolean[size];
      double[] y = new double[size];
      for (int i = 0; i < size; i++) {
        z[i] = cluster[i] < free ? (mask >> cluster[i] & 1) == 1 : inTurn(cluster[i]);
        double effect = subgroup[i] == 1 ? 5 * skewed[i] : kind == Case.SHIFTED_NULL ? SHIFT : 0;
        y[i] = control[i] + (z[i] ? effect : 0);
        y[i] = kind == Case.BINARY ? y[i] > 1.5 ? 1 : 0 : y[i];
        events[i] = i % 4 != 0;
      }
      Trial.Builder trial =
          Trial.builder(y, z).covariate(skewed).covariate(tied).subgroups(subgroup);
      trial.clusters(cluster);
      if (kind.flipsCoins()) {
        trial.bernoulli(IntStream.of(cluster).mapToDouble(this::probability).toArray());
      } else {
        trial.strata(IntStream.of(cluster).map(this::stratum).toArray());
      }
      return (kind == Case.SURVIVAL ? trial.events(events) : trial).build();
    }
  }
}
