package adasplit.bridge;

import adasplit.analysis.Analysis;
import adasplit.analysis.Learning;
import adasplit.analysis.Multiplicity;
import adasplit.numeric.Work;
import adasplit.result.EffectModel;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** What R can ask of the engine. Each task maps named arrays to named arrays. */
enum Task {
  /** Tests and estimates for a family of subgroups. */
  ANALYSE,
  /** The canonical order and working outcome, for a learner that runs in R. */
  ORDER,
  /** BaR-learner on a revealed set of the caller's choice. */
  LEARN,
  /** A stored effect model on new covariates. */
  PREDICT,
  /** Adjusted p-values. */
  ADJUST,
  /** One run of a replayed design. */
  ALLOCATE;

  Map<String, double[]> run(Settings settings, Inputs inputs, Work work) {
    int rows = settings.whole("rows");
    int columns = settings.whole("columns");
    return switch (this) {
      case ANALYSE ->
          FindingsArrays.of(Analysis.findings(inputs.trial(settings), settings.options(), work));
      case ORDER -> order(Learning.blindRows(inputs.trial(settings), 0, settings.learning()));
      case LEARN -> {
        boolean[] revealed = inputs.flags("revealed", rows);
        Learning.Fit fit =
            Learning.effect(inputs.trial(settings), revealed, settings.learning(), work);
        yield Map.of(
            "coefficients", fit.model().coefficients(),
            "nodes", fit.model().nodes(),
            "posterior", fit.posterior());
      }
      case PREDICT ->
          Map.of(
              "tau",
              new EffectModel(inputs.take("coefficients"), inputs.take("nodes"))
                  .predict(inputs.covariates(rows, columns), rows, work::checkCancelled));
      case ALLOCATE -> {
        boolean[] treated =
            Analysis.allocate(
                Allocations.read(settings.section("replay"), inputs), settings.whole("seed"));
        double[] z = new double[treated.length];
        Arrays.setAll(z, i -> treated[i] ? 1 : 0);
        yield Map.of("z", z);
      }
      case ADJUST ->
          Map.of(
              "adjusted",
              settings
                  .choice("multiplicity", Multiplicity.class)
                  .adjust(inputs.take("p", rows), work));
    };
  }

  private static Map<String, double[]> order(List<Learning.BlindRows> sets) {
    return Map.of(
        "row",
        sets.stream()
            .flatMapToInt(set -> Arrays.stream(set.rows()))
            .mapToDouble(row -> row + 1)
            .toArray(),
        "y",
        sets.stream().flatMapToDouble(set -> Arrays.stream(set.outcome())).toArray(),
        "kind",
        sets.stream().flatMapToInt(set -> Arrays.stream(set.kinds())).asDoubleStream().toArray(),
        "sizes",
        sets.stream().mapToDouble(set -> set.rows().length).toArray());
  }
}
