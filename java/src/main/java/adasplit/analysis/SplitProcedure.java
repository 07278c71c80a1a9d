package adasplit.analysis;

import adasplit.draw.RandomizationTests;
import adasplit.draw.Statistic;
import adasplit.draw.SubgroupDraws;
import adasplit.numeric.Basis;
import adasplit.numeric.Ranges;
import adasplit.numeric.Work;
import adasplit.result.TestResult;
import adasplit.split.AdaptiveSplit;
import adasplit.split.RandomSplit;
import adasplit.split.Split;
import adasplit.trial.BlindedTrial;
import adasplit.trial.OrderedTrial;
import adasplit.trial.Units;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The methods that test the units left unrevealed: all of them, or those after a split. */
final class SplitProcedure {
  private SplitProcedure() {}

  static Side run(
      OrderedTrial trial,
      double[] residuals,
      Options options,
      RandomizationTests tests,
      Work work) {
    Units units = trial.units();
    BlindedTrial view = trial.blind();
    Split split =
        switch (options.method()) {
          case ADASPLIT ->
              AdaptiveSplit.run(
                  view,
                  residuals,
                  new Basis(units.x(), units.count(), work),
                  options.control(),
                  work);
          case RANDOM_SPLIT ->
              RandomSplit.run(
                  view,
                  residuals,
                  new Basis(units.x(), units.count(), work),
                  options.control(),
                  options.seed(),
                  work);
          default -> null;
        };
    double[] tau = split == null ? new double[units.count()] : split.effects().tau();
    Ranges subgroups = units.layout().subgroups();
    List<RandomizationTests.Request> requests =
        work.map(
            subgroups.count(),
            k ->
                new RandomizationTests.Request(
                    new SubgroupDraws(trial, view, k),
                    List.of(augmented(units, residuals, tau, k))));
    int[] tested = IntStream.range(0, subgroups.count()).map(subgroups::size).toArray();
    for (int unit : view.revealedAfter(0)) {
      tested[subgroups.at(unit)]--;
    }
    List<TestResult> results = tests.run(requests, done -> work.report("testing", done));
    if (split == null) {
      return new Side(results, tested, Map.of(), List.of(), null);
    }
    Map<Side.Detail, double[]> details =
        Map.of(
            Side.Detail.STEP,
                Arrays.stream(split.steps())
                    .mapToDouble(step -> step < 0 ? Double.NaN : step)
                    .toArray(),
            Side.Detail.TAU, tau,
            Side.Detail.POSTERIOR, split.effects().posterior());
    return new Side(results, tested, details, split.refits(), null);
  }

  /** The AIPW statistic, which for a tau of 0 is that of the residuals alone. */
  private static Statistic augmented(Units units, double[] residuals, double[] tau, int subgroup) {
    int first = units.layout().subgroups().start(subgroup);
    double[] weights = new double[units.layout().subgroups().size(subgroup)];
    if (Arrays.stream(residuals, first, first + weights.length).anyMatch(r -> r != 0)) {
      for (int unit = first; unit < first + weights.length; unit++) {
        weights[unit - first] =
            (residuals[unit] - (1 - 2 * units.e()[unit]) * tau[unit]) * units.precision(unit);
      }
    }
    return new Statistic(weights);
  }
}
