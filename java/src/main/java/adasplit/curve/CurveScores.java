package adasplit.curve;

import adasplit.estimate.Level;
import adasplit.estimate.UnitScores;
import adasplit.numeric.Cholesky;
import adasplit.numeric.Dense;
import adasplit.numeric.Indices;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The estimating equations of an effect that follows a spline: the units' scores, times its terms.
 *
 * @param levels those of groups of like values; each one's rows are places in the arrays
 * @param bundles by unit, a number from 0 that those share whose scores are not independent
 * @param evenings by unit, what gives its score the size that it has on average over both arms
 */
public record CurveScores(List<Level> levels, double[] values, int[] bundles, double[] evenings) {
  private static final int MOST_STEPS = 40;
  private static final double CONVERGED = 1e-8;

  /** No logarithm of a ratio that data can support lies beyond this. */
  private static final double FARTHEST = 8;

  /** The scores and their information, by unit, at some effect of each. */
  record Linearised(double[] scores, double[] information) {}

  /** Coefficients with their covariance, and by direction how much each bundle adds to it. */
  record Coefficients(double[] coefficients, double[] covariance, double[][] influences) {}

  /** Each group's are taken at its mean effect, and carried along a line to each unit's own. */
  Linearised at(double[] effects) {
    double[] scores = new double[values.length];
    double[] information = new double[values.length];
    for (Level level : levels) {
      int[] rows = level.rows();
      double mean = Dense.sum(Dense.gather(effects, rows)) / rows.length;
      UnitScores own = level.scores(mean);
      for (int i = 0; i < rows.length; i++) {
        information[rows[i]] = own.information()[i];
        scores[rows[i]] = own.scores()[i] - own.information()[i] * (effects[rows[i]] - mean);
      }
    }
    return new Linearised(scores, information);
  }

  double[][] design(Spline spline) {
    return Arrays.stream(values).mapToObj(spline::at).toArray(double[][]::new);
  }

  /** Null where the equations have no finite root, as when an arm has no events along a stretch. */
  @Nullable Coefficients solve(double[][] design, double common) {
    boolean logarithmic = levels.get(0).isLogarithmic();
    double[] coefficients = new double[design[0].length];
    coefficients[0] = common;
    for (int count = 0; count < MOST_STEPS; count++) {
      double[] effects = times(design, coefficients);
      if (logarithmic && Dense.largest(effects) > FARTHEST) {
        return null;
      }
      Coefficients step = step(design, at(effects));
      if (step == null) {
        return null;
      }
      double change = Dense.largest(times(design, step.coefficients()));
      Dense.addScaled(coefficients, logarithmic ? Math.min(1, 1 / change) : 1, step.coefficients());
      if (change * change <= CONVERGED * step.covariance()[0]) {
        return new Coefficients(coefficients, step.covariance(), step.influences());
      }
    }
    return null;
  }

  /** A fit whose covariance lies halfway to that of arms with one spread, which all units show. */
  Coefficients evened(double[][] design, Linearised at, Coefficients fit) {
    double[] scores = at.scores().clone();
    Arrays.setAll(scores, unit -> scores[unit] * evenings[unit]);
    Coefficients pooled = step(design, new Linearised(scores, at.information()));
    double[] covariance = Dense.scaled(0.5, fit.covariance());
    Dense.addScaled(covariance, 0.5, (pooled == null ? fit : pooled).covariance());
    return new Coefficients(fit.coefficients(), covariance, fit.influences());
  }

  /**
   * By a value's terms, the variance that one more event there would add. Along a stretch with no
   * events, a difference's sandwich has none of its own.
   */
  static ToDoubleFunction<double[]> oneMoreEvent(double[][] design, Linearised at) {
    double[] squares = Arrays.stream(at.scores()).map(score -> score * score).toArray();
    double size = Dense.dot(squares, squares) / Dense.sum(squares);
    Cholesky slope = slope(design, at);
    return row -> size * Math.pow(Dense.dot(row, slope.solve(row)), 2);
  }

  private static Cholesky slope(double[][] design, Linearised at) {
    int size = design[0].length;
    double[] slope = new double[size * size];
    for (int unit = 0; unit < design.length; unit++) {
      Dense.addOuter(slope, at.information()[unit], design[unit]);
    }
    return new Cholesky(slope, size);
  }

  static double[] times(double[][] design, double[] coefficients) {
    return Arrays.stream(design).mapToDouble(row -> Dense.dot(row, coefficients)).toArray();
  }

  /** One of Newton's steps, with the sandwich covariance of the scores as they stand. */
  @Nullable Coefficients step(double[][] design, Linearised at) {
    int size = design[0].length;
    double[] total = new double[size];
    for (int unit = 0; unit < design.length; unit++) {
      Dense.addScaled(total, at.scores()[unit], design[unit]);
    }
    Cholesky factor = slope(design, at);
    if (factor.rank() < size) {
      return null;
    }
    double[] inverse = factor.inverse();
    double[][] influences = new double[Indices.count(bundles)][size];
    double[] leverages = new double[influences.length];
    int[] sizes = new int[influences.length];
    Arrays.stream(bundles).forEach(bundle -> sizes[bundle]++);
    int[] inGroup = new int[influences.length];
    for (Level level : levels) {
      int[] rows = level.rows();
      Arrays.stream(rows).forEach(unit -> inGroup[bundles[unit]]++);
      for (int unit : rows) {
        int bundle = bundles[unit];
        double[] lever = Dense.multiply(inverse, design[unit]);
        // A group's baseline takes from a bundle its share of that group, on average over its
        // units.
        double share = (double) inGroup[bundle] / rows.length / sizes[bundle];
        leverages[bundle] += at.information()[unit] * Dense.dot(lever, design[unit]) + share;
        Dense.addScaled(influences[bundle], at.scores()[unit], lever);
      }
      Arrays.stream(rows).forEach(unit -> inGroup[bundles[unit]] = 0);
    }
    double[] covariance = new double[size * size];
    for (int bundle = 0; bundle < influences.length; bundle++) {
      // A fit leaves each score smaller than its error, by the root of one less its leverage.
      double kept = Math.max(0.1, 1 - leverages[bundle]);
      // A few clusters can carry a whole stretch, and then only the jackknife's factor is enough.
      double growth = 1 / (sizes[bundle] > 2 ? kept : Math.sqrt(kept));
      influences[bundle] = Dense.scaled(growth, influences[bundle]);
      Dense.addOuter(covariance, 1, influences[bundle]);
    }
    return new Coefficients(factor.solve(total), covariance, influences);
  }
}
