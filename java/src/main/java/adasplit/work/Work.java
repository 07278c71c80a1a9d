package adasplit.work;

import adasplit.guard.Require;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;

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

  /** Loops inside a parallel loop get only the threads that it leaves idle. */
  private final Semaphore idleThreads;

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

  /** A short loop ends before its helper wakes, and need not wait for it. */
  private final class Helper implements Runnable {
    private final AtomicBoolean claimed = new AtomicBoolean();
    private final Semaphore finished = new Semaphore(0);
    private final Runnable worker;

    Helper(Runnable worker) {
      this.worker = worker;
    }

    @Override
    public void run() {
      if (claimed.compareAndSet(false, true)) {
        worker.run();
        idleThreads.release();
        finished.release();
      }
    }

    void dismiss() {
      if (claimed.compareAndSet(false, true)) {
        idleThreads.release();
      } else {
        finished.acquireUninterruptibly();
      }
    }
  }

  public Work(int threads) {
    Require.between(threads, 1, MAX_THREADS, "threads");
    idleThreads = new Semaphore(threads - 1);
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
    forEach(count, count, task);
  }

  private void forEach(int count, int atOnce, IntConsumer task) {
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
    List<Helper> helpers = new ArrayList<>();
    while (helpers.size() < Math.min(count, atOnce) - 1 && idleThreads.tryAcquire()) {
      Helper helper = new Helper(worker);
      helpers.add(helper);
      POOL.execute(helper);
    }
    worker.run();
    helpers.forEach(Helper::dismiss);
    if (failure.get() instanceof RuntimeException exception) {
      throw exception;
    }
    if (failure.get() instanceof Error error) {
      throw error;
    }
  }

  public <T> List<T> map(int count, IntFunction<T> task) {
    return map(count, count, task);
  }

  public <T> List<T> map(int count, int atOnce, IntFunction<T> task) {
    List<T> results = new ArrayList<>(Collections.<T>nCopies(count, null));
    forEach(count, atOnce, i -> results.set(i, task.apply(i)));
    return results;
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
      for (int i = 0; i < width; i++) {
        partial[0][i] += partial[c][i];
      }
    }
    return partial[0];
  }
}
