package adasplit.estimate;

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

  /**
   * The influence on f(treated mean) - f(control mean), given the slope of f at each. The
   * predictions' own mean is estimated too, which is why they enter with a blend of both slopes.
   *
   * @param terms room for one number for each unit of the cohort
   */
  Influence influence(double treatedSlope, double controlSlope, double[] terms) {
    double[] e = weights.trial().units().e();
    for (Mean arm : List.of(treated, control)) {
      boolean isTreated = weights.trial().treated()[arm.members()[0]];
      for (int unit : arm.members()) {
        double blend = treatedSlope + e[unit] * (controlSlope - treatedSlope);
        double own = (isTreated ? treatedSlope : controlSlope) * (values[unit] - arm.crude());
        double term = own - blend * (predicted[unit] - arm.predicted());
        terms[unit] = weights.shares()[unit] * (isTreated ? term : -term);
      }
    }
    return Influence.of(weights, subgroup, terms);
  }

  /** The variance of the difference, which is 0 where only rounding varies. */
  Variance withoutNoise(Variance variance) {
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (Mean arm : List.of(treated, control)) {
      for (int unit : arm.members()) {
        least = values[unit] < least ? values[unit] : least;
        most = values[unit] > most ? values[unit] : most;
      }
    }
    double noise = NOISE_OF_FIT * (most - least) + NOISE_OF_STORAGE * Math.max(-least, most);
    return Math.sqrt(variance.value()) <= noise ? new Variance(0, Double.NaN) : variance;
  }
}
