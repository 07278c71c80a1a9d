package adasplit.estimate;

import adasplit.numeric.Dense;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A subgroup's two arms, with the means of some values.
 *
 * @param predicted what the covariates predict of each value, about a mean of 0
 */
record ArmMeans(
    ArmWeights weights,
    int subgroup,
    double[] values,
    double[] predicted,
    Mean treated,
    Mean control) {
  /** A standard error below this part of the values' range is rounding noise. */
  private static final double NOISE_OF_FIT = 1e-9;

  private static final double NOISE_OF_STORAGE = 8 * Math.ulp(1.0);

  /** One arm's units, and the means of their values and of their predictions. */
  record Mean(int[] members, double crude, double predicted) {
    double adjusted() {
      return crude - predicted;
    }
  }

  /**
   * An arm under a given effect.
   *
   * @param slope of the measure's scale at this mean
   * @param variance of one unit, by the working model
   */
  record FittedMeans(double mean, double slope, double variance) {}

  /** Null if no cell has both arms, or a mean is unknown. */
  static @Nullable ArmMeans of(
      ArmWeights weights, int subgroup, double[] values, double[] predicted) {
    Mean[] means = new Mean[2];
    for (int arm = 0; arm < 2; arm++) {
      int[] members = weights.members(subgroup, arm == 1);
      if (members.length == 0 || Double.isNaN(values[members[0]])) {
        return null;
      }
      means[arm] =
          new Mean(members, weights.mean(members, values), weights.mean(members, predicted));
    }
    return new ArmMeans(weights, subgroup, values, predicted, means[1], means[0]);
  }

  double difference() {
    return treated.adjusted() - control.adjusted();
  }

  /** How many equally weighted units the control and the treated arm are worth. */
  double[] sizes() {
    return new double[] {
      weights.effectiveSize(control.members()), weights.effectiveSize(treated.members())
    };
  }

  /**
   * Each unit's part in the error of f(treated mean) - f(control mean), given f's slope at each.
   */
  double[] errors(double treatedSlope, double controlSlope) {
    return terms(
        new FittedMeans(treated.crude(), treatedSlope, 0),
        new FittedMeans(control.crude(), controlSlope, 0),
        true);
  }

  /**
   * The predictions' own mean is estimated too, which is why they enter with a blend of both
   * slopes.
   */
  private double[] terms(FittedMeans ofTreated, FittedMeans ofControl, boolean withinArms) {
    double[] e = weights.trial().units().e();
    int first = weights.trial().subgroups().start(subgroup);
    double[] terms = new double[weights.trial().subgroups().size(subgroup)];
    double[] sizes = sizes();
    double pooled =
        (sizes[0] * control.predicted() + sizes[1] * treated.predicted()) / (sizes[0] + sizes[1]);
    for (int sign : new int[] {1, -1}) {
      Mean arm = sign > 0 ? treated : control;
      FittedMeans fitted = sign > 0 ? ofTreated : ofControl;
      double centre = withinArms ? arm.predicted() : pooled;
      for (int unit : arm.members()) {
        double blend = ofTreated.slope() + e[unit] * (ofControl.slope() - ofTreated.slope());
        double term =
            fitted.slope() * (values[unit] - fitted.mean()) - blend * (predicted[unit] - centre);
        terms[unit - first] = sign * weights.shares()[unit] * term;
      }
    }
    return terms;
  }

  /** The scores for the effect that these fitted arms have. */
  UnitScores scores(FittedMeans ofTreated, FittedMeans ofControl, boolean modelled) {
    double[] sizes = sizes();
    double information = 1 / (ofControl.slope() / sizes[0] + ofTreated.slope() / sizes[1]);
    double variance =
        ofControl.slope() * ofControl.slope() * ofControl.variance() / sizes[0]
            + ofTreated.slope() * ofTreated.slope() * ofTreated.variance() / sizes[1];
    int first = weights.trial().subgroups().start(subgroup);
    double[] scores = Dense.scaled(information, terms(ofTreated, ofControl, false));
    double[] parts = new double[scores.length];
    for (Mean arm : List.of(treated, control)) {
      for (int unit : arm.members()) {
        parts[unit - first] = information / (treated.members().length + control.members().length);
      }
    }
    return new UnitScores(scores, parts, information * information * variance, modelled);
  }

  /**
   * The same where the arms have one variance, and their crude difference is too large by a gap.
   */
  UnitScores scoresOfGap(double gap, double slope, double variance, boolean modelled) {
    double[] sizes = sizes();
    double share = sizes[1] / (sizes[0] + sizes[1]);
    return scores(
        new FittedMeans(treated.crude() - (1 - share) * gap, slope, variance),
        new FittedMeans(control.crude() + share * gap, slope, variance),
        modelled);
  }

  /** The variance of the difference, which is 0 where only rounding varies. */
  SamplingVariance withoutNoise(SamplingVariance variance) {
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (Mean arm : List.of(treated, control)) {
      for (int unit : arm.members()) {
        least = values[unit] < least ? values[unit] : least;
        most = values[unit] > most ? values[unit] : most;
      }
    }
    double noise = NOISE_OF_FIT * (most - least) + NOISE_OF_STORAGE * Math.max(-least, most);
    return Math.sqrt(variance.value()) <= noise ? new SamplingVariance(0, Double.NaN) : variance;
  }
}
