package adasplit.draw;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import adasplit.work.Work;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.HypergeometricDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TiltedDrawsTest {
  private static final int SIZE = 300;
  private static final int EVENTS = 90;

  private static Redraw redraw(ShuffleScheme scheme, boolean[] treated, long seed) {
    return new Redraw(
        scheme, new Redraw.Stream(seed, 0, 0), scheme.slots(), treated, new double[treated.length]);
  }

  /** Fisher's test of a table. Its twins are sorted by arm, as they are in every analysis. */
  private static Tally table(int treatedCount, int treatedEvents, int events, long seed) {
    boolean[] treated = new boolean[SIZE];
    Arrays.fill(treated, 0, treatedEvents, true);
    Arrays.fill(treated, events, events + treatedCount - treatedEvents, true);
    double[] y = IntStream.range(0, SIZE).mapToDouble(i -> i < events ? 1 : 0).toArray();
    ShuffleScheme scheme = new ShuffleScheme(List.of(new ShuffleScheme.Quota(SIZE, treatedCount)));
    Redraw redraw = redraw(scheme, treated, seed);
    return new Tally(redraw, redraw.sum(y));
  }

  private static double tilted(Tally tally) {
    Schedule schedule = Schedule.of(0.05, 60);
    RandomizationTests tests =
        new RandomizationTests(schedule, RandomizationTests.Resumable.ALL, new Work(1));
    while (!tally.readWithTilt(schedule).settled()) {
      tests.advanceWithTilt(tally, schedule);
    }
    assertTrue(tests.mostDraws() <= 60_000, "It took " + tests.mostDraws());
    return tally.readWithTilt(schedule).pValue();
  }

  @Test
  void drawsEachAssignmentAsOftenAsItsRatioSays() {
    ShuffleScheme scheme =
        new ShuffleScheme(List.of(new ShuffleScheme.Quota(5, 2), new ShuffleScheme.Quota(3, 2)));
    WeightedSum sum =
        redraw(scheme, new boolean[8], 1).sum(new double[] {0, 3, 1, 1, 7, 2, -4, 0}).times(-1);
    SplittableRandom random = new SplittableRandom(1);
    TiltedDraws draws = new TiltedDraws(scheme, sum, random);
    int count = 200_000;
    Map<Long, Integer> seen = new HashMap<>();
    IntStream.range(0, count)
        .forEach(i -> seen.merge(draws.draw(random.nextLong())[0], 1, Integer::sum));
    double total = 0;
    long[] bits = new long[1];
    for (int index = 0; index < 30; index++) {
      scheme.enumerate(index, bits);
      double expected = count / 30.0 / draws.ratio(bits);
      assertEquals(expected, seen.getOrDefault(bits[0], 0), 1 + 4 * Math.sqrt(expected));
      total += expected;
    }
    assertEquals(count, total, 1e-6);
  }

  @ParameterizedTest
  @CsvSource({"150, 56", "150, 58", "150, 60", "60, 28", "240, 82"})
  void findsFishersPValueClosely(int treated, int treatedEvents) {
    double exact =
        new HypergeometricDistribution(null, SIZE, EVENTS, treated)
            .upperCumulativeProbability(treatedEvents);
    double[] shares =
        IntStream.range(0, 12)
            .mapToDouble(seed -> tilted(table(treated, treatedEvents, EVENTS, seed)) / exact)
            .toArray();
    assertEquals(1.005, Arrays.stream(shares).average().orElseThrow(), 0.03, "at " + exact);
    Arrays.stream(shares).forEach(share -> assertEquals(1, share, 0.12, "at " + exact));
  }

  @Test
  void leavesSumsThatFewUnitsCarryToPlainDraws() {
    assertTrue(table(150, 40, EVENTS, 1).suitsTilt());
    assertFalse(table(150, 9, 10, 1).suitsTilt());
    assertFalse(table(8, 6, EVENTS, 1).suitsTilt());
  }

  @Test
  void anOutlierBesideATinyArmLeavesEveryRatioFinite() {
    ShuffleScheme scheme = new ShuffleScheme(List.of(new ShuffleScheme.Quota(2000, 1998)));
    SplittableRandom random = new SplittableRandom(1);
    double[] y = random.doubles(2000).toArray();
    y[0] = -20;
    WeightedSum sum = redraw(scheme, new boolean[2000], 1).sum(y);
    for (int order = 0; order < 20; order++) {
      TiltedDraws draws = new TiltedDraws(scheme, sum, random);
      for (int draw = 0; draw < 50; draw++) {
        assertTrue(Double.isFinite(draws.ratio(draws.draw(random.nextLong()))));
      }
    }
  }
}
