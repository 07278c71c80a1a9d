package adasplit.infer;

import adasplit.learn.Ridge;
import adasplit.numeric.Cholesky;
import adasplit.numeric.Dense;
import adasplit.numeric.Ranges;
import adasplit.numeric.Tiles;
import adasplit.numeric.Work;
import adasplit.trial.OrderedTrial;
import java.util.Arrays;

/**
 * Takes from each outcome what its covariates predict, by slopes fitted without its own cluster.
 * The test's mu would not do: a fit that has seen a unit absorbs part of its effect, which shrinks
 * both the estimate and its standard error.
 */
final class CovariateAdjustment {
  /** Per unit; keeps the fit defined when the cluster left out is the only one of its kind. */
  private static final double LEAST_PENALTY = 1e-6;

  private CovariateAdjustment() {}

  static double[] apply(OrderedTrial trial, double[] values, Work work) {
    Ranges subgroups = trial.units().layout().subgroups();
    Ranges clusters = trial.units().layout().clusters();
    double[] target = centreWithinArms(trial, values);
    Ridge ridge = new Ridge(trial.units().x(), subgroups, work);
    double penalty = Math.max(ridge.fit(target).penalty(), LEAST_PENALTY * values.length);
    // In these coordinates the penalised normal equations are the identity.
    Tiles rows = ridge.design().whiten(ridge.factor(penalty), work);
    double[] slopes = rows.transposeMultiply(Tiles.values(target), work);
    double[] fitted = rows.multiply(slopes, work);
    double[] leverage = rows.squaredNorms(work);
    double[] adjusted = values.clone();
    work.forRanges(
        clusters.count(),
        (from, to) -> {
          for (int c = from; c < to; c++) {
            work.checkCancelled();
            int first = clusters.start(c);
            int others = Math.max(1, subgroups.size(subgroups.at(first)) - clusters.size(c));
            if (clusters.size(c) == 1) {
              double own = leverage[first] * (1 + 1.0 / others);
              adjusted[first] -= (fitted[first] - own * target[first]) / (1 - own);
            } else {
              double[] without =
                  slopesWithout(rows, target, slopes, first, clusters.end(c), others);
              for (int unit = first; unit < clusters.end(c); unit++) {
                adjusted[unit] -= Dense.dot(rows.row(unit), without);
              }
            }
          }
        });
    return adjusted;
  }

  /** Removes a range of units from the fit, and centres the others of their subgroup again. */
  private static double[] slopesWithout(
      Tiles rows, double[] target, double[] slopes, int from, int to, int others) {
    int size = slopes.length;
    double[] gram = new double[size * size];
    Dense.addToDiagonal(gram, size, 1);
    double[] cross = slopes.clone();
    double[] rowSum = new double[size];
    for (int unit = from; unit < to; unit++) {
      double[] row = rows.row(unit);
      Dense.addOuter(gram, -1, row);
      Dense.addScaled(cross, -target[unit], row);
      Dense.addScaled(rowSum, 1, row);
    }
    Dense.addOuter(gram, -1.0 / others, rowSum);
    Dense.addScaled(cross, -Arrays.stream(target, from, to).sum() / others, rowSum);
    return new Cholesky(gram, size).solve(cross);
  }

  /** Values that are NaN, as for a whole arm at once, become 0. */
  private static double[] centreWithinArms(OrderedTrial trial, double[] values) {
    Ranges subgroups = trial.units().layout().subgroups();
    double[] centred = new double[values.length];
    for (int k = 0; k < subgroups.count(); k++) {
      double[] means = new double[2];
      int[] counts = new int[2];
      for (int unit = subgroups.start(k); unit < subgroups.end(k); unit++) {
        int arm = trial.treated()[unit] ? 1 : 0;
        counts[arm]++;
        means[arm] += (values[unit] - means[arm]) / counts[arm];
      }
      for (int unit = subgroups.start(k); unit < subgroups.end(k); unit++) {
        centred[unit] =
            Double.isNaN(values[unit]) ? 0 : values[unit] - means[trial.treated()[unit] ? 1 : 0];
      }
    }
    return centred;
  }
}
