package adasplit.bridge;

import org.jspecify.annotations.Nullable;

/**
 * The entry point for R: configure, put the arrays, start, poll until done, take the arrays, close.
 * A closed job can be used again. The work runs on other threads, because R cannot be interrupted
 * inside a call. No method throws; each returns its status as JSON, with a state of ready, running,
 * done or failed.
 *
 * <p>A request is one JSON object and some arrays. The object has the {@code task}, the options
 * under the names of R's arguments, and in {@code comparisons} each one's {@code outcome}, {@code
 * rows}, {@code columns}, {@code terms}, {@code subgroups} and any {@code replay}. {@link Inputs}
 * reads the arrays. The answer is a {@link Response}.
 */
public final class Job {
  private Run run = new Run();

  public Job() {}

  public String configure(@Nullable String json) {
    return run.configure(json == null ? "" : json);
  }

  public String put(@Nullable String name, double @Nullable [] values) {
    return run.put(name, values);
  }

  /** Takes several arrays end to end, with a layout such as "y:500,z:500". */
  public String putAll(@Nullable String layout, double @Nullable [] values) {
    return run.putAll(layout, values);
  }

  public String start() {
    return run.start();
  }

  /** Waits briefly, and returns as soon as the job ends. It then names the arrays to take. */
  public String poll() {
    return run.poll();
  }

  /** Hands a result over and forgets it. An unknown name gives an empty array. */
  public double[] take(@Nullable String name) {
    return run.take(name);
  }

  /**
   * Hands over the short results in one call, since each call costs R more than they do: the length
   * of every array in the order of the names, with -1 for a long one, and then the short ones.
   */
  public double[] takeShort() {
    return run.takeShort();
  }

  /** Stops the work and frees the data, whatever R still holds. */
  public String close() {
    run.cancel();
    run = new Run();
    return Run.READY;
  }
}
