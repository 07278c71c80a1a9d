package adasplit.shrink;

import adasplit.numeric.Dense;
import adasplit.work.Work;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * The means and variances of some sums of the terms' deviations, by Gibbs sampling. A term's
 * deviations are normal with a spread from a grid, and all terms share a regime that weights the
 * grid.
 */
record Posterior(double[] means, double[] variances) {
  /** In standard errors of the overall estimate. The last few let go of a beyond-doubt effect. */
  static final double[] SPREADS = {0, 0.5, 1, 2, 4, 8, 24, 72};

  /** Few terms matter; many matter a little; most matter. Each is as likely as the others. */
  static final double[][] REGIMES = {
    {0.85, 0.03, 0.03, 0.03, 0.04, 0.017, 0.002, 0.001},
    {0.3, 0.25, 0.25, 0.15, 0.04, 0.008, 0.001, 0.001},
    {0.05, 0.1, 0.25, 0.35, 0.2, 0.04, 0.008, 0.002}
  };

  private static final int WARM_UP = 200;
  private static final int SWEEPS = 10_000;

  /**
   * Takes the deviations' log likelihood, as its curvature and its slope at 0.
   *
   * @param sums a row for each deviation, which is the sum that belongs to its level
   * @param starts each term's first deviation, and after the last their number
   */
  static Posterior of(
      RealMatrix curvature, double[] slope, RealMatrix sums, int[] starts, Work work) {
    // Along these axes a term's deviations are independent, given its spread and the other terms.
    RealMatrix axes = MatrixUtils.createRealMatrix(slope.length, slope.length);
    for (int t = 0; t + 1 < starts.length; t++) {
      int first = starts[t];
      int last = starts[t + 1] - 1;
      RealMatrix block = curvature.getSubMatrix(first, last, first, last);
      work.checkCancelled();
      axes.setSubMatrix(axesOf(block).getData(), first, first);
    }
    Chain chain =
        new Chain(
            product(product(axes.transpose(), curvature, work), axes, work),
            axes.preMultiply(slope),
            product(sums, axes, work),
            starts);
    double[] means = new double[slope.length];
    double[] variances = new double[slope.length];
    for (int sweep = -WARM_UP; sweep < SWEEPS; sweep++) {
      work.checkCancelled();
      chain.sweep();
      if (sweep >= 0) {
        Dense.addScaled(means, 1.0 / SWEEPS, chain.sumMeans);
        Dense.addScaled(variances, 1.0 / SWEEPS, chain.sumSquares);
      }
    }
    Arrays.setAll(variances, r -> variances[r] - means[r] * means[r]);
    return new Posterior(means, variances);
  }

  /** Unlike the library's, it skips zeros and can be cancelled. */
  static RealMatrix product(RealMatrix left, RealMatrix right, Work work) {
    double[][] rows = right.getData();
    double[][] product = new double[left.getRowDimension()][right.getColumnDimension()];
    for (int r = 0; r < product.length; r++) {
      work.checkCancelled();
      double[] factors = left.getRow(r);
      for (int k = 0; k < factors.length; k++) {
        if (factors[k] != 0) {
          Dense.addScaled(product[r], factors[k], rows[k]);
        }
      }
    }
    return new Array2DRowRealMatrix(product, false);
  }

  /** Rounding alone can reverse an axis, and with it the sampler's noise, so each is turned. */
  private static RealMatrix axesOf(RealMatrix block) {
    RealMatrix axes = new SingularValueDecomposition(block).getV();
    // Unlike a row of ones, this is at right angles to no simple contrast of levels.
    double[] bearing = new double[axes.getRowDimension()];
    Arrays.setAll(bearing, level -> 1 / (level + Math.PI));
    double[] signs = Arrays.stream(axes.preMultiply(bearing)).map(x -> x < 0 ? -1 : 1).toArray();
    return axes.multiply(MatrixUtils.createRealDiagonalMatrix(signs));
  }

  private static final class Chain {
    /** Always the same, so that an estimate does not depend on the tests' seed. */
    private final SplittableRandom random = new SplittableRandom(0);

    // By deviation, what one unit of it adds to every pull and to every sum.
    private final double[][] curvature;
    private final double[][] sums;

    // Kept up as the deviations change. Most are 0 in most sweeps, and then cost nothing.
    private final double[] slope;
    private final double[] totals;

    private final int[] starts;

    /** By spread: each deviation's variance given the other terms, and each term's log volume. */
    private final double[][] conditional;

    private final double[][] volumes;
    private final double[] deviations;
    private final double[] pulls;
    private final double[] chances = new double[SPREADS.length];
    private final double[] sumMeans;
    private final double[] sumSquares;
    private int regime;

    Chain(RealMatrix curvatures, double[] slopeAtZero, RealMatrix sumsByRow, int[] starts) {
      curvature = curvatures.transpose().getData();
      slope = slopeAtZero.clone();
      sums = sumsByRow.transpose().getData();
      totals = new double[slope.length];
      this.starts = starts;
      deviations = new double[slope.length];
      pulls = new double[slope.length];
      sumMeans = new double[slope.length];
      sumSquares = new double[slope.length];
      conditional = new double[SPREADS.length][slope.length];
      volumes = new double[SPREADS.length][starts.length - 1];
      for (int s = 0; s < SPREADS.length; s++) {
        double prior = SPREADS[s] * SPREADS[s];
        for (int t = 0; t + 1 < starts.length; t++) {
          for (int j = starts[t]; j < starts[t + 1]; j++) {
            conditional[s][j] = prior / (1 + prior * curvature[j][j]);
            volumes[s][t] -= Math.log1p(prior * curvature[j][j]) / 2;
          }
        }
      }
    }

    void sweep() {
      double[] regimes = Dense.filled(REGIMES.length, 1);
      for (int t = 0; t + 1 < starts.length; t++) {
        int spread = update(t);
        double total = Dense.sum(regimes);
        for (int g = 0; g < regimes.length; g++) {
          regimes[g] *= REGIMES[g][spread] / total;
        }
      }
      regime = pick(regimes);
    }

    /** Draws a term's spread with its deviations integrated out, and then those. */
    private int update(int term) {
      int from = starts[term];
      int to = starts[term + 1];
      for (int j = from; j < to; j++) {
        pulls[j] = slope[j] + curvature[j][j] * deviations[j];
      }
      int spread = drawSpread(term);
      double[] variances = conditional[spread];
      // Moments before the noise is added make the averages steadier.
      for (int r = from; r < to; r++) {
        sumMeans[r] = totals[r];
        sumSquares[r] = 0;
      }
      for (int j = from; j < to; j++) {
        double mean = variances[j] * pulls[j];
        double[] own = sums[j];
        for (int r = from; r < to; r++) {
          sumMeans[r] += own[r] * (mean - deviations[j]);
          sumSquares[r] += own[r] * own[r] * variances[j];
        }
        double next = spread > 0 ? mean + Math.sqrt(variances[j]) * random.nextGaussian() : 0;
        if (next != deviations[j]) {
          Dense.addScaled(slope, deviations[j] - next, curvature[j]);
          Dense.addScaled(totals, next - deviations[j], own);
          deviations[j] = next;
        }
      }
      for (int r = from; r < to; r++) {
        sumSquares[r] += sumMeans[r] * sumMeans[r];
      }
      return spread;
    }

    private int drawSpread(int term) {
      double most = 0;
      for (int s = 0; s < chances.length; s++) {
        chances[s] = volumes[s][term];
        for (int j = starts[term]; j < starts[term + 1]; j++) {
          chances[s] += conditional[s][j] * pulls[j] * pulls[j] / 2;
        }
        most = Math.max(most, chances[s]);
      }
      for (int s = 0; s < chances.length; s++) {
        chances[s] = REGIMES[regime][s] * Math.exp(chances[s] - most);
      }
      return pick(chances);
    }

    private int pick(double[] weights) {
      double rest = random.nextDouble() * Dense.sum(weights) - weights[0];
      int picked = 0;
      while (rest > 0 && picked + 1 < weights.length) {
        rest -= weights[++picked];
      }
      return picked;
    }
  }
}
