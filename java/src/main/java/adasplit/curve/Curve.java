package adasplit.curve;

import adasplit.estimate.CommonEffect;
import adasplit.numeric.Cholesky;
import adasplit.numeric.Dense;
import adasplit.numeric.Indices;
import adasplit.numeric.KeySort;
import adasplit.numeric.Ranges;
import adasplit.result.Effect;
import adasplit.result.Link;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.special.Gamma;
import org.jspecify.annotations.Nullable;

/**
 * The effect along a number, with large-sample tests.
 *
 * @param terms those of its spline: 2 for a line
 * @param heterogeneity the p-value of one effect at all values
 * @param trend the same against a straight line
 */
public record Curve(List<Point> points, int terms, double heterogeneity, double trend) {
  private static final int USUAL_TERMS = 5;
  private static final int MOST_TERMS = 17;
  private static final double CLEAR_MISFIT = 0.01;

  private static final int POINTS = 51;

  /** The curve is shown between this quantile and its mirror. */
  private static final double SHOWN_FROM = 0.015;

  private static final double EVENTS_PER_TERM = 10;
  private static final int BAND_DRAWS = 4000;

  /** The effect at one value, with the limits of a band that holds at all values at once. */
  public record Point(double value, Effect effect, double bandLow, double bandHigh) {}

  /** Null where the data hold too little for even a line. */
  public static @Nullable Curve of(CurveScores scores, Link link, double confidence) {
    double common = CommonEffect.of(scores.levels());
    double[] sorted = Arrays.stream(scores.values()).sorted().toArray();
    double[] distinct = Arrays.stream(sorted).distinct().toArray();
    if (!Double.isFinite(common)) {
      return null;
    }
    CurveScores.Linearised flat = scores.at(Dense.filled(sorted.length, common));
    double events = Math.min(Indices.count(scores.bundles()), effectiveEvents(flat.scores()));
    double allowed =
        Math.min(
            events / EVENTS_PER_TERM, 1 + eventsOffSpike(scores, sorted, flat) / EVENTS_PER_TERM);
    int most = (int) Math.min(Math.min(USUAL_TERMS, distinct.length), allowed);
    SplineFit usual = null;
    for (int terms = most; terms >= 2 && usual == null; terms--) {
      usual = SplineFit.of(scores, Spline.of(sorted, terms), common);
    }
    if (usual == null) {
      return null;
    }
    SplineFit fit =
        refined(usual, scores, sorted, distinct.length, allowed * EVENTS_PER_TERM, common);
    double[][] design = fit.design();
    // A small arm's variance is too low along any stretch where it happens to lack events.
    double[] evened = scores.evened(design, fit.fitted(), fit.solution()).covariance();
    ToDoubleFunction<double[]> extra =
        link == Link.IDENTITY ? CurveScores.oneMoreEvent(design, fit.fitted()) : row -> 0;
    ToDoubleFunction<double[]> floor =
        row -> Dense.dot(row, Dense.multiply(evened, row)) + extra.applyAsDouble(row);
    double[] smoothed = smoothed(fit.solution(), design, flat.information());
    double[] grid = grid(sorted, distinct);
    return new Curve(
        points(fit.solution(), smoothed, floor, fit.spline(), grid, link, confidence),
        smoothed.length,
        test(scores, usual.design(), flat),
        test(scores, scores.design(Spline.of(sorted, 2)), flat));
  }

  private record SplineFit(
      Spline spline,
      double[][] design,
      CurveScores.Coefficients solution,
      CurveScores.Linearised fitted) {
    static @Nullable SplineFit of(CurveScores scores, Spline spline, double common) {
      int terms = spline.knots().length;
      double[][] design = scores.design(spline);
      CurveScores.Coefficients solution = scores.solve(design, common);
      if (solution == null || new Cholesky(solution.covariance(), terms).rank() < terms) {
        return null;
      }
      double[] effects = CurveScores.times(design, solution.coefficients());
      return new SplineFit(spline, design, solution, scores.at(effects));
    }
  }

  /**
   * Halves the gaps between the knots while that fits better. In a large trial, a stiff spline
   * would swing past a steep rise, by more than its band allows.
   */
  private static SplineFit refined(
      SplineFit fit,
      CurveScores scores,
      double[] sorted,
      int distinct,
      double events,
      double common) {
    int terms = fit.spline().knots().length;
    int more = 2 * terms - 1;
    if (terms < USUAL_TERMS || more > Math.min(distinct, MOST_TERMS) || events < 3 * more * more) {
      return fit;
    }
    Spline finer = Spline.of(sorted, more);
    CurveScores.Coefficients step = scores.step(scores.design(finer), fit.fitted());
    double[] parts = step == null ? new double[0] : whitened(step);
    double chance = Gamma.regularizedGammaQ((terms - 1) / 2.0, Dense.dot(parts, parts) / 2);
    // Where events abound, a misfit too slight to prove is enough to move the band off the truth.
    boolean needed = events >= 3 * Math.pow(more, 3) || chance < CLEAR_MISFIT;
    SplineFit better = needed ? SplineFit.of(scores, finer, common) : null;
    return better == null ? fit : refined(better, scores, sorted, distinct, events, common);
  }

  /** About the number of rare events; for a normal outcome, a third of the units. */
  private static double effectiveEvents(double[] scores) {
    double total = Arrays.stream(scores).map(Math::abs).sum();
    return total * total / Dense.dot(scores, scores) / 2;
  }

  /** The units at the commonest value can inform only one term. */
  private static double eventsOffSpike(
      CurveScores scores, double[] sorted, CurveScores.Linearised flat) {
    Ranges ties = Ranges.cut(sorted.length, i -> sorted[i] != sorted[i - 1]);
    int commonest = new KeySort(ties.count()).thenBy(tie -> -ties.size(tie)).order()[0];
    double spike = sorted[ties.start(commonest)];
    int[] others = Indices.filter(Indices.upTo(sorted.length), i -> scores.values()[i] != spike);
    return effectiveEvents(Dense.gather(flat.scores(), others));
  }

  private static double[] grid(double[] sorted, double[] distinct) {
    double from = Spline.quantile(sorted, SHOWN_FROM);
    double to = Spline.quantile(sorted, 1 - SHOWN_FROM);
    if (distinct.length <= 2 * USUAL_TERMS || from == to) {
      return distinct;
    }
    // The spline's course through a gap with no units is a guess.
    double near = (to - from) / 20;
    return IntStream.range(0, POINTS)
        .mapToDouble(i -> from + (to - from) * i / (POINTS - 1))
        .filter(at -> Arrays.stream(distinct).anyMatch(value -> Math.abs(value - at) <= near))
        .toArray();
  }

  /** A score test, since its variance is taken where the effect is the same for all. */
  private static double test(CurveScores scores, double[][] design, CurveScores.Linearised flat) {
    CurveScores.Coefficients step = scores.step(design, flat);
    if (step == null) {
      return Double.NaN;
    }
    return Math.max(pValue(step), pValue(scores.evened(design, flat, step)));
  }

  private static double pValue(CurveScores.Coefficients step) {
    double[] parts = whitened(step);
    double statistic = Dense.dot(parts, parts) - parts[0] * parts[0];
    return Gamma.regularizedGammaQ((parts.length - 1) / 2.0, Math.max(0, statistic) / 2);
  }

  private static Cholesky precision(CurveScores.Coefficients fit) {
    int size = fit.coefficients().length;
    return new Cholesky(new Cholesky(fit.covariance(), size).inverse(), size);
  }

  /** Independent standard normals, each for what one term adds to those before it. */
  private static double[] whitened(CurveScores.Coefficients fit) {
    Cholesky precision = precision(fit);
    double[] parts = new double[fit.coefficients().length];
    for (int row = 0; row < parts.length; row++) {
      for (int column = 0; column <= row; column++) {
        parts[column] += precision.get(row, column) * fit.coefficients()[row];
      }
    }
    return parts;
  }

  /**
   * The slope, and the bends together, each keep the part that exceeds chance (James and Stein).
   * The average over the units stays, or those whose outcomes vary least would set the level.
   */
  private static double[] smoothed(
      CurveScores.Coefficients fit, double[][] design, double[] information) {
    double[] parts = whitened(fit);
    double bends = Arrays.stream(parts, 2, parts.length).map(part -> part * part).sum();
    parts[1] *= Math.max(0, 1 - 1 / (parts[1] * parts[1]));
    for (int k = 2; k < parts.length; k++) {
      parts[k] *= Math.max(0, 1 - (parts.length - 2) / bends);
    }
    double[] smoothed = precision(fit).solveUpper(parts);
    double[] lost = fit.coefficients().clone();
    Dense.addScaled(lost, -1, smoothed);
    smoothed[0] += Dense.dot(information, CurveScores.times(design, lost)) / Dense.sum(information);
    return smoothed;
  }

  /** The limits are those of the whole spline, since smoothing trades error for a bias. */
  private static List<Point> points(
      CurveScores.Coefficients fit,
      double[] smoothed,
      ToDoubleFunction<double[]> floor,
      Spline spline,
      double[] grid,
      Link link,
      double confidence) {
    double[][] rows = Arrays.stream(grid).mapToObj(spline::at).toArray(double[][]::new);
    double[] errors = new double[grid.length];
    Arrays.setAll(
        errors, i -> Math.sqrt(Dense.dot(rows[i], Dense.multiply(fit.covariance(), rows[i]))));
    double bandTail = bandTail(fit, rows, errors, confidence);
    List<Point> points = new ArrayList<>();
    for (int i = 0; i < grid.length; i++) {
      TDistribution t = new TDistribution(null, freedom(fit, rows[i], link));
      double centre = Dense.dot(rows[i], fit.coefficients());
      double least = floor.applyAsDouble(rows[i]);
      double error = Math.sqrt(Math.max(errors[i] * errors[i], least));
      double reach = error * t.inverseCumulativeProbability((1 + confidence) / 2);
      double band = Math.max(reach, error * t.inverseCumulativeProbability(1 - bandTail));
      double value =
          Math.max(centre - reach, Math.min(centre + reach, Dense.dot(rows[i], smoothed)));
      Effect effect =
          new Effect(
              link.inverse(value),
              Double.NaN,
              link.inverse(centre - reach),
              link.inverse(centre + reach));
      points.add(
          new Point(grid[i], effect, link.inverse(centre - band), link.inverse(centre + band)));
    }
    return points;
  }

  /**
   * Satterthwaite's, which are few where a handful of units carry the variance. A ratio gets twice
   * as many, since its error already grows where events are few.
   */
  private static double freedom(CurveScores.Coefficients fit, double[] row, Link link) {
    double total = 0;
    double squares = 0;
    for (double[] influence : fit.influences()) {
      double part = Math.pow(Dense.dot(row, influence), 2);
      total += part;
      squares += part * part;
    }
    double freedom = (link == Link.IDENTITY ? 3 : 6) * total * total / squares;
    return Math.max(2, Math.min(fit.influences().length - row.length, freedom));
  }

  /** The normal tail beyond which the largest error along the curve falls as often as allowed. */
  private static double bandTail(
      CurveScores.Coefficients fit, double[][] rows, double[] errors, double confidence) {
    Cholesky precision = precision(fit);
    SplittableRandom random = new SplittableRandom(1);
    double[] largest = new double[BAND_DRAWS];
    double[] normals = new double[rows[0].length];
    for (int draw = 0; draw < BAND_DRAWS; draw++) {
      Arrays.setAll(normals, k -> random.nextGaussian());
      double[] error = precision.solveUpper(normals);
      for (int i = 0; i < rows.length; i++) {
        largest[draw] = Math.max(largest[draw], Math.abs(Dense.dot(rows[i], error)) / errors[i]);
      }
    }
    Arrays.sort(largest);
    return Erf.erfc(Spline.quantile(largest, confidence) / Math.sqrt(2)) / 2;
  }
}
