package adasplit.draw;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import org.apache.commons.math3.distribution.HypergeometricDistribution;
import org.apache.commons.math3.random.RandomDataGenerator;
import org.apache.commons.math3.random.Well19937c;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScheduleTest {
  private static final int TESTS = 4000;

  /** Under the null the exact p-value is uniform, and each draw is a hit with that chance. */
  @ParameterizedTest
  @ValueSource(doubles = {0.0005, 0.004, 0.05, 0.4})
  void holdsItsLevelEvenIfStoppedAtItsSmallest(double level) {
    Schedule schedule = Schedule.of(0.05, 10);
    RandomDataGenerator random = new RandomDataGenerator(new Well19937c(1));
    int rejected = 0;
    // Beyond this reach no test rejects, so an even grid below it gives the level closely.
    double reach = 2.5 * level;
    for (int test = 0; test < TESTS; test++) {
      double exact = reach * (test + 0.5) / TESTS;
      long[] hits = new long[0];
      Reading reading = schedule.read(hits, exact);
      while (!reading.settled() && reading.pValue() > level) {
        int stage = hits.length;
        hits = Arrays.copyOf(hits, stage + 1);
        int added = Schedule.draws(stage) - Schedule.draws(stage - 1);
        hits[stage] = (stage == 0 ? 0 : hits[stage - 1]) + random.nextBinomial(added, exact);
        reading = schedule.read(hits, exact);
      }
      rejected += reading.pValue() <= level ? 1 : 0;
    }
    double share = reach * rejected / TESTS / level;
    assertTrue(share < 1.03 && share > 0.85, "The level is this part of its own: " + share);
  }

  /** Had the longer test just failed, so few of its hits would hardly have come first. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 5, 40})
  void foreseesOnlyWhatIsAllButSure(int hits) {
    int made = 1000;
    int longer = 100_000;
    int failing = (int) (Schedule.foreseen(hits, made) * longer * 0.995);
    double chance =
        new HypergeometricDistribution(null, longer + 1, failing, made + 1)
            .cumulativeProbability(hits);
    assertTrue(chance < 0.004, "The chance is " + chance);
  }

  @Test
  void onlyTinyBoundsSettleWithoutDraws() {
    Schedule schedule = Schedule.of(0.05, 1);
    assertEquals(Reading.settledAt(1e-9), schedule.read(new long[0], 1e-12));
    assertFalse(schedule.read(new long[0], 1e-4).settled());
  }
}
