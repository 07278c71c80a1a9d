package adasplit.search;

import adasplit.numeric.Dense;
import java.util.Arrays;

/**
 * What a side's statistic must add to the draws' threshold where the arms differ in shape or
 * spread. Draws mix the arms, and cannot show either. This only ever withholds a rejection.
 */
final class UnlikeArms {
  /** Less skewness than this is harmless. */
  private static final double SLIGHT = 0.3;

  /** For the expansion's later terms, and for the far end of the tail that a sample lacks. */
  private static final double ALLOWANCE = 1.5;

  /** A variance this far above the draws' is seldom raised to theirs, as they often are. */
  private static final double WIDER = 1.2;

  /** By side, its clusters. */
  private final double[] sizes;

  private final double skewness;
  private final double unsteadiness;

  /** All are by unit. The residuals are signed so that a gain raises them. */
  UnlikeArms(Rules rules, double[] residuals, double[] treated, double[] chances) {
    double[] means = new double[2];
    double count = Dense.sum(treated);
    means[1] = Dense.dot(residuals, treated) / count;
    means[0] = (Dense.sum(residuals) - count * means[1]) / (treated.length - count);
    double[] centred = new double[residuals.length];
    Arrays.setAll(centred, i -> residuals[i] - means[(int) treated[i]]);
    double[] totals = rules.byCluster(centred);
    double own = 0;
    double usual = 0;
    double cubes = 0;
    double swings = 0;
    for (int c = 0; c < totals.length; c++) {
      double e = chances[rules.clusters().start(c)];
      double surprise = treated[rules.clusters().start(c)] - e;
      own += Math.pow(totals[c] * surprise, 2);
      usual += Math.pow(totals[c], 2) * e * (1 - e);
      // Unequal arms skew the draws too, and that part is in their threshold already.
      cubes += Math.pow(totals[c], 3) * (e * (1 - e) * (1 - 2 * e) - Math.pow(surprise, 3));
      swings += Math.pow(totals[c], 4) * e * (1 - e) * Math.pow(1 - 2 * e, 2);
    }
    double root = Math.sqrt(totals.length);
    double seen = root * cubes / Math.pow(own, 1.5);
    skewness = seen > Math.max(SLIGHT, 2 * Math.sqrt(6) / root) ? ALLOWANCE * seen : 0;
    boolean wider = own > Math.max(WIDER * usual, usual + 3 * Math.sqrt(swings));
    unsteadiness = wider ? root * Math.sqrt(swings) / usual : 0;
    sizes = rules.bySide(Dense.filled(totals.length, 1));
  }

  /**
   * A side that happens to lack one arm's long tail looks both better and steadier than it is. By
   * Edgeworth's expansion (Hall 1992), its statistic z gains this times 2 z^2 + 1.
   */
  private double bend(int side) {
    return skewness / 6 / Math.sqrt(Math.max(1, sizes[side]));
  }

  /** The mean of the larger of a draw's two variances, over the usual one, as a root. */
  private double stretch(int side) {
    return Math.sqrt(1 + unsteadiness / Math.sqrt(2 * Math.PI * Math.max(1, sizes[side])));
  }

  /** The statistic that a side needs, if the draws ask for the given one. */
  double raised(int side, double critical) {
    double added = bend(side) > 0 ? bend(side) * (2 * critical * critical + 1) : 0;
    return stretch(side) * (critical + added);
  }

  /** The inverse of that, for a statistic in the tested direction. */
  double discounted(int side, double statistic) {
    double rest = statistic / stretch(side) - bend(side);
    return rest > 0 ? 2 * rest / (1 + Math.sqrt(1 + 8 * bend(side) * rest)) : rest;
  }
}
