package adasplit.multiplicity;

import org.apache.commons.math3.special.Gamma;

/**
 * Upper quantiles of a gamma distribution with a shape of at most 1/2. The library's bracketing
 * search is too slow for closed testing, and loses the tiny quantiles of small shapes.
 */
final class GammaQuantiles {
  private static final int MAX_ITERATIONS = 60;

  /** Newton's method squares the error, so the step after this one would change nothing. */
  private static final double CONVERGED = 1e-7;

  /** Below this the first two terms of the distribution's series are exact. */
  private static final double TINY = 1e-8;

  private final double shape;
  private final double logGamma;
  private final double logFactorial;

  GammaQuantiles(double shape) {
    this.shape = shape;
    logFactorial = Gamma.logGamma1p(shape);
    logGamma = logFactorial - Math.log(shape);
  }

  /** The value that is exceeded with probability p. */
  double upper(double p) {
    if (p <= 0) {
      return Double.POSITIVE_INFINITY;
    }
    double x = Math.exp((Math.log1p(-p) + logFactorial) / shape);
    if (x < TINY) {
      return x * (1 + x / (1 + shape));
    }
    double far = -Math.log(p) - logGamma;
    x = far > 2 ? far - (1 - shape) * Math.log(far) : x * (1 + x);
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      // Newton's method on the logarithms of both the value and its tail.
      double tail = Gamma.regularizedGammaQ(shape, x);
      double slope = Math.exp(shape * Math.log(x) - x - logGamma - Math.log(tail));
      double step = tail > 0 ? Math.log(tail / p) / slope : 0;
      x *= Math.exp(step);
      if (Math.abs(step) < CONVERGED) {
        break;
      }
    }
    return x;
  }
}
