package adasplit.bridge;

import adasplit.analysis.Multiplicity;
import adasplit.analysis.Report;
import adasplit.analysis.Trial;
import adasplit.learn.BarLearner;
import adasplit.learn.EffectModel;
import adasplit.numeric.Basis;
import adasplit.numeric.Require;
import adasplit.numeric.Work;
import adasplit.trial.BlindedTrial;
import adasplit.trial.OrderedTrial;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** What R can ask of the engine. Each task maps named arrays to named arrays. */
enum Task {
  /** Tests and estimates for disjoint subgroups. */
  ANALYSE,
  /** The canonical order and working outcome, for a learner that runs in R. */
  ORDER,
  /** BaR-learner on a revealed set of the caller's choice. */
  LEARN,
  /** A stored effect model on new covariates. */
  PREDICT,
  /** Adjusted p-values from those of one direction or two. */
  ADJUST;

  Map<String, double[]> run(Settings settings, Inputs inputs, Work work) {
    int rows = settings.whole("rows");
    int columns = settings.whole("columns");
    return switch (this) {
      case ANALYSE ->
          ReportArrays.of(Report.of(inputs.trial(rows, columns), settings.options(), work), rows);
      case ORDER -> order(inputs.trial(rows, columns));
      case LEARN ->
          learn(inputs.flags("revealed", rows), inputs.trial(rows, columns), settings, work);
      case PREDICT ->
          Map.of(
              "tau",
              new EffectModel(inputs.take("coefficients"), inputs.take("nodes"))
                  .predict(inputs.covariates(rows, columns), rows, work));
      case ADJUST ->
          adjust(settings.choice("multiplicity", Multiplicity.class), inputs, rows, work);
    };
  }

  private static Map<String, double[]> order(Trial trial) {
    List<OrderedTrial> parts = trial.parts();
    return Map.of(
        "row",
        parts.stream()
            .flatMapToInt(part -> Arrays.stream(part.rows()))
            .mapToDouble(row -> row + 1)
            .toArray(),
        "y",
        parts.stream().flatMapToDouble(part -> Arrays.stream(part.units().y())).toArray(),
        "kind",
        parts.stream()
            .flatMapToInt(part -> Arrays.stream(part.units().kinds()))
            .asDoubleStream()
            .toArray(),
        "sizes",
        parts.stream().mapToDouble(part -> part.units().count()).toArray());
  }

  private static Map<String, double[]> learn(
      boolean[] revealed, Trial trial, Settings settings, Work work) {
    Require.that(trial.parts().size() == 1, "BaR-learner takes no subgroups that share clusters.");
    OrderedTrial whole = trial.parts().get(0);
    double[] residuals = Report.residuals(whole, settings.learner("mu"), work);
    BlindedTrial view = whole.blind();
    IntStream.range(0, revealed.length)
        .filter(unit -> revealed[whole.rows()[unit]])
        .forEach(view::reveal);
    Basis basis = new Basis(whole.units().x(), revealed.length, work);
    BarLearner.Effects effects =
        new BarLearner(view, residuals, basis, settings.control().bar(), work).fit();
    EffectModel model = effects.model().get();
    double[] posterior = new double[revealed.length];
    ReportArrays.scatter(effects.posterior(), 1, whole.rows(), posterior);
    return Map.of(
        "coefficients", model.coefficients(), "nodes", model.nodes(), "posterior", posterior);
  }

  private static Map<String, double[]> adjust(
      Multiplicity multiplicity, Inputs inputs, int count, Work work) {
    List<double[]> adjusted = new ArrayList<>();
    adjusted.add(multiplicity.adjust(inputs.take("p1", count), work));
    if (inputs.has("p2")) {
      adjusted.add(multiplicity.adjust(inputs.take("p2", count), work));
    }
    return Map.of("adjusted", Report.overDirections(adjusted));
  }
}
