package adasplit.shrink;

import adasplit.estimate.CommonScores;
import adasplit.estimate.Level;
import adasplit.estimate.ScaledEstimate;
import adasplit.estimate.UnitScores;
import adasplit.numeric.Dense;
import adasplit.numeric.Indices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * How far the levels of one term lie from the effect that they would share, on the scale of the
 * scores. It keeps none of the cohort's data, so that every term's can be held at once.
 *
 * @param codes by row of the study, its level, or -1
 * @param shares by row of the study, its share of its level's information
 * @param common NaN where no level says anything of the effect
 * @param discord from 0 to 1, how plainly some level does not share that effect
 */
public record Departures(
    int[] codes,
    double[] shares,
    List<Departure> levels,
    double common,
    double commonVariance,
    double discord) {
  private static final int MAX_STEPS = 20;
  private static final double CONVERGED = 1e-3;

  /** A precision, in the logarithm, that keeps a level with no events in an arm finite. */
  private static final double RESTRAINT = 1;

  /** The standard errors from the common effect at which a level's own error starts to count. */
  private static final double CLEAR = 4;

  /** Those at which it is beyond doubt that the level does not share that effect. */
  private static final double PLAIN = 5;

  /** Clusters may take this much of a level's variance out of its contrasts, and no more. */
  private static final double MOST_SHARED = 0.999;

  /**
   * One level.
   *
   * @param gap its effect less the common one
   * @param weight its share in the common effect; 0 if it says nothing of the effect
   * @param variance that which would give its contrasts their variance, were the levels independent
   * @param covariance of the gap with the common effect
   */
  record Departure(double gap, double weight, double variance, double covariance) {
    boolean isKnown() {
      return weight > 0;
    }
  }

  public static Departures of(CommonScores common, int[] codes) {
    double[] shares = new double[codes.length];
    List<Departure> levels = new ArrayList<>();
    for (Level level : common.levels()) {
      int[] rows = level.rows();
      Dense.scatter(Dense.filled(rows.length, 1), 1.0 / rows.length, rows, shares);
      levels.add(new Departure(0, 0, 0, 0));
    }
    int[] compared = common.compared();
    double[] slopes = new double[compared.length];
    double[] deviations = new double[compared.length];
    double farthest = CLEAR;
    for (int k = 0; k < compared.length; k++) {
      Level level = common.levels().get(compared[k]);
      UnitScores scores = common.scores().get(k);
      Dense.scatter(scores.information(), 1 / scores.totalInformation(), level.rows(), shares);
      farthest = Math.max(farthest, Math.abs(scores.total()) / Math.sqrt(common.variances()[k]));
      slopes[k] = slope(level, scores, common.effect());
      double error = ownError(level, common.effect() + scores.total() / slopes[k]);
      deviations[k] = deviation(error, scores.total(), common.variances()[k], slopes[k]);
    }
    double discord = discord(farthest);
    double[] errors = new double[compared.length];
    double[] gaps = new double[compared.length];
    Arrays.setAll(errors, k -> deviations[k] / slopes[k]);
    Arrays.setAll(gaps, k -> common.scores().get(k).total() / slopes[k]);
    double[] weights = weights(slopes, errors, discord);
    double[] parts = new double[compared.length];
    Arrays.setAll(parts, k -> weights[k] * errors[k]);
    double[] joint = common.isTied() ? Dense.multiply(common.correlations(), parts) : parts;
    double commonVariance = Dense.dot(parts, joint);
    if (!(commonVariance > 0)) {
      return new Departures(codes, shares, levels, Double.NaN, Double.NaN, 0);
    }
    double shift = Dense.dot(weights, gaps);
    for (int k = 0; k < compared.length; k++) {
      double variance = errors[k] * errors[k];
      double covariance = errors[k] * joint[k] - commonVariance;
      if (common.isTied() && weights[k] < 1) {
        double ofGap = variance - commonVariance - 2 * covariance;
        variance = Math.max((1 - MOST_SHARED) * variance, ofGap / (1 - weights[k]));
      }
      levels.set(compared[k], new Departure(gaps[k] - shift, weights[k], variance, covariance));
    }
    return new Departures(codes, shares, levels, common.effect() + shift, commonVariance, discord);
  }

  /** From independent estimates, with NaN for none. A level's units share its information alike. */
  public static Departures of(double[] estimates, double[] errors, int[] codes) {
    int[] sizes = new int[estimates.length + 1];
    Arrays.stream(codes).forEach(code -> sizes[code + 1]++);
    double[] shares = Arrays.stream(codes).mapToDouble(code -> 1.0 / sizes[code + 1]).toArray();
    int[] known = Indices.filter(Indices.upTo(errors.length), k -> errors[k] > 0);
    double variance = 1 / Arrays.stream(known).mapToDouble(k -> Math.pow(errors[k], -2)).sum();
    double common =
        variance
            * Arrays.stream(known).mapToDouble(k -> estimates[k] / errors[k] / errors[k]).sum();
    List<Departure> levels =
        new ArrayList<>(Collections.nCopies(errors.length, new Departure(0, 0, 0, 0)));
    double farthest = CLEAR;
    for (int k : known) {
      double own = errors[k] * errors[k];
      levels.set(k, new Departure(estimates[k] - common, variance / own, own, 0));
      farthest = Math.max(farthest, Math.abs(estimates[k] - common) / errors[k]);
    }
    return new Departures(codes, shares, levels, common, variance, discord(farthest));
  }

  private static double discord(double farthest) {
    return Math.min(1, (farthest - CLEAR) / (PLAIN - CLEAR));
  }

  /**
   * Levels that plainly disagree count by their own precision. Otherwise, what is taken from a
   * vague level's gap would be taken from a precise one's too.
   */
  private static double[] weights(double[] slopes, double[] errors, double discord) {
    double[] weights = Dense.scaled((1 - discord) / Dense.sum(slopes), slopes);
    if (discord > 0) {
      double[] precisions = Arrays.stream(errors).map(error -> 1 / error / error).toArray();
      Dense.addScaled(weights, discord / Dense.sum(precisions), precisions);
    }
    return weights;
  }

  /** A ratio of 0 or infinity has none, and takes that of its scores at a restrained effect. */
  private static double ownError(Level level, double restrained) {
    ScaledEstimate own = level.scaled();
    if (own.isKnown() || !level.isLogarithmic() || !Double.isNaN(own.value())) {
      return own.isKnown() ? own.error() : Double.NaN;
    }
    UnitScores scores = level.scores(restrained);
    return Math.sqrt(scores.variance()) / scores.totalInformation();
  }

  /** Of a level's score: under the common effect, until the level clearly does not share it. */
  private static double deviation(double own, double score, double variance, double slope) {
    double clear = 1 - CLEAR * CLEAR * variance / (score * score);
    double deviation = Math.sqrt(variance);
    return Double.isFinite(own) && clear > 0
        ? deviation + clear * (own * slope - deviation)
        : deviation;
  }

  /**
   * The rate at which a level's score falls between the common effect and its own. The tangent
   * would miss a distant effect by more than a large trial's interval.
   */
  private static double slope(Level level, UnitScores atCommon, double common) {
    double score = atCommon.total();
    double slope = atCommon.totalInformation();
    double step = 0;
    for (int count = 0; count < MAX_STEPS && level.isLogarithmic(); count++) {
      double next = score / (slope + RESTRAINT);
      if (Math.abs(next - step) < CONVERGED) {
        break;
      }
      step = next;
      double secant = (score - level.scores(common + step).total()) / step;
      slope = secant > 0 ? secant : slope;
    }
    return slope;
  }
}
