package adasplit.scan;

import adasplit.numeric.Dense;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;

/** How much each guess counts: the shapes in order, and last the borrowed one. They add up to 1. */
public final class Priors {
  /** The shapes' part of the prior; the borrowed weights have the rest. */
  private static final double SHAPES = 0.45;

  /** The part that stays on the prior, lest the other subgroups mislead. */
  private static final double KEPT = 0.1;

  /** The chance that a feature which matters does so alike in all subgroups. */
  private static final double ALIKE = 0.6;

  /** The prior variance of a contrast's standardised mean. */
  private static final double VARIANCE = 6;

  // Ranks lose little where the residuals are normal, and gain much where their tails are heavy.
  private static final double LEAST_RANKS = 0.1;
  private static final double MOST_RANKS = 0.85;
  private static final double RANKS_PER_TAIL = 5;

  private Priors() {}

  /**
   * The part of each guess's prior that goes to the ranks, by the weight of the residuals' tails:
   * their standard deviation over what their mean size would make it if they were normal.
   */
  public static double ofRanks(double[] outcomes, double[] residuals) {
    // Ranks would spread the tied outcomes by their fitted values, which is noise.
    if (areMostlyTied(outcomes)) {
      return 0;
    }
    double size = 0;
    for (double residual : residuals) {
      size += Math.abs(residual) / residuals.length;
    }
    double tails = size > 0 ? Math.sqrt(Dense.meanSquare(residuals) * 2 / Math.PI) / size : 1;
    return Math.max(LEAST_RANKS, Math.min(MOST_RANKS, LEAST_RANKS + RANKS_PER_TAIL * (tails - 1)));
  }

  /** Whether half or more have one value, as with two values or with rare counts. */
  private static boolean areMostlyTied(double[] outcomes) {
    double[] sorted = outcomes.clone();
    Arrays.sort(sorted);
    int half = (sorted.length + 1) / 2;
    return IntStream.rangeClosed(0, sorted.length - half)
        .anyMatch(first -> sorted[first] == sorted[first + half - 1]);
  }

  /** With nothing to learn from. */
  public static double[] initial(Shapes shapes) {
    double[] priors = new double[shapes.count() + 1];
    for (int shape = 0; shape < shapes.count(); shape++) {
      priors[shape] = SHAPES * shapes.prior(shape);
    }
    priors[shapes.count()] = shapes.count() == 0 ? 1 : 1 - SHAPES;
    return priors;
  }

  /**
   * After the permitted subgroups have spoken.
   *
   * @param borrowedEvidence the log Bayes factor of the borrowed weights' model, against no slopes
   */
  public static double[] updated(Shapes shapes, FeatureLedger.Sums seen, double borrowedEvidence) {
    double[] priors = initial(shapes);
    double[] logs = new double[priors.length];
    for (int shape = 0; shape < shapes.count(); shape++) {
      logs[shape] = logBayesFactor(seen, shape / 2, shape % 2 == 0 ? 1 : -1);
    }
    logs[shapes.count()] = borrowedEvidence;
    double largest = Arrays.stream(logs).max().orElseThrow();
    double[] odds = new double[priors.length];
    Arrays.setAll(odds, shape -> priors[shape] * Math.exp(logs[shape] - largest));
    double[] updated = Dense.scaled(KEPT, priors);
    Dense.addScaled(updated, (1 - KEPT) / Dense.sum(odds), odds);
    return updated;
  }

  /** The contrast has one mean in all subgroups, of this shape's sign, or its own in each. */
  private static double logBayesFactor(FeatureLedger.Sums seen, int feature, double sign) {
    double count = seen.counts()[feature];
    double spread = 1 + VARIANCE * count;
    double z = sign * seen.sums()[feature] * Math.sqrt(VARIANCE / spread);
    double shared = (z * z - Math.log(spread)) / 2;
    double apart =
        (seen.squares()[feature] * VARIANCE / (1 + VARIANCE) - count * Math.log(1 + VARIANCE)) / 2;
    double alike = shared + Math.log(ALIKE * Erf.erfc(-z / Math.sqrt(2)));
    double unlike = apart + Math.log(1 - ALIKE);
    return Math.max(alike, unlike) + Math.log1p(Math.exp(-Math.abs(alike - unlike)));
  }
}
