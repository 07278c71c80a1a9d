package adasplit.estimate;

import static org.junit.jupiter.api.Assertions.assertEquals;

import adasplit.outcome.Numbers;
import adasplit.trial.OrderedTrial;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class DisparityTest {
  /** With a quarter treated, whose spread is so many times the controls'. */
  private static double understated(double spread) {
    double[] y = new double[400];
    Arrays.setAll(y, i -> i < 100 ? 5 + spread * (i % 2 * 2 - 1) : i % 2 * 2 - 1);
    Fitted fitted = new Fitted(Numbers.of(y), 100);
    OrderedTrial trial = fitted.ordered(fitted.outcome);
    return Disparity.ofSpreads(trial, trial.outcome().values(), 0);
  }

  @Test
  void isWelchsVarianceOverThePooledOneWhereTheSmallArmVariesMore() {
    double pooled = (100 * 9 + 300) / 400.0 * (1 / 100.0 + 1 / 300.0);
    assertEquals((9 / 100.0 + 1 / 300.0) / pooled, understated(3), 1e-12);
    assertEquals(1, understated(1));
    assertEquals(1, understated(0.3));
  }
}
