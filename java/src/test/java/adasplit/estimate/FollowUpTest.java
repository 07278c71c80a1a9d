package adasplit.estimate;

import static org.junit.jupiter.api.Assertions.assertEquals;

import adasplit.outcome.Times;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;

/** What the times of a trial say about its horizon and its censoring. */
class FollowUpTest {
  private static double horizon(Fitted trial) {
    return Horizon.longestKnown(trial.study(trial.outcome), List.of(trial.term()));
  }

  @Test
  void theHorizonEndsWithTheFirstLargeArmWhoseCurveIsUnknown() {
    double[] times = IntStream.rangeClosed(1, 40).asDoubleStream().toArray();
    double[] events = new double[40];
    Fitted trial = new Fitted(new Times(times, events, null), 0);
    IntStream.range(0, 40).forEach(i -> trial.treated[i] = i % 2 == 0);
    assertEquals(39, horizon(trial));
    trial.levels = IntStream.range(0, 40).map(i -> i / 20).toArray();
    assertEquals(19, horizon(trial));
    events[18] = 1;
    assertEquals(20, horizon(trial));
    trial.levels[1] = 1;
    assertEquals(39, horizon(trial));
    assertEquals(1, Horizon.eventsBeyond(trial.outcome, 18));
    assertEquals(0, Horizon.eventsBeyond(trial.outcome, 19));
  }

  @Test
  void censoringByArmIsAStandardisedLogRankSum() {
    // Censorings at 1, 2 and 4 among 4, 3 and 1 at risk.
    double[] scores = {1 - 0.25, 1 - 7.0 / 12, -7.0 / 12, 1 - 19.0 / 12};
    Fitted trial =
        new Fitted(new Times(new double[] {1, 2, 3, 4}, new double[] {0, 0, 1, 0}, null), 2);
    assertEquals(
        2 * (scores[0] + scores[1]) / Math.sqrt(StatUtils.sumSq(scores)),
        Disparity.ofCensoring(trial.study(trial.outcome), new int[] {0, 1, 2, 3}),
        1e-12);
  }
}
