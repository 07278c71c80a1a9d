package adasplit.estimate;

import adasplit.numeric.Dense;

/**
 * What each unit of a subgroup says of a given effect.
 *
 * @param scores they add up to 0 at the estimate, and to more than 0 below it
 * @param information each one's part in the rate at which that total falls
 * @param variance of the total if the effect is true, by the measure's working model, and up to a
 *     factor that all subgroups share
 * @param modelled whether the outcome's mean sets its variance, so that the model can be trusted
 */
public record UnitScores(double[] scores, double[] information, double variance, boolean modelled) {
  static UnitScores none(int units) {
    return new UnitScores(new double[units], new double[units], 0, false);
  }

  public double total() {
    return Dense.sum(scores);
  }

  public double totalInformation() {
    return Dense.sum(information);
  }
}
