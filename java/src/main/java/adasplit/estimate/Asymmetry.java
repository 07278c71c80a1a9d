package adasplit.estimate;

import java.util.List;

/**
 * The skewness of a term's estimates, which moves errors from one tail of an interval to the other.
 * It cancels between arms of one size and spread. One row's own moments would be mostly noise, so
 * they are pooled over the term, with each row on its own scale.
 *
 * @param ofValues the skewness of what one cluster adds to its arm's mean
 * @param treatedShare among the clusters
 * @param spreadRatio the treated arm's mean absolute deviation over the controls'
 */
public record Asymmetry(double ofValues, double treatedShare, double spreadRatio) {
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
    double skewness = 0;
    for (double[] arm : sums) {
      skewness += arm[2] > 0 ? arm[3] / Math.pow(arm[2] / arm[0], 1.5) / count : 0;
    }
    return new Asymmetry(
        skewness, sums[1][0] / count, sums[1][1] / sums[1][0] * sums[0][0] / sums[0][1]);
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
    return Math.max(perRoot(1), perRoot(spreadRatio)) / Math.sqrt(clusters);
  }

  private double perRoot(double ratio) {
    double treated = ratio / treatedShare;
    double control = 1 / (1 - treatedShare);
    double third = ratio * treated * treated - control * control;
    return Math.abs(ofValues * third) / Math.pow(ratio * treated + control, 1.5);
  }
}
