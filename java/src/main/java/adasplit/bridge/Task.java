package adasplit.bridge;

import adasplit.analysis.Analysis;
import adasplit.analysis.Curves;
import adasplit.analysis.Interval;
import adasplit.analysis.Learning;
import adasplit.analysis.Method;
import adasplit.analysis.Multiplicity;
import adasplit.analysis.Options;
import adasplit.analysis.Scores;
import adasplit.analysis.Trial;
import adasplit.curve.Curve;
import adasplit.estimate.ScaledEstimate;
import adasplit.guard.Require;
import adasplit.numeric.Indices;
import adasplit.outcome.Estimand;
import adasplit.outcome.Kind;
import adasplit.result.Effect;
import adasplit.result.EffectModel;
import adasplit.result.Remark;
import adasplit.shrink.Departures;
import adasplit.shrink.Shrinkage;
import adasplit.trial.Study;
import adasplit.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** What R can ask of the engine. */
enum Task {
  /** Tests and estimates for a family of subgroups, in each comparison of a trial. */
  ANALYSE,
  /** A subgroup that nobody specified, and its test. */
  SEARCH,
  /** The effect along a number, beside the analysis of the whole trial. */
  CURVE,
  /** The canonical order and working outcome of each fit, for a learner that runs in R. */
  ORDER,
  /** BaR-learner on a revealed set of the caller's choice. */
  LEARN,
  /** A stored effect model on new covariates. */
  PREDICT,
  /** Adjusted p-values. */
  ADJUST,
  /** Shrinkage of estimates that were made elsewhere. */
  SHRINK,
  /** One run of a replayed design. */
  ALLOCATE,
  /** The choices that the engine has. */
  CATALOGUE;

  double heapNeed(Settings settings) {
    return settings.heapNeed() + (this == SEARCH ? SearchTask.extraHeap(settings) : 0);
  }

  Response run(Settings settings, Inputs inputs, Work work) {
    Options options = settings.options();
    return switch (this) {
      case ANALYSE -> FindingsTables.of(Analysis.findings(inputs.trials(settings), options, work));
      case SEARCH -> SearchTask.run(settings, inputs, work);
      case CURVE -> curve(inputs.take("along"), inputs.trials(settings), options, work);
      case ORDER -> order(Learning.blindRows(inputs.trials(settings), options));
      case LEARN -> {
        boolean[] revealed = inputs.flags("revealed", settings.comparisons().get(0).whole("rows"));
        Learning.Fit fit = Learning.effect(inputs.trials(settings).get(0), revealed, options, work);
        yield new Response()
            .put("model.coefficients", fit.model().coefficients())
            .put("model.nodes", fit.model().nodes())
            .put("fit.imputed", new double[] {fit.imputed() ? 1 : 0})
            .put("units.posterior", fit.posterior());
      }
      case PREDICT -> {
        int rows = settings.whole("rows");
        Require.between(rows, 1, Study.MAX_ROWS, "The number of rows");
        EffectModel model = new EffectModel(inputs.take("coefficients"), inputs.take("nodes"));
        yield new Response()
            .put(
                "units.tau",
                model.predict(inputs.covariates(settings), rows, work::checkCancelled));
      }
      case ALLOCATE -> {
        boolean[] treated =
            Analysis.allocate(
                Allocations.read(settings.section("replay"), inputs), settings.whole("seed"));
        double[] z = new double[treated.length];
        Arrays.setAll(z, i -> treated[i] ? 1 : 0);
        yield new Response().put("units.z", z);
      }
      case ADJUST ->
          new Response()
              .put(
                  "rows.adjusted",
                  settings
                      .choice("multiplicity", Multiplicity.class)
                      .adjust(inputs.take("p"), work));
      case SHRINK -> shrink(settings.whole("rows"), inputs, work);
      case CATALOGUE -> catalogue();
    };
  }

  /** Where the data allow no curve, its tables are absent. */
  private static Response curve(double[] along, List<Trial> trials, Options options, Work work) {
    Response out = FindingsTables.of(Analysis.findings(trials, options, work));
    Curve curve = Curves.along(trials.get(0), along, options, work);
    if (curve != null) {
      for (Curve.Point point : curve.points()) {
        out.add("points.value", point.value());
        out.add("points.estimate", point.effect().estimate());
        out.add("points.conf.low", point.effect().lower());
        out.add("points.conf.high", point.effect().upper());
        out.add("points.band.low", point.bandLow());
        out.add("points.band.high", point.bandHigh());
      }
      out.add("curve.terms", curve.terms());
      out.add("curve.p.heterogeneity", curve.heterogeneity());
      out.add("curve.p.trend", curve.trend());
    }
    return out;
  }

  /** The estimates are on the scale of their link: the overall one, and then each term's. */
  private static Response shrink(int rows, Inputs inputs, Work work) {
    double[] estimates = inputs.take("estimates");
    double[] errors = inputs.take("errors", estimates.length);
    List<Departures> terms = new ArrayList<>();
    for (int first = 1; inputs.has("term" + (terms.size() + 1)); ) {
      int[] codes = inputs.codes("term" + (terms.size() + 1), rows);
      int end = first + Indices.count(codes);
      terms.add(
          Departures.of(
              Arrays.copyOfRange(estimates, first, end),
              Arrays.copyOfRange(errors, first, end),
              codes));
      first = end;
    }
    Effect overall = new Effect(estimates[0], errors[0], Double.NaN, Double.NaN);
    Response out = new Response();
    for (List<Effect> term :
        Shrinkage.of(terms, new ScaledEstimate(overall, inputs.take("quantile", 1)[0]), work)) {
      for (Effect effect : term) {
        out.add("shrunk.estimate", effect.estimate());
        out.add("shrunk.conf.low", effect.lower());
        out.add("shrunk.conf.high", effect.upper());
      }
    }
    return out;
  }

  /** A table of the sets of rows to fit, and one of their rows, set after set. */
  private static Response order(List<List<List<Learning.BlindRows>>> comparisons) {
    Response out = new Response();
    for (int c = 0; c < comparisons.size(); c++) {
      for (int term = 0; term < comparisons.get(c).size(); term++) {
        for (Learning.BlindRows set : comparisons.get(c).get(term)) {
          out.add("sets.comparison", c + 1);
          out.add("sets.term", term + 1);
          out.add("sets.size", set.rows().length);
          for (int i = 0; i < set.rows().length; i++) {
            out.add("units.row", set.rows()[i] + 1);
            out.add("units.y", set.outcome()[i]);
            out.add("units.kind", set.kinds()[i] + 1);
          }
        }
      }
    }
    return out;
  }

  private static Response catalogue() {
    Response out = new Response();
    for (Kind kind : Kind.values()) {
      for (Estimand estimand : kind.estimands()) {
        out.add("measures.outcome", kind);
        out.add("measures.measure", estimand.measure());
      }
    }
    Map<String, Enum<?>[]> choices =
        Map.of(
            "methods",
            Method.values(),
            "adjustments",
            Multiplicity.values(),
            "replays",
            Allocations.ReplayKind.values(),
            "scores",
            Scores.values(),
            "intervals",
            Interval.values(),
            "remarks",
            Remark.values());
    choices.forEach(
        (name, values) ->
            Arrays.stream(values).forEach(value -> out.add("choices." + name, value)));
    return out;
  }
}
