package adasplit.borrow;

import adasplit.numeric.Cholesky;
import adasplit.numeric.Dense;
import java.util.Arrays;

/** A normal likelihood of coefficients b: exp(constant + shift'b - b' precision b / 2). */
record Evidence(double[] precision, double[] shift, double constant) {

  /** A normal distribution, and the log of the marginal likelihood that led to it. */
  record Normal(double[] mean, double[] covariance, double logLikelihood) {}

  static Evidence none(int size) {
    return new Evidence(new double[size * size], new double[size], 0);
  }

  Evidence plus(Evidence other) {
    Evidence sum = new Evidence(precision.clone(), shift.clone(), constant + other.constant);
    Dense.addScaled(sum.precision, 1, other.precision);
    Dense.addScaled(sum.shift, 1, other.shift);
    return sum;
  }

  /** Under independent normal priors, whose standard deviations may be 0. */
  Normal update(double[] priorMean, double[] priorDeviation) {
    int size = shift.length;
    double[] scaled = scaleBothSides(precision, priorDeviation);
    Dense.addToDiagonal(scaled, size, 1);
    Cholesky factor = new Cholesky(scaled, size);
    double[] covariance = scaleBothSides(factor.inverse(), priorDeviation);
    double[] pull = Dense.multiply(precision, priorMean);
    double[] surprise = shift.clone();
    Dense.addScaled(surprise, -1, pull);
    double[] mean = Dense.multiply(covariance, surprise);
    double logLikelihood =
        constant
            + Dense.dot(shift, priorMean)
            + (Dense.dot(surprise, mean) - Dense.dot(priorMean, pull) - factor.logDeterminant())
                / 2;
    Dense.addScaled(mean, 1, priorMean);
    return new Normal(mean, covariance, logLikelihood);
  }

  /** What this says of shared coefficients, from which its own deviate by independent normals. */
  Evidence blurred(double[] deviation) {
    int size = shift.length;
    Normal own = update(new double[size], deviation);
    Evidence shared = new Evidence(precision.clone(), shift.clone(), own.logLikelihood());
    Dense.addScaled(shared.shift, -1, Dense.multiply(precision, own.mean()));
    for (int i = 0; i < size; i++) {
      double[] row = Arrays.copyOfRange(precision, i * size, (i + 1) * size);
      double[] lost = Dense.multiply(precision, Dense.multiply(own.covariance(), row));
      for (int j = 0; j < size; j++) {
        shared.precision[i * size + j] -= lost[j];
      }
    }
    return shared;
  }

  private static double[] scaleBothSides(double[] matrix, double[] factors) {
    double[] scaled = new double[matrix.length];
    for (int i = 0; i < factors.length; i++) {
      for (int j = 0; j < factors.length; j++) {
        scaled[i * factors.length + j] = matrix[i * factors.length + j] * factors[i] * factors[j];
      }
    }
    return scaled;
  }
}
