package adasplit.learn;

import adasplit.numeric.Dense;
import adasplit.numeric.Ranges;
import adasplit.work.Work;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The linear learner's residuals of y - shift z, for any shift. Given its penalty the fit is
 * linear, so one decomposition and the residuals of y and of z serve them all.
 */
public final class ShiftedResiduals {
  private final Ridge ridge;
  private final double[] y;
  private final double[] z;
  private final double[] yScores;
  private final double[] zScores;
  private final double[] squares;
  private final Map<Double, Parts> byPenalty = new ConcurrentHashMap<>();
  private final Work work;

  /** By unit, the residuals of the outcome and of the treatment under one penalty. */
  public record Parts(double penalty, double[] outcome, double[] treatment) {}

  public ShiftedResiduals(
      double[][] x, Ranges subgroups, double[] outcome, double[] arms, Work work) {
    this.work = work;
    ridge = new Ridge(x, subgroups, work);
    y = subgroups.centre(outcome);
    z = subgroups.centre(arms);
    yScores = ridge.project(y);
    zScores = ridge.project(z);
    squares = new double[] {Dense.dot(y, y), Dense.dot(y, z), Dense.dot(z, z)};
  }

  /** Chooses the penalty anew, since under any other null the outcome depends on the treatment. */
  public Parts at(double shift) {
    double[] scores = yScores.clone();
    Dense.addScaled(scores, -shift, zScores);
    double total = squares[0] - 2 * shift * squares[1] + shift * shift * squares[2];
    return byPenalty.computeIfAbsent(
        ridge.choosePenalty(scores, total),
        penalty ->
            new Parts(penalty, residuals(y, yScores, penalty), residuals(z, zScores, penalty)));
  }

  private double[] residuals(double[] centred, double[] scores, double penalty) {
    double[] residuals = centred.clone();
    Dense.addScaled(residuals, -1, ridge.design().multiply(ridge.slopes(scores, penalty), work));
    return residuals;
  }
}
