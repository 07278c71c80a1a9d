package adasplit.shrink;

import adasplit.estimate.CommonScores;
import adasplit.estimate.Level;
import adasplit.estimate.ScaledEstimate;
import adasplit.estimate.UnitScores;
import adasplit.numeric.Dense;
import java.util.ArrayList;
import java.util.List;

/**
 * How far the levels of one term lie from the effect that they would share, on the scale of the
 * scores. It keeps none of the cohort's data, so that every term's can be held at once.
 *
 * @param codes by row of the study, its level, or -1
 * @param shares by row of the study, its share of its level's information
 * @param common NaN where no level says anything of the effect
 */
public record Departures(
    int[] codes, double[] shares, List<Departure> levels, double common, double commonVariance) {
  private static final int MAX_STEPS = 20;
  private static final double CONVERGED = 1e-3;

  /** A precision, in the logarithm, that keeps a level with no events in an arm finite. */
  private static final double RESTRAINT = 1;

  /** The standard errors from the common effect at which a level's own error starts to count. */
  private static final double CLEAR = 4;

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
    for (int k = 0; k < compared.length; k++) {
      Level level = common.levels().get(compared[k]);
      UnitScores scores = common.scores().get(k);
      Dense.scatter(scores.information(), 1 / scores.totalInformation(), level.rows(), shares);
      slopes[k] = slope(level, scores, common.effect());
      deviations[k] = deviation(level.scaled(), scores.total(), common.variances()[k], slopes[k]);
    }
    double[] joint =
        common.isTied() ? Dense.multiply(common.correlations(), deviations) : deviations;
    double slope = Dense.sum(slopes);
    double commonVariance = Dense.dot(deviations, joint) / slope / slope;
    if (!(commonVariance > 0)) {
      return new Departures(codes, shares, levels, Double.NaN, Double.NaN);
    }
    for (int k = 0; k < compared.length; k++) {
      double weight = slopes[k] / slope;
      double error = deviations[k] / slopes[k];
      double variance = error * error;
      double covariance = error * joint[k] / slope - commonVariance;
      if (common.isTied() && weight < 1) {
        double ofGap = variance - commonVariance - 2 * covariance;
        variance = Math.max((1 - MOST_SHARED) * variance, ofGap / (1 - weight));
      }
      double gap = common.scores().get(k).total() / slopes[k];
      levels.set(compared[k], new Departure(gap, weight, variance, covariance));
    }
    return new Departures(codes, shares, levels, common.effect(), commonVariance);
  }

  /** Of a level's score: under the common effect, until the level clearly does not share it. */
  private static double deviation(ScaledEstimate own, double score, double variance, double slope) {
    double clear = 1 - CLEAR * CLEAR * variance / (score * score);
    double deviation = Math.sqrt(variance);
    return own.isKnown() && clear > 0
        ? deviation + clear * (own.error() * slope - deviation)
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
