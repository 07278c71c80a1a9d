package adasplit.work;

import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;

import adasplit.estimate.ScaledEstimate;
import adasplit.numeric.Dense;
import adasplit.result.Effect;
import adasplit.shrink.Departures;
import adasplit.shrink.Shrinkage;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CancelledShrinkageTest {
  private static final int LEVELS = 400;

  @ParameterizedTest
  @ValueSource(strings = {"product", "sweep"})
  void stopsInsideItsLongSteps(String step) throws InterruptedException {
    double[] estimates = new SplittableRandom(1).doubles(LEVELS, -9, 9).toArray();
    Departures term =
        Departures.of(estimates, Dense.filled(LEVELS, 1), IntStream.range(0, LEVELS).toArray());
    ScaledEstimate overall = new ScaledEstimate(new Effect(0, 0.05, -0.1, 0.1), 2);
    Work work = new Work(1);
    FutureTask<Object> task = new FutureTask<>(() -> Shrinkage.of(List.of(term), overall, work));
    Thread thread = new Thread(task);
    thread.start();
    while (thread.isAlive()
        && Arrays.stream(thread.getStackTrace()).noneMatch(at -> at.getMethodName().equals(step))) {
      Thread.sleep(1);
    }
    work.cancel();
    assertInstanceOf(
        CancellationException.class, assertThrows(ExecutionException.class, task::get).getCause());
  }
}
