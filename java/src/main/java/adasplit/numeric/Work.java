package adasplit.numeric;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The threads, progress and cancellation of one analysis. */
public final class Work {
  public static final int MAX_THREADS = 256;

  /** Idle threads end by themselves and never keep the process alive. */
  public static final Executor POOL =
      new ThreadPoolExecutor(
          0, Integer.MAX_VALUE, 1, TimeUnit.SECONDS, new SynchronousQueue<>(), Work::daemon);

  private static final int MAX_CHUNKS = 16;
  private static final int MIN_ITEMS_PER_CHUNK = 8;
  private static final int MAX_PARTIAL_SUMS = 1 << 22;

  private final int threads;
  private volatile boolean cancelled;
  private volatile Progress progress = new Progress("preparing", 0);

  /** What is being done, and the share of it that is finished. */
  public record Progress(String stage, double done) {}

  /** Adds the items of a range to a vector of sums. */
  @FunctionalInterface
  public interface Summand {
    void add(int from, int to, double[] sums);
  }

  /** Handles the items of a range. */
  @FunctionalInterface
  public interface RangeTask {
    void run(int from, int to);
  }

  public Work(int threads) {
    Require.between(threads, 1, MAX_THREADS, "threads");
    this.threads = threads;
  }

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(task, "adasplit-worker");
    thread.setDaemon(true);
    return thread;
  }

  public void cancel() {
    cancelled = true;
  }

  public void checkCancelled() {
    if (cancelled) {
      throw new CancellationException("The analysis was cancelled.");
    }
  }

  public void report(String stage, double done) {
    checkCancelled();
    progress = new Progress(stage, done);
  }

  public Progress progress() {
    return progress;
  }

  /** Runs tasks 0 to count - 1, and returns or throws only once every thread has stopped. */
  public void forEach(int count, IntConsumer task) {
    AtomicInteger next = new AtomicInteger();
    AtomicReference<Throwable> failure = new AtomicReference<>();
    Runnable worker =
        () -> {
          try {
            for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
              checkCancelled();
              task.accept(i);
            }
          } catch (RuntimeException | Error e) {
            failure.compareAndSet(null, e);
            next.set(count);
          }
        };
    List<CompletableFuture<Void>> helpers = new ArrayList<>();
    for (int i = 1; i < Math.min(threads, count); i++) {
      helpers.add(CompletableFuture.runAsync(worker, POOL));
    }
    worker.run();
    helpers.forEach(CompletableFuture::join);
    if (failure.get() instanceof RuntimeException exception) {
      throw exception;
    }
    if (failure.get() instanceof Error error) {
      throw error;
    }
  }

  public <T> List<T> map(int count, IntFunction<T> task) {
    AtomicReferenceArray<T> results = new AtomicReferenceArray<>(count);
    forEach(count, i -> results.set(i, task.apply(i)));
    return IntStream.range(0, count).mapToObj(results::get).toList();
  }

  public void forRanges(int items, RangeTask task) {
    sum(items, 0, (from, to, unused) -> task.run(from, to));
  }

  /** Sums over items in chunks that ignore the thread count, so that the rounding does too. */
  public double[] sum(int items, int width, Summand summand) {
    int affordable = Math.min(MAX_CHUNKS, Math.max(2, MAX_PARTIAL_SUMS / Math.max(1, width)));
    int chunks = Math.max(1, Math.min(affordable, items / MIN_ITEMS_PER_CHUNK));
    double[][] partial = new double[chunks][width];
    forEach(
        chunks,
        c ->
            summand.add(
                (int) ((long) items * c / chunks),
                (int) ((long) items * (c + 1) / chunks),
                partial[c]));
    for (int c = 1; c < chunks; c++) {
      Dense.addScaled(partial[0], 1, partial[c]);
    }
    return partial[0];
  }
}
