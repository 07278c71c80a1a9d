package adasplit.estimate;

import org.apache.commons.math3.distribution.TDistribution;

/** An average effect with its robust standard error; NaN marks what cannot be estimated. */
public record Estimate(double value, double standardError, double degreesOfFreedom) {
  static final Estimate NONE = new Estimate(Double.NaN, Double.NaN, Double.NaN);

  /** Half the width of a large-sample interval. Data that do not vary give none. */
  public double margin(double level) {
    if (!(standardError > 0 && degreesOfFreedom > 0)) {
      return Double.NaN;
    }
    return standardError
        * new TDistribution(null, degreesOfFreedom).inverseCumulativeProbability((1 + level) / 2);
  }
}
