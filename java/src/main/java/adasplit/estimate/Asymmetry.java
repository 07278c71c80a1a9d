package adasplit.estimate;

import adasplit.numeric.Dense;
import java.util.Arrays;
import java.util.List;

/**
 * The skewness of a term's estimates, which moves errors from one tail of an interval to the other.
 * It cancels between arms of one size and spread. One row's own moments would be mostly noise, so
 * they are pooled over the term, with each row on its own scale.
 *
 * @param ofValues the skewness of what one cluster adds to its arm's mean
 * @param byArm the same for the controls and for the treated, where they clearly differ in shape
 * @param treatedShare among the clusters
 * @param spreadRatio the treated arm's mean absolute deviation over the controls'
 */
public record Asymmetry(double ofValues, double[] byArm, double treatedShare, double spreadRatio) {
  /** Less skewness than this may be noise, and is harmless. */
  private static final double CLEAR = 1;

  /** An arm with less than this in the other's direction has another shape. */
  private static final double SYMMETRIC = 0.4;

  private static final int ENOUGH_FOR_SHAPE = 20;

  /** A sample lacks the far end of a long tail, and one arm's skewness is about so much larger. */
  private static final double UNSEEN = 1.5;

  public static Asymmetry of(List<Level> levels) {
    // By arm, the sums of the powers 0 to 3, of which the first is of sizes.
    double[][] sums = new double[2][4];
    for (Level level : levels) {
      double[][] own = {powers(level, 0), powers(level, 1)};
      double scale = Math.sqrt((own[0][2] + own[1][2]) / (own[0][0] + own[1][0]));
      for (int arm = 0; arm < 2 && Math.min(own[0][0], own[1][0]) > 1 && scale > 0; arm++) {
        for (int power = 0; power < 4; power++) {
          sums[arm][power] += own[arm][power] / Math.pow(scale, power);
        }
      }
    }
    double count = sums[0][0] + sums[1][0];
    double[] own = new double[2];
    Arrays.setAll(own, a -> sums[a][3] / sums[a][0] / Math.pow(sums[a][2] / sums[a][0], 1.5));
    double pooled = (own[0] * sums[0][0] + own[1] * sums[1][0]) / count;
    int longer = Math.abs(own[1]) > Math.abs(own[0]) ? 1 : 0;
    boolean unlike =
        Math.min(sums[0][0], sums[1][0]) >= ENOUGH_FOR_SHAPE
            && Math.abs(own[longer]) > CLEAR
            && own[1 - longer] * Math.signum(own[longer]) < SYMMETRIC;
    return new Asymmetry(
        Math.abs(pooled) > CLEAR ? pooled : 0,
        Dense.scaled(unlike ? UNSEEN : 0, own),
        sums[1][0] / count,
        sums[1][1] / sums[1][0] * sums[0][0] / sums[0][1]);
  }

  private static double[] powers(Level level, int arm) {
    double[] sums = new double[4];
    double factor = (2 * arm - 1) * level.clusters(arm);
    for (Cell cell : level.estimate().influence().cells()) {
      for (double term : cell.arm(arm).terms()) {
        double value = factor * term;
        sums[0]++;
        sums[1] += Math.abs(value);
        sums[2] += value * value;
        sums[3] += value * value * value;
      }
    }
    return sums;
  }

  /**
   * Its size in one row's estimate, at the arms' shares in the term; NaN where nothing varies. An
   * arm that happens to lack its long tail seems to vary less just when the interval errs, so equal
   * spreads are tried too.
   */
  public double ofEstimate(Level level) {
    double clusters = level.clusters(0) + level.clusters(1);
    double alike =
        Math.max(perRoot(1, ofValues, ofValues), perRoot(spreadRatio, ofValues, ofValues));
    return Math.max(alike, perRoot(spreadRatio, byArm[0], byArm[1])) / Math.sqrt(clusters);
  }

  private double perRoot(double ratio, double ofControls, double ofTreated) {
    double treated = ratio / treatedShare;
    double control = 1 / (1 - treatedShare);
    double third = ofTreated * ratio * treated * treated - ofControls * control * control;
    return Math.abs(third) / Math.pow(ratio * treated + control, 1.5);
  }
}
