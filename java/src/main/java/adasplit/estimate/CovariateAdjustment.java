package adasplit.estimate;

import adasplit.learn.Ridge;
import adasplit.numeric.Cholesky;
import adasplit.numeric.Dense;
import adasplit.numeric.Ranges;
import adasplit.numeric.Tiles;
import adasplit.trial.Layout;
import adasplit.trial.OrderedTrial;
import adasplit.work.Work;
import java.util.Arrays;

/**
 * What the covariates predict of each outcome, by slopes fitted without its own cluster. The test's
 * mu would not do: a fit that has seen a unit absorbs part of its effect, which shrinks both the
 * estimate and its standard error.
 */
final class CovariateAdjustment {
  /** Per unit; keeps the fit defined when the cluster left out is the only one of its kind. */
  private static final double LEAST_PENALTY = 1e-6;

  private CovariateAdjustment() {}

  /** Zeros unless asked to adjust, and in a subgroup whose values are all equal. */
  static double[] predictions(OrderedTrial trial, double[] values, boolean adjust, Work work) {
    if (!adjust || trial.units().x().length == 0) {
      return new double[values.length];
    }
    double[] predicted = leavingOut(trial, values, work);
    Ranges subgroups = trial.subgroups();
    for (int k = 0; k < subgroups.count(); k++) {
      int unit = subgroups.start(k);
      while (unit < subgroups.end(k) && values[unit] == values[subgroups.start(k)]) {
        unit++;
      }
      // Other subgroups' slopes would only add noise there.
      if (unit == subgroups.end(k)) {
        Arrays.fill(predicted, subgroups.start(k), unit, 0);
      }
    }
    return predicted;
  }

  private static double[] leavingOut(OrderedTrial trial, double[] values, Work work) {
    Ranges cells = trial.units().layout().cells();
    Ranges clusters = trial.units().layout().clusters();
    double[] target = withoutEffects(trial, values);
    Ridge ridge = new Ridge(trial.units().x(), cells, work);
    double penalty = Math.max(ridge.fit(target).penalty(), LEAST_PENALTY * values.length);
    // In these coordinates the penalised normal equations are the identity.
    Tiles rows = ridge.design().whiten(ridge.factor(penalty), work);
    double[] slopes = rows.transposeMultiply(Tiles.values(target), work);
    double[] fitted = rows.multiply(slopes, work);
    double[] leverage = rows.squaredNorms(work);
    double[] predicted = new double[values.length];
    work.forRanges(
        clusters.count(),
        (from, to) -> {
          for (int c = from; c < to; c++) {
            work.checkCancelled();
            int first = clusters.start(c);
            int others = Math.max(1, cells.size(cells.at(first)) - clusters.size(c));
            if (clusters.size(c) == 1) {
              double own = leverage[first] * (1 + 1.0 / others);
              predicted[first] = (fitted[first] - own * target[first]) / (1 - own);
            } else {
              double[] without =
                  slopesWithout(rows, target, slopes, first, clusters.end(c), others);
              for (int unit = first; unit < clusters.end(c); unit++) {
                predicted[unit] = Dense.dot(rows.row(unit), without);
              }
            }
          }
        });
    return predicted;
  }

  /** Removes a range of units from the fit, and centres the others of their cell again. */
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

  /** The values less their cell's mean and their subgroup's effect; 0 in a subgroup with a NaN. */
  private static double[] withoutEffects(OrderedTrial trial, double[] values) {
    Layout layout = trial.units().layout();
    double[] z = layout.cells().centre(trial.arms());
    double[] y = layout.cells().centre(values);
    for (int k = 0; k < layout.subgroups().count(); k++) {
      double cross = 0;
      double squares = Double.MIN_NORMAL;
      for (int unit = layout.subgroups().start(k); unit < layout.subgroups().end(k); unit++) {
        cross += z[unit] * y[unit];
        squares += z[unit] * z[unit];
      }
      for (int unit = layout.subgroups().start(k); unit < layout.subgroups().end(k); unit++) {
        y[unit] = Double.isNaN(cross) ? 0 : y[unit] - cross / squares * z[unit];
      }
    }
    return y;
  }
}
