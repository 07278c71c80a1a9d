package adasplit.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;

import adasplit.draw.RandomizationTests;
import adasplit.method.Fitting;
import adasplit.method.Scoring;
import adasplit.method.Testing;
import adasplit.method.UnionTests;
import adasplit.numeric.Dense;
import adasplit.numeric.Indices;
import adasplit.settings.Allocation;
import adasplit.settings.Learner;
import adasplit.work.Work;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The family-wise error of the closure by unions, over every assignment of a small trial. */
class UnionExactnessTest {
  private static final int CLUSTERS = 10;

  /** By cluster. The last term lacks two, and the first two clusters are in rows 0, 2 and 4. */
  private static final int[][] TERMS = {
    {0, 0, 0, 1, 1, 1, 1, 1, 1, 1}, {0, 0, 1, 1, 1, 1, 1, 1, 1, 0}, {0, 0, 1, -1, 1, 1, 1, -1, 1, 1}
  };

  private static final int[] NULL_ROWS = {1, 3, 5};
  private static final int[] HALVES =
      IntStream.range(0, 1 << CLUSTERS).filter(mask -> Integer.bitCount(mask) == 5).toArray();
  private static final Options UNION =
      Options.seeded(1)
          .withMultiplicity(Multiplicity.UNION)
          .withThreads(1)
          .withControl(ExactnessTest.REVEAL_A_QUARTER);

  private enum Variant {
    PLAIN,
    TWO_SIDED,
    STUDENTIZED,
    RANKED,
    SHIFTED,
    SURVIVAL,
    STRATIFIED,
    SPANNING_CLUSTERS,
    REPLAYED;

    Options options() {
      return switch (this) {
        case TWO_SIDED -> UNION.withAlternative(Alternative.TWO_SIDED);
        case STUDENTIZED -> UNION.withStudentized(true);
        case RANKED -> UNION.withScores(Scores.RANK);
        case SHIFTED -> UNION.withNull(2);
        default -> UNION;
      };
    }

    /** A replay leans on the first clusters: their arms say much about the others'. */
    int[] assignments() {
      return IntStream.of(HALVES)
          .filter(mask -> this != STRATIFIED || Integer.bitCount(mask & 0b0101010101) == 2)
          .filter(mask -> this != REPLAYED || (mask & 1) == (mask >> 4 & 1))
          .toArray();
    }
  }

  @ParameterizedTest
  @EnumSource
  void itHoldsForEveryMethod(Method method) {
    check(Variant.PLAIN, UNION.withMethod(method));
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "PLAIN")
  void itHoldsForEveryOptionAndDesign(Variant variant) {
    check(variant, variant.options());
  }

  /** The closure has slack that could hide a leak, so this looks at the unions' own tests. */
  @ParameterizedTest
  @EnumSource(names = {"SPANNING_CLUSTERS", "REPLAYED"})
  void whereOthersOutcomesCarryItsTreatmentsAUnionIgnoresThem(Variant variant) {
    int mask = variant.assignments()[0];
    List<Double> before = statistics(trial(variant, mask, 0, 0));
    List<Double> after = statistics(trial(variant, mask, 20, 0));
    long unchanged =
        IntStream.range(0, before.size()).filter(i -> before.get(i).equals(after.get(i))).count();
    assertEquals(3, unchanged, "the pairs of the three null rows");
  }

  /** Those of every union, since reading each p-value as 0 spares no test. */
  private static List<Double> statistics(Trial trial) {
    Scoring plain = new Scoring(false, false, true, false);
    Work work = new Work(1);
    Testing testing = new Testing(plain, List.of(1.0), 1, new RandomizationTests(99, work), work);
    List<Double> statistics = new ArrayList<>();
    new UnionTests(
            trial.study(),
            trial.terms(),
            null,
            true,
            new Fitting(true, new Learner.Linear(), 0),
            testing)
        .adjust(
            Dense.filled(trial.subgroups(), 0.01),
            0,
            test -> {
              statistics.add(test.statistic());
              return 0;
            });
    return statistics;
  }

  private static void check(Variant variant, Options options) {
    for (double effect : new double[] {0, 20}) {
      NullDistribution distribution = new NullDistribution();
      for (int mask : variant.assignments()) {
        List<SubgroupResult> rows =
            Analysis.run(trial(variant, mask, effect, options.shift()), options);
        distribution.add(
            IntStream.of(effect == 0 ? Indices.upTo(rows.size()) : NULL_ROWS)
                .mapToDouble(row -> rows.get(row).adjustedPValue())
                .min()
                .orElseThrow(),
            1);
      }
      distribution.assertValid(variant + " with an effect of " + effect);
    }
  }

  /** Units 0, 1 and any past the tenth respond. Those are like unit 0, but in other clusters. */
  private static Trial trial(Variant variant, int mask, double effect, double shift) {
    int n = variant == Variant.SPANNING_CLUSTERS ? CLUSTERS + 4 : CLUSTERS;
    int[] cluster = IntStream.range(0, n).map(i -> i < CLUSTERS ? i : i - 6).toArray();
    int[] like = IntStream.range(0, n).map(i -> i < CLUSTERS ? i : 0).toArray();
    Random random = new Random(1);
    double[] x = random.doubles(n).toArray();
    double[] y = new double[n];
    boolean[] z = new boolean[n];
    boolean[] events = new boolean[n];
    for (int i = 0; i < n; i++) {
      z[i] = (mask >> cluster[i] & 1) == 1;
      y[i] =
          x[i] + Math.exp(random.nextGaussian()) + (z[i] ? shift + (like[i] < 2 ? effect : 0) : 0);
      events[i] = i % 4 < 3;
    }
    Trial.Builder trial = Trial.builder(y, z).covariate(x);
    for (int[] term : TERMS) {
      trial.term(Indices.gather(term, like));
    }
    return (switch (variant) {
          case SURVIVAL -> trial.events(events);
          case STRATIFIED -> trial.strata(IntStream.range(0, n).map(i -> i % 2).toArray());
          case SPANNING_CLUSTERS -> trial.clusters(cluster);
          case REPLAYED -> trial.replay(listed(variant.assignments()), z, cluster);
          default -> trial;
        })
        .build();
  }

  private static Allocation listed(int[] masks) {
    return new Allocation.Listed(
        CLUSTERS, IntStream.of(masks).mapToObj(mask -> BitSet.valueOf(new long[] {mask})).toList());
  }
}
