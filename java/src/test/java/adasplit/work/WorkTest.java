package adasplit.work;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class WorkTest {
  @Test
  void sumsRoundAlikeOnAnyNumberOfThreads() {
    Work.Summand harmonic =
        (from, to, sums) -> {
          for (int i = from; i < to; i++) {
            sums[0] += 1.0 / (i + 1);
          }
        };
    assertEquals(
        new Work(1).sum(100_000, 1, harmonic)[0], new Work(7).sum(100_000, 1, harmonic)[0]);
  }

  @Test
  void cancellingStopsEveryThreadAtItsNextTask() {
    Work work = new Work(3);
    AtomicInteger started = new AtomicInteger();
    assertThrows(
        CancellationException.class,
        () ->
            work.forEach(
                1000,
                i -> {
                  started.incrementAndGet();
                  work.cancel();
                }));
    assertTrue(started.get() <= 3);
  }

  @Test
  void aFailureOnAnyThreadReachesTheCaller() {
    assertThrows(
        ArithmeticException.class, () -> new Work(3).forEach(100, i -> Math.floorDiv(1, i - 57)));
  }
}
