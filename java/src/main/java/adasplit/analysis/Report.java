package adasplit.analysis;

import adasplit.draw.RandomizationTests;
import adasplit.estimate.Estimate;
import adasplit.estimate.Estimates;
import adasplit.learn.Residuals;
import adasplit.numeric.Dense;
import adasplit.numeric.Hashing;
import adasplit.numeric.Ranges;
import adasplit.numeric.Work;
import adasplit.result.TestResult;
import adasplit.settings.Learner;
import adasplit.trial.OrderedTrial;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** All that an analysis found, of which the public API shows the subgroups' results. */
@Internal
public record Report(
    List<SubgroupResult> subgroups, List<Alternative> directions, List<Part> parts) {

  /** The work on one part of the trial, with a side for each direction. */
  public record Part(
      OrderedTrial trial, double[] residuals, List<Estimate> estimates, List<Side> sides) {}

  public static Report of(Trial trial, Options options, Work work) {
    Multiplicity multiplicity = Validity.check(trial, options);
    List<Part> parts = new ArrayList<>();
    for (OrderedTrial part : trial.parts()) {
      long seed = Hashing.mix(options.seed(), parts.size());
      parts.add(
          analyse(
              part,
              options,
              multiplicity,
              new RandomizationTests(options.draws(), seed, work),
              work));
    }
    List<Alternative> directions = options.alternative().directions();
    List<double[]> raw = new ArrayList<>();
    List<double[]> adjusted = new ArrayList<>();
    for (int d = 0; d < directions.size(); d++) {
      int direction = d;
      double[] p =
          parts.stream()
              .flatMap(part -> part.sides().get(direction).tests().stream())
              .mapToDouble(TestResult::pValue)
              .toArray();
      double[] own = parts.get(0).sides().get(d).adjusted();
      raw.add(p);
      adjusted.add(own == null ? multiplicity.adjust(p, work) : own);
    }
    double[] p = overDirections(raw);
    double[] adjustedP = overDirections(adjusted);
    List<SubgroupResult> results = new ArrayList<>();
    for (Part part : parts) {
      for (int k = 0; k < part.estimates().size(); k++) {
        results.add(summarise(part, k, options, p[results.size()], adjustedP[results.size()]));
      }
    }
    return new Report(List.copyOf(results), directions, parts);
  }

  /** One direction's p-values as they are, or twice the smaller of two. */
  public static double[] overDirections(List<double[]> p) {
    double[] combined = new double[p.get(0).length];
    Arrays.setAll(
        combined, k -> Math.min(1, p.size() * Math.min(p.get(0)[k], p.get(p.size() - 1)[k])));
    return combined;
  }

  /** From the caller's own mu if the trial has one, otherwise from the learner's. */
  public static double[] residuals(OrderedTrial trial, Learner learner, Work work) {
    double[] mu = trial.mu();
    return mu == null
        ? Residuals.fit(trial.units(), learner, work)
        : Residuals.from(trial.units(), mu);
  }

  public static double sign(Alternative direction) {
    return direction == Alternative.LESS ? -1 : 1;
  }

  private static Part analyse(
      OrderedTrial trial,
      Options options,
      Multiplicity multiplicity,
      RandomizationTests tests,
      Work work) {
    boolean adjust = options.method() != Method.UNADJUSTED;
    List<Estimate> estimates = Estimates.of(trial, adjust, options.horizon(), work);
    double[] residuals =
        adjust ? residuals(trial, options.mu(), work) : Residuals.fromSubgroupMeans(trial.units());
    List<Side> sides = new ArrayList<>();
    for (Alternative direction : options.alternative().directions()) {
      double[] signed = direction == Alternative.LESS ? Dense.scaled(-1, residuals) : residuals;
      sides.add(
          options.method() == Method.BORROW
              ? new BorrowProcedure(trial, signed, tests, work).run(multiplicity)
              : SplitProcedure.run(trial, signed, options, tests, work));
    }
    return new Part(trial, residuals, estimates, sides);
  }

  /** The count tested and the statistic come from the direction with the smaller p-value. */
  private static SubgroupResult summarise(
      Part part, int k, Options options, double p, double adjustedP) {
    int last = part.sides().size() - 1;
    int best =
        part.sides().get(last).tests().get(k).pValue() < part.sides().get(0).tests().get(k).pValue()
            ? last
            : 0;
    Side side = part.sides().get(best);
    Ranges subgroups = part.trial().units().layout().subgroups();
    int treated =
        (int)
            IntStream.range(subgroups.start(k), subgroups.end(k))
                .filter(i -> part.trial().treated()[i])
                .count();
    Estimate estimate = part.estimates().get(k);
    double margin = estimate.margin(options.confidence());
    double statistic =
        sign(options.alternative().directions().get(best)) * side.tests().get(k).statistic();
    return new SubgroupResult(
        subgroups.size(k),
        treated,
        side.tested()[k],
        estimate.value(),
        estimate.standardError(),
        estimate.value() - margin,
        estimate.value() + margin,
        statistic + 0.0,
        p,
        adjustedP);
  }
}
