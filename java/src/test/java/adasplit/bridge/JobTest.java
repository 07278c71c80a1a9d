package adasplit.bridge;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Whatever reaches the entry point, it ends in a result or a clean refusal. */
class JobTest {
  private static final String SETTINGS =
      """
      {"task": "analyse", "seed": 1, "draws": 100, "threads": 2,
       "comparisons": [{"outcome": "numeric", "rows": 8, "columns": 1, "terms": 1, "subgroups": 2}],
       "method": "adasplit", "alternative": "two.sided", "multiplicity": "fisher", "conf_level": 0.95,
       "mu": {"kind": "boost", "trees": 5, "depth": 2, "rate": 0.1, "min_leaf": 1, "folds": 2,
              "patience": 2, "loss": "auto"},
       "tau": {"kind": "linear"},
       "control": {"initial": 0.05, "max_nuisance": 0.5, "tolerance": 0.01, "window": 5, "batch": 1,
                   "selection": "certainty", "lambda": 1, "passes": 2, "variance": "fold",
                   "reweight": true}}""";
  private static final List<String> ODD_VALUES =
      List.of(
          "null",
          "-1",
          "0",
          "1",
          "0.5",
          "1e400",
          "3e9",
          "true",
          "[]",
          "{}",
          "\"\"",
          "NaN",
          "\"borrow\"",
          "\"recurrent\"",
          "\"learn\"",
          "\"predict\"",
          "\"adjust\"",
          "\"order\"",
          "\"logistic\"");
  private static final double[] ODD_NUMBERS = {
    Double.NaN, Double.POSITIVE_INFINITY, -1, 0, 0.5, 1, 2, 1e9, 1e99, 1e300, 1e-300
  };

  private static Map<String, double[]> arrays() {
    return new TreeMap<>(
        Map.of(
            "1.y", new double[] {3, 1, 4, 1, 5, 9, 2, 6},
            "1.z", new double[] {1, 0, 1, 0, 1, 0, 1, 0},
            "1.x1", new double[] {2, 7, 1, 8, 2, 8, 1, 8},
            "1.term1", new double[] {1, 1, 1, 1, 2, 2, 2, 2}));
  }

  private static JsonObject finish(Job job, String settings, Map<String, double[]> arrays) {
    job.configure(settings);
    arrays.forEach(job::put);
    job.start();
    JsonObject status;
    do {
      status = JsonParser.parseString(job.poll()).getAsJsonObject();
    } while (status.get("state").getAsString().equals("running"));
    return status;
  }

  private static JsonObject assertClean(String settings, Map<String, double[]> arrays) {
    Job job = new Job();
    JsonObject status = finish(job, settings, arrays);
    if (status.get("state").getAsString().equals("done")) {
      assertTrue(Arrays.stream(job.take("rows.adj.p.value")).allMatch(p -> p > 0 && p <= 1));
    } else {
      assertTrue(
          List.of("input", "refused", "memory").contains(status.get("cause").getAsString()),
          status.toString());
      assertFalse(status.get("message").getAsString().contains("Exception"));
    }
    return status;
  }

  @Test
  void aSoundJobRuns() {
    Job job = new Job();
    assertEquals("done", finish(job, SETTINGS, arrays()).get("state").getAsString());
    assertArrayEquals(new double[] {2, 2}, job.take("rows.n.treated"));
    job.close();
    assertEquals(0, job.take("rows.p.value").length);
  }

  @Property(seed = "1", tries = 3000)
  void oddSettingsEndCleanly(@ForAll long seed) {
    Random random = new Random(seed);
    JsonObject settings = JsonParser.parseString(SETTINGS).getAsJsonObject();
    JsonObject section =
        List.of(
                settings,
                settings.getAsJsonObject("mu"),
                settings.getAsJsonObject("control"),
                settings.getAsJsonArray("comparisons").get(0).getAsJsonObject())
            .get(random.nextInt(4));
    String key = new ArrayList<>(section.keySet()).get(random.nextInt(section.size()));
    section.add(key, JsonParser.parseString(ODD_VALUES.get(random.nextInt(ODD_VALUES.size()))));
    assertClean(settings.toString(), arrays());
  }

  @Property(seed = "1", tries = 1000)
  void malformedSettingsAreRefused(@ForAll String text, @ForAll long seed) {
    String cut = SETTINGS.substring(0, new Random(seed).nextInt(SETTINGS.length()));
    assertEquals("failed", assertClean(cut, arrays()).get("state").getAsString());
    assertEquals("failed", assertClean(text, arrays()).get("state").getAsString());
  }

  @Property(seed = "1", tries = 3000)
  void oddArraysEndCleanlyAndWrongLengthsAreRefused(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> names =
        List.of("y", "z", "x1", "x2", "term1", "stratum", "cluster", "prob", "mu", "event");
    int length = random.nextBoolean() ? 8 : random.nextInt(12);
    double[] values = random.ints(length, 0, 2).mapToDouble(i -> i + 1).toArray();
    if (length > 0) {
      values[random.nextInt(length)] = ODD_NUMBERS[random.nextInt(ODD_NUMBERS.length)];
    }
    Map<String, double[]> arrays = arrays();
    arrays.put("1." + names.get(random.nextInt(names.size())), values);
    String state = assertClean(SETTINGS, arrays).get("state").getAsString();
    assertTrue(length == 8 || state.equals("failed"));
  }

  @Property(seed = "1", tries = 1000)
  void aDamagedModelEndsCleanly(@ForAll long seed) {
    Random random = new Random(seed);
    double[] nodes = random.ints(random.nextInt(12), -2, 3).asDoubleStream().toArray();
    assertClean(
        "{\"task\": \"predict\", \"rows\": 2, \"columns\": 1}",
        Map.of(
            "x1",
            new double[] {0, 1},
            "nodes",
            nodes,
            "coefficients",
            new double[random.nextInt(4)]));
  }

  @Test
  void callsOutOfOrderAreRefused() {
    assertTrue(new Job().start().contains("configured first"));
    assertTrue(new Job().put(null, null).contains("needs a name"));
    assertTrue(new Job().configure(null).contains("JSON object"));
  }

  @Test
  void workTooLargeForTheHeapIsRefusedBeforeAnyData() {
    String status =
        new Job()
            .configure(
                SETTINGS.replace(
                    "\"rows\": 8, \"columns\": 1", "\"rows\": 1e7, \"columns\": 1000"));
    assertEquals(
        "memory", JsonParser.parseString(status).getAsJsonObject().get("cause").getAsString());
  }
}
