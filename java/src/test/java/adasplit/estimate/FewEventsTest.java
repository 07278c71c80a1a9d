package adasplit.estimate;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import adasplit.outcome.Numbers;
import adasplit.outcome.Times;
import adasplit.result.Effect;
import adasplit.settings.Measure;
import java.util.Arrays;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** The interval for a difference where few units leave one end of the outcome's range. */
class FewEventsTest {
  private static final double Z = 1.959963984540054;

  /** A root of the score test's quadratic. */
  private static double wilson(double risk, double size, int side) {
    double half = Z * Math.sqrt(Z * Z + 4 * size * risk * (1 - risk));
    return (2 * size * risk + Z * Z + side * half) / (2 * (size + Z * Z));
  }

  private static double[] newcombe(double first, double size, double second, double otherSize) {
    return new double[] {
      first
          - second
          - Math.hypot(first - wilson(first, size, -1), wilson(second, otherSize, 1) - second),
      first
          - second
          + Math.hypot(wilson(first, size, 1) - first, second - wilson(second, otherSize, -1))
    };
  }

  private static double[] limits(Fitted trial) {
    Effect effect = trial.effect(Measure.DIFFERENCE);
    return new double[] {effect.lower(), effect.upper()};
  }

  private static double[] students(Fitted trial) {
    Estimate estimate = trial.level(Measure.DIFFERENCE).estimate();
    double margin = estimate.variance().margin(0.95);
    return new double[] {estimate.value() - margin, estimate.value() + margin};
  }

  @Property(seed = "1", tries = 100)
  void aSimpleTrialHasNewcombesOnAnyTwoValues(
      @ForAll @IntRange(min = 0, max = 9) int events,
      @ForAll @IntRange(min = 10, max = 80) int size,
      @ForAll @IntRange(min = 1, max = 30) int controlEvents,
      @ForAll boolean turned) {
    Fitted trial = Fitted.table(events, size, controlEvents, 30);
    double[] expected = newcombe((double) events / size, size, controlEvents / 30.0, 30);
    double[] y = trial.outcome.values();
    trial.outcome = Numbers.of(Arrays.stream(y).map(v -> turned ? 7 - 4 * v : 3 + 4 * v).toArray());
    double[] seen = limits(trial);
    assertEquals(expected[0], turned ? -seen[1] / 4 : seen[0] / 4, 1e-9);
    assertEquals(expected[1], turned ? -seen[0] / 4 : seen[1] / 4, 1e-9);
  }

  @Test
  void tenEventsAnArmHaveStudents() {
    Fitted trial = Fitted.table(10, 50, 20, 30);
    assertArrayEquals(students(trial), limits(trial), 1e-12);
  }

  @Test
  void tinyArmsReachTheExactLimits() {
    // With one event in four, 1 - 0.95^(1/4) below and qbeta(0.95, 2, 3) above.
    double below = 0.25 - (1 - Math.pow(0.95, 0.25));
    double above = 0.7513954 - 0.25;
    double control = wilson(0.5, 40, 1) - 0.5;
    double[] expected = {-0.25 - Math.hypot(below, control), -0.25 + Math.hypot(above, control)};
    assertArrayEquals(expected, limits(Fitted.table(1, 4, 20, 40)), 1e-6);
  }

  @Test
  void clustersOfCopiesCountNearlyAsTheirOriginals() {
    Fitted once = Fitted.table(4, 100, 8, 100);
    Fitted copied = Fitted.table(16, 400, 32, 400);
    copied.clusters = IntStream.range(0, 800).map(i -> i / 4).toArray();
    // The dispersion of 4 is seen in 12 clusters with events, and guessed to be 2 in three more.
    assertArrayEquals(limits(once), limits(copied), 0.005);
  }

  @Test
  void aNumberThatIsMostlyZeroIsJudgedByItsSteps() {
    double[] y = new double[200];
    System.arraycopy(new double[] {1, 2, 2, 4, 10}, 0, y, 100, 5);
    double[] seen = limits(new Fitted(Numbers.of(y), 100));
    // The steps have a mean of 0.776 of the range, weighted by size. They make 2.45 events.
    double step = (1 + 1.25) / (1 + 1.9);
    double events = 1.9 / step;
    double observed = (1.25 / 100 - 0.019 * 0.019) / (0.019 * 0.981);
    double size = 100 * (events + 3) / (events * observed + 3 * step);
    double[] expected = newcombe(0, size, 0.019, size);
    assertArrayEquals(new double[] {10 * expected[0], 10 * expected[1]}, seen, 1e-9);
    Arrays.setAll(y, i -> i % 3 == 0 ? i : 0);
    Fitted dense = new Fitted(Numbers.of(y), 20);
    assertArrayEquals(students(dense), limits(dense), 1e-12);
  }

  @Test
  void withoutCensoringTimesGiveTheIntervalsOfTheirPlainValues() {
    double[] times = new double[60];
    Arrays.fill(times, 10);
    System.arraycopy(new double[] {0, 5, 1, 8}, 0, times, 28, 4);
    double[] events = Arrays.stream(times).map(time -> time < 10 ? 1 : 0).toArray();
    Fitted trial = new Fitted(new Times(times, events, null), 29);
    trial.horizon = 10;
    Effect restricted = trial.effect(Measure.RMST);
    double[] seen = {restricted.lower(), restricted.upper()};
    assertArrayEquals(limits(new Fitted(Numbers.of(times), 29)), seen, 1e-9);
    assertArrayEquals(newcombe(1.0 / 29, 29, 3.0 / 31, 31), limits(trial), 1e-9);
  }
}
