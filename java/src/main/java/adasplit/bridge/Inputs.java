package adasplit.bridge;

import adasplit.analysis.Trial;
import adasplit.guard.Require;
import adasplit.numeric.Indices;
import adasplit.numeric.Ranges;
import adasplit.outcome.Kind;
import adasplit.settings.Allocation;
import adasplit.trial.Study;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The arrays that R sent. Each is handed out once, so that the heap is not held by two copies. */
final class Inputs {
  private final Map<String, double[]> arrays;
  private final String prefix;

  Inputs() {
    this(new ConcurrentHashMap<>(), "");
  }

  private Inputs(Map<String, double[]> arrays, String prefix) {
    this.arrays = arrays;
    this.prefix = prefix;
  }

  void put(String name, double[] values) {
    arrays.put(name, values);
  }

  void putAll(String layout, double[] values) {
    int next = 0;
    for (String entry : layout.split(",", -1)) {
      int colon = entry.indexOf(':');
      int length = Integer.parseInt(entry.substring(colon + 1));
      Require.between(length, 0, values.length - next, "The length of an array");
      put(entry.substring(0, Math.max(0, colon)), Arrays.copyOfRange(values, next, next + length));
      next += length;
    }
  }

  void clear() {
    arrays.clear();
  }

  boolean has(String name) {
    return arrays.containsKey(prefix + name);
  }

  double[] take(String name) {
    double[] values = arrays.remove(prefix + name);
    if (values == null) {
      throw new IllegalArgumentException("The array '" + name + "' is missing.");
    }
    return values;
  }

  double[] take(String name, int length) {
    double[] values = take(name);
    Require.length(values.length, length, "The array '" + name + "'");
    return values;
  }

  boolean[] flags(String name, int length) {
    double[] values = take(name, length);
    boolean[] flags = new boolean[length];
    String problem = "The array '" + name + "' must hold only 0 and 1.";
    for (int i = 0; i < length; i++) {
      Require.that(values[i] == 0 || values[i] == 1, problem);
      flags[i] = values[i] == 1;
    }
    return flags;
  }

  /** R counts from 1, and sends 0 for none. */
  int[] codes(String name, int length) {
    double[] values = take(name, length);
    int[] codes = new int[length];
    String problem = "The array '" + name + "' must hold whole numbers from 0.";
    for (int i = 0; i < length; i++) {
      Require.that(values[i] >= 0 && values[i] == (int) values[i], problem);
      codes[i] = (int) values[i] - 1;
    }
    return codes;
  }

  double[][] covariates(Settings sizes) {
    Require.between(sizes.whole("columns"), 0, Study.MAX_COVARIATES, "The number of covariates");
    double[][] x = new double[sizes.whole("columns")][];
    Arrays.setAll(x, c -> take("x" + (c + 1), sizes.whole("rows")));
    return x;
  }

  /** The names of the first comparison's arrays start with "1.", and so on. */
  List<Trial> trials(Settings settings) {
    List<Trial> trials = new ArrayList<>();
    for (Settings sizes : settings.comparisons()) {
      trials.add(new Inputs(arrays, (trials.size() + 1) + ".").trial(sizes));
    }
    Require.that(arrays.isEmpty(), "These arrays are unknown: " + arrays.keySet() + ".");
    return trials;
  }

  private Trial trial(Settings settings) {
    int rows = settings.whole("rows");
    Trial.Builder trial = Trial.builder(take("y", rows), flags("z", rows));
    trial.outcome(settings.choice("outcome", Kind.class), this::take);
    List<double[]> x = Arrays.asList(covariates(settings));
    int[] sources = has("sources") ? codes("sources", x.size()) : Indices.upTo(x.size());
    Ranges covariates = Ranges.cut(x.size(), column -> sources[column] != sources[column - 1]);
    for (int c = 0; c < covariates.count(); c++) {
      trial.covariateColumns(x.subList(covariates.start(c), covariates.end(c)));
    }

    for (int term = 1; has("term" + term); term++) {
      int[] codes = codes("term" + term, rows);
      if (has("mu" + term)) {
        trial.term(codes, take("mu" + term, rows));
      } else {
        trial.term(codes);
      }
    }

    if (has("hazard_stratum")) {
      trial.hazardStrata(codes("hazard_stratum", rows));
    }
    if (has("stratum")) {
      trial.strata(codes("stratum", rows));
    }
    if (has("cluster")) {
      trial.clusters(codes("cluster", rows));
    }
    if (settings.has("replay")) {
      Allocation allocation = Allocations.read(settings.section("replay"), this);
      trial.replay(allocation, flags("arms", allocation.arrivals()), codes("arrival", rows));
    }
    if (has("prob")) {
      trial.bernoulli(take("prob", rows));
    }
    if (has("mu")) {
      trial.mu(take("mu", rows));
    }
    return trial.build();
  }
}
