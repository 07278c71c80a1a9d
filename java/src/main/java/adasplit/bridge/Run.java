package adasplit.bridge;

import adasplit.analysis.Refusal;
import adasplit.guard.Require;
import adasplit.work.Work;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** One use of a {@link Job}, whose methods these are. */
final class Run {
  static final String READY = "{\"state\":\"ready\"}";

  private static final long POLL_MILLISECONDS = 50;
  private static final int SHORT = 4096;

  private final Inputs inputs = new Inputs();
  private final Map<String, double[]> outputs = Collections.synchronizedMap(new LinkedHashMap<>());

  /** A latch would load classes at its first wait, when R's stack may be too deep for that. */
  private final Object lock = new Object();

  private boolean finished;
  private @Nullable Submission request;
  private boolean started;
  private volatile JsonObject texts = new JsonObject();
  private volatile @Nullable String failure;

  private record Submission(Task task, Settings settings, Work work, double heapNeed) {}

  String configure(String json) {
    return attempt(
        () -> {
          Require.that(request == null, "The job is configured already.");
          Settings settings = Settings.parse(json);
          int processors = Math.min(Work.MAX_THREADS, Runtime.getRuntime().availableProcessors());
          Work work = new Work(settings.has("threads") ? settings.whole("threads") : processors);
          Task task = settings.choice("task", Task.class);
          request = new Submission(task, settings, work, task.heapNeed(settings));
          if (request.heapNeed() > Runtime.getRuntime().maxMemory()) {
            failure = outOfMemory();
          }
        });
  }

  String put(@Nullable String name, double @Nullable [] values) {
    return attempt(() -> inputs.put(given(name), given(values)));
  }

  String putAll(@Nullable String layout, double @Nullable [] values) {
    return attempt(() -> inputs.putAll(given(layout), given(values)));
  }

  private <T> T given(@Nullable T value) {
    if (value == null || started) {
      throw new IllegalArgumentException("An array needs a name and values, before the start.");
    }
    return value;
  }

  String start() {
    return attempt(
        () -> {
          Submission asked = request;
          if (asked == null || started) {
            throw new IllegalArgumentException("A job is configured first, and started once.");
          }
          started = true;
          Work.POOL.execute(
              () -> {
                attempt(
                    () -> {
                      Response response = asked.task().run(asked.settings(), inputs, asked.work());
                      outputs.putAll(response.arrays());
                      texts = response.texts();
                    });
                synchronized (lock) {
                  finished = true;
                  lock.notifyAll();
                }
              });
        });
  }

  String poll() {
    boolean done = false;
    try {
      done = started && awaitBriefly();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    if (failure != null || request == null || !started) {
      return failureOrReady();
    }
    if (done) {
      JsonObject status = status("done");
      JsonArray names = new JsonArray();
      outputs.keySet().forEach(names::add);
      status.add("arrays", names);
      status.add("texts", texts);
      return status.toString();
    }
    JsonObject status = status("running");
    Work.Progress progress = request.work().progress();
    status.addProperty("stage", progress.stage());
    status.addProperty("done", progress.done());
    return status.toString();
  }

  @SuppressWarnings("WaitNotInLoop") // R polls again after a spurious wake-up.
  private boolean awaitBriefly() throws InterruptedException {
    synchronized (lock) {
      if (!finished) {
        lock.wait(POLL_MILLISECONDS);
      }
      return finished;
    }
  }

  double[] take(@Nullable String name) {
    double[] values = name == null ? null : outputs.remove(name);
    return values == null ? new double[0] : values;
  }

  double[] takeShort() {
    List<double[]> arrays = new ArrayList<>(outputs.values());
    int length = arrays.size();
    for (double[] array : arrays) {
      length += array.length <= SHORT ? array.length : 0;
    }
    double[] packed = new double[length];
    int next = arrays.size();
    for (int i = 0; i < arrays.size(); i++) {
      double[] array = arrays.get(i);
      packed[i] = array.length <= SHORT ? array.length : -1;
      if (array.length <= SHORT) {
        System.arraycopy(array, 0, packed, next, array.length);
        next += array.length;
      }
    }
    return packed;
  }

  void cancel() {
    if (request != null) {
      request.work().cancel();
    }
    inputs.clear();
    outputs.clear();
  }

  private String attempt(Runnable step) {
    try {
      if (failure == null) {
        step.run();
      }
    } catch (OutOfMemoryError e) {
      inputs.clear();
      failure = outOfMemory();
    } catch (Refusal e) {
      JsonObject status = failed("refused", String.valueOf(e.getMessage()));
      status.addProperty("reason", e.reason().name().toLowerCase(Locale.ROOT));
      status.addProperty("outcome", e.outcome().toLowerCase(Locale.ROOT));
      status.addProperty("term", e.term() + 1);
      failure = status.toString();
    } catch (IllegalArgumentException | CancellationException e) {
      // The library's own argument errors are no fault of the input.
      boolean ours =
          e instanceof CancellationException || e.getClass() == IllegalArgumentException.class;
      failure = failed(ours ? "input" : "internal", String.valueOf(e.getMessage())).toString();
    } catch (RuntimeException | Error e) {
      failure = failed("internal", e.getClass().getSimpleName() + ": " + e.getMessage()).toString();
    }
    return failureOrReady();
  }

  private String failureOrReady() {
    String found = failure;
    return found == null ? READY : found;
  }

  private String outOfMemory() {
    JsonObject status = failed("memory", "The job does not fit the Java heap.");
    status.addProperty("needed", request == null ? 0 : request.heapNeed());
    status.addProperty("heap", Runtime.getRuntime().maxMemory());
    return status.toString();
  }

  private static JsonObject failed(String cause, String message) {
    JsonObject status = status("failed");
    status.addProperty("cause", cause);
    status.addProperty("message", message);
    return status;
  }

  private static JsonObject status(String state) {
    JsonObject status = new JsonObject();
    status.addProperty("state", state);
    return status;
  }
}
