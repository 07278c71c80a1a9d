package adasplit.search;

import adasplit.numeric.Dense;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * How the effect changes along a shape, such as being in a rule: the sum of scores times the shape
 * less its mean.
 *
 * @param centre the shape's mean, weighted by information
 * @param information the rate at which the sum grows with the change in effect
 * @param variance the larger of the robust and the pooled one. The first is too small where a rule
 *     has few events, and the second where its outcomes vary more than the others'
 */
record RuleScore(double centre, double sum, double information, double variance) {
  /** The prior variance of a contrast is nine times that of its estimate. */
  private static final double SHRINKAGE = 0.9;

  private static final double ROUNDING = 1e-9;
  private static final double LOG_ODDS_AT_ZERO = Math.log(1 - SHRINKAGE) / 2;

  /** For all rules, or the singles. The scores are by cluster, and add up to 0. */
  static RuleScore[] of(Rules rules, int count, double[] scores, double[] information) {
    double[][] rows = new double[scores.length][];
    Arrays.setAll(rows, c -> new double[] {scores[c], information[c], scores[c] * scores[c]});
    double[] all = ClusterSets.total(rows);
    RuleScore[] contrasts = new RuleScore[count];
    rules.visit(
        count,
        rows,
        (rule, own) -> {
          double share = own[1] / all[1];
          double spread = share * (1 - share);
          double robust = (1 - 2 * share) * own[2] + share * share * all[2];
          contrasts[rule] =
              spread > ROUNDING && all[2] > 0
                  ? new RuleScore(
                      share,
                      own[0] - share * all[0],
                      spread * all[1],
                      Math.max(robust, spread * all[2]))
                  : new RuleScore(0, 0, 1, Double.POSITIVE_INFINITY);
        });
    return contrasts;
  }

  /** The same for any shape. */
  static RuleScore of(double[] shape, double[] scores, double[] information) {
    double centre = Dense.dot(shape, information) / Dense.sum(information);
    double[] terms = new double[shape.length];
    double spread = 0;
    for (int c = 0; c < shape.length; c++) {
      terms[c] = (shape[c] - centre) * scores[c];
      spread += (shape[c] - centre) * (shape[c] - centre) * information[c];
    }
    double pooled = spread * Dense.dot(scores, scores) / Dense.sum(information);
    double variance = Math.max(Dense.dot(terms, terms), pooled);
    return new RuleScore(
        centre, Dense.sum(terms), spread, variance > 0 ? variance : Double.POSITIVE_INFINITY);
  }

  /** The logarithm of the Bayes factor against no change, had the sum been this. */
  double evidence(double value) {
    return SHRINKAGE / 2 * value * value / variance + LOG_ODDS_AT_ZERO;
  }

  /** By cluster, the change in effect along each rule, averaged by these weights. */
  static double[] fitted(Rules rules, RuleScore[] contrasts, double[] weights) {
    double[] steps = new double[weights.length];
    double centre = 0;
    for (int k = 0; k < steps.length; k++) {
      steps[k] = weights[k] * SHRINKAGE * contrasts[k].sum / contrasts[k].information;
      centre += steps[k] * contrasts[k].centre;
    }
    double[] fitted = rules.spread(steps);
    for (int c = 0; c < fitted.length; c++) {
      fitted[c] -= centre;
    }
    return fitted;
  }

  /** The chance of each contrast, where no heterogeneity has half of the prior and the rest. */
  static double[] posterior(RuleScore[] contrasts, IntToDoubleFunction prior) {
    double top = Arrays.stream(contrasts).mapToDouble(c -> c.evidence(c.sum)).reduce(0, Math::max);
    double[] weights = new double[contrasts.length];
    Arrays.setAll(
        weights,
        k -> prior.applyAsDouble(k) * Math.exp(contrasts[k].evidence(contrasts[k].sum) - top));
    return Dense.scaled(1 / (Dense.sum(weights) + Math.exp(-top)), weights);
  }
}
