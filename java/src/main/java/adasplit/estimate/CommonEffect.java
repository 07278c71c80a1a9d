package adasplit.estimate;

import java.util.List;

/** The effect that some subgroups would share, at which their scores add up to 0. */
public final class CommonEffect {
  private static final int MAX_STEPS = 60;
  private static final double LONGEST_LOG_STEP = 2;
  private static final double CONVERGED = 1e-11;

  private CommonEffect() {}

  /** NaN where it is infinite, as when one arm has no event in any of them. */
  public static double of(List<Level> levels) {
    boolean logarithmic = levels.get(0).estimator().isLogarithmic();
    double low = Double.NEGATIVE_INFINITY;
    double high = Double.POSITIVE_INFINITY;
    double effect = 0;
    for (int count = 0;
        count < MAX_STEPS && !(logarithmic && Math.abs(effect) > Estimator.FARTHEST);
        count++) {
      double total = 0;
      double information = 0;
      for (Level level : levels) {
        UnitScores scores = level.scores(effect);
        total += scores.total();
        information += scores.totalInformation();
      }
      double step = total / information;
      // A difference's score is a straight line, so one step solves it.
      if (!logarithmic || !(Math.abs(step) > CONVERGED)) {
        return effect + step;
      }
      low = step > 0 ? effect : low;
      high = step > 0 ? high : effect;
      effect += Math.max(-LONGEST_LOG_STEP, Math.min(LONGEST_LOG_STEP, step));
      effect = effect > low && effect < high ? effect : (low + high) / 2;
    }
    return Double.isFinite(high - low) ? effect : Double.NaN;
  }
}
