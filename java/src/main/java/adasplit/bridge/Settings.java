package adasplit.bridge;

import adasplit.analysis.Alternative;
import adasplit.analysis.Footprint;
import adasplit.analysis.Interval;
import adasplit.analysis.Method;
import adasplit.analysis.Multiplicity;
import adasplit.analysis.Options;
import adasplit.analysis.Scores;
import adasplit.guard.Require;
import adasplit.settings.BarSettings;
import adasplit.settings.Learner;
import adasplit.settings.Measure;
import adasplit.settings.SplitControl;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The JSON settings of a job, read with errors that name the field. */
record Settings(JsonObject fields) {

  /** The kinds of {@link Learner}. */
  private enum LearnerKind {
    LINEAR,
    LOGISTIC,
    BOOST
  }

  static Settings parse(String json) {
    try {
      JsonElement root = JsonParser.parseString(json);
      Require.that(root.isJsonObject(), "The settings must be a JSON object.");
      return new Settings(root.getAsJsonObject());
    } catch (JsonParseException e) {
      throw new IllegalArgumentException("The settings are not valid JSON.", e);
    }
  }

  boolean has(String name) {
    return fields.has(name) && !fields.get(name).isJsonNull();
  }

  double number(String name) {
    if (fields.get(name) instanceof JsonPrimitive value && value.isNumber()) {
      return value.getAsDouble();
    }
    throw invalid(name, "a number");
  }

  int whole(String name) {
    double value = number(name);
    if (value != (int) value) {
      throw invalid(name, "a whole number");
    }
    return (int) value;
  }

  boolean flag(String name) {
    if (fields.get(name) instanceof JsonPrimitive value && value.isBoolean()) {
      return value.getAsBoolean();
    }
    throw invalid(name, "true or false");
  }

  boolean isSet(String name) {
    return has(name) && flag(name);
  }

  <E extends Enum<E>> E choice(String name, Class<E> type) {
    if (fields.get(name) instanceof JsonPrimitive value) {
      for (E constant : type.getEnumConstants()) {
        if (constant
            .name()
            .equals(value.getAsString().toUpperCase(Locale.ROOT).replace('.', '_'))) {
          return constant;
        }
      }
    }
    throw invalid(name, "one of its known choices");
  }

  Settings section(String name) {
    if (fields.get(name) instanceof JsonObject value) {
      return new Settings(value);
    }
    throw invalid(name, "an object");
  }

  /** The sizes and kinds of each comparison's columns. */
  List<Settings> comparisons() {
    if (!(fields.get("comparisons") instanceof JsonArray items) || items.isEmpty()) {
      throw invalid("comparisons", "a list");
    }
    List<Settings> trials = new ArrayList<>();
    for (JsonElement item : items) {
      if (!(item instanceof JsonObject trial)) {
        throw invalid("comparisons", "a list of objects");
      }
      trials.add(new Settings(trial));
    }
    return trials;
  }

  double heapNeed() {
    List<Footprint> sizes = new ArrayList<>();
    for (Settings trial : has("comparisons") ? comparisons() : List.<Settings>of()) {
      int arrivals = trial.has("replay") ? trial.section("replay").whole("arrivals") : 0;
      sizes.add(
          new Footprint(
              trial.whole("rows"),
              trial.whole("columns"),
              trial.whole("terms"),
              trial.whole("subgroups"),
              arrivals,
              trial.isSet("clustered")));
    }
    return Footprint.bytes(sizes, options());
  }

  private static IllegalArgumentException invalid(String name, String expected) {
    return new IllegalArgumentException("The setting '" + name + "' must be " + expected + ".");
  }

  /** The linear learner where none is given. */
  Learner learner(String name) {
    if (!has(name)) {
      return new Learner.Linear();
    }
    Settings of = section(name);
    return switch (of.choice("kind", LearnerKind.class)) {
      case LINEAR -> new Learner.Linear();
      case LOGISTIC -> new Learner.Logistic();
      case BOOST ->
          new Learner.Boost(
              of.whole("trees"),
              of.whole("depth"),
              of.number("rate"),
              of.whole("min_leaf"),
              of.whole("folds"),
              of.whole("patience"),
              of.choice("loss", Learner.Loss.class));
    };
  }

  SplitControl control() {
    if (!has("control")) {
      return SplitControl.DEFAULT;
    }
    Settings of = section("control");
    BarSettings bar =
        new BarSettings(
            learner("tau"),
            of.number("lambda"),
            of.whole("passes"),
            of.choice("variance", BarSettings.Variance.class),
            of.flag("reweight"));
    return new SplitControl(
        of.number("initial"),
        of.number("max_nuisance"),
        of.number("tolerance"),
        of.whole("window"),
        of.has("batch") ? of.whole("batch") : 0,
        of.choice("selection", SplitControl.Selection.class),
        bar,
        !of.has("positive_only") || of.flag("positive_only"));
  }

  /** A setting that is absent keeps the engine's default. */
  Options options() {
    int seed = has("seed") ? whole("seed") : 0;
    Options options =
        (isSet("report") ? Options.report(seed) : Options.seeded(seed))
            .withMu(learner("mu"))
            .withControl(control());
    for (String name : fields.keySet()) {
      options = has(name) ? withChoice(withNumber(options, name), name) : options;
    }
    return options;
  }

  private Options withNumber(Options options, String name) {
    return switch (name) {
      case "null" -> options.withNull(number(name));
      case "draws" ->
          new JsonPrimitive("auto").equals(fields.get(name))
              ? options.withAutomaticDraws()
              : options.withDraws(whole(name));
      case "conf_level" -> options.withConfidence(number(name));
      case "alpha" -> options.withAlpha(number(name));
      case "horizon" -> options.withHorizon(number(name));
      default -> options;
    };
  }

  private Options withChoice(Options options, String name) {
    return switch (name) {
      case "method" -> options.withMethod(choice(name, Method.class));
      case "alternative" -> options.withAlternative(choice(name, Alternative.class));
      case "multiplicity" -> options.withMultiplicity(choice(name, Multiplicity.class));
      case "scores" -> options.withScores(choice(name, Scores.class));
      case "interval" -> options.withInterval(choice(name, Interval.class));
      case "measure" -> options.withMeasure(choice(name, Measure.class));
      case "studentize" -> options.withStudentized(flag(name));
      case "shrink" -> options.withShrinkage(flag(name));
      case "robust" -> options.withRobust(flag(name));
      default -> options;
    };
  }
}
