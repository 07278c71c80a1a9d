package adasplit.bridge;

import adasplit.analysis.Multiplicity;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;

/**
 * What a task hands back: tables, whose columns are named "table.column". Numbers cross as arrays,
 * and text in the JSON of the status.
 */
final class Response {
  private final Map<String, double[]> arrays = new LinkedHashMap<>();
  private final Map<String, DoubleStream.Builder> growing = new LinkedHashMap<>();
  private final JsonObject texts = new JsonObject();

  Response put(String column, double[] values) {
    arrays.put(column, values);
    return this;
  }

  void add(String column, double value) {
    DoubleStream.Builder values = growing.get(column);
    if (values == null) {
      values = DoubleStream.builder();
      growing.put(column, values);
    }
    values.add(value);
  }

  void add(String column, boolean value) {
    add(column, value ? 1 : 0);
  }

  void add(String column, Enum<?> value) {
    if (!texts.has(column)) {
      texts.add(column, new JsonArray());
    }
    texts.getAsJsonArray(column).add(spell(value));
  }

  /** As R's arguments spell it. */
  static String spell(Enum<?> value) {
    return value == Multiplicity.BH ? value.name() : value.name().toLowerCase(Locale.ROOT);
  }

  Map<String, double[]> arrays() {
    for (Map.Entry<String, DoubleStream.Builder> entry : growing.entrySet()) {
      arrays.put(entry.getKey(), entry.getValue().build().toArray());
    }
    growing.clear();
    return arrays;
  }

  JsonObject texts() {
    return texts;
  }
}
