package adasplit.estimate;

import adasplit.result.Link;
import adasplit.work.Work;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;

/** A measure that compares the arms' means of some values, weighted by the design. */
abstract class OfMeans extends Estimator {
  private static final int HALVINGS = 60;

  /** A fitted risk stays this far inside its range, where its variance is not 0. */
  private static final double EDGE = 1e-12;

  final double[] values;
  final double[] predicted;

  OfMeans(ArmWeights weights, Request request, double[] values, Work work) {
    super(weights, request);
    this.values = values;
    predicted = CovariateAdjustment.predictions(trial, values, request.adjusted(), work);
  }

  abstract Estimate estimate(ArmMeans means);

  abstract UnitScores scores(ArmMeans means, double effect);

  @Override
  Estimate estimate(int subgroup) {
    ArmMeans means = ArmMeans.of(weights, subgroup, values, predicted);
    return means == null ? Estimate.NONE : estimate(means);
  }

  @Override
  UnitScores scores(int subgroup, double effect) {
    ArmMeans means = ArmMeans.of(weights, subgroup, values, predicted);
    return means == null ? UnitScores.none(size(subgroup)) : scores(means, effect);
  }

  /** For an adjustment that would take a mean out of its range. */
  ArmMeans unadjusted(ArmMeans means) {
    return Objects.requireNonNull(
        ArmMeans.of(weights, means.subgroup(), values, new double[values.length]));
  }

  /** The scores of means that lie in a range as risks do, and vary less near its ends. */
  static UnitScores ofRisks(ArmMeans means, Link link, double effect, double lower, double range) {
    double[] sizes = means.sizes();
    double[] seen = {
      (means.control().crude() - lower) / range, (means.treated().crude() - lower) / range
    };
    DoubleUnaryOperator treated = control -> link.inverse(link.of(control) + effect / range);
    double low = EDGE;
    double high = 1 - EDGE;
    // The likeliest risks that have this effect. The likelihood has one peak.
    for (int halving = 0; halving < HALVINGS; halving++) {
      double[] risks = {(low + high) / 2, treated.applyAsDouble((low + high) / 2)};
      double slope = 0;
      for (int arm = 0; arm < 2; arm++) {
        slope +=
            sizes[arm]
                * (seen[arm] - risks[arm])
                / (risks[arm] * (1 - risks[arm]) * link.slope(risks[arm]));
      }
      if (risks[1] <= 0 || (risks[1] < 1 && slope > 0)) {
        low = risks[0];
      } else {
        high = risks[0];
      }
    }
    double[] risks = {low, Math.max(EDGE, Math.min(1 - EDGE, treated.applyAsDouble(low)))};
    ArmMeans.FittedMeans[] fitted = new ArmMeans.FittedMeans[2];
    Arrays.setAll(
        fitted,
        arm ->
            new ArmMeans.FittedMeans(
                lower + range * risks[arm],
                link.slope(risks[arm]),
                range * range * risks[arm] * (1 - risks[arm])));
    return means.scores(fitted[1], fitted[0], true);
  }
}
