package adasplit.split;

import adasplit.learn.BarLearner;
import adasplit.numeric.Basis;
import adasplit.numeric.Dense;
import adasplit.numeric.Ranges;
import adasplit.numeric.ScoreKey;
import adasplit.numeric.Tiles;
import adasplit.result.Refit;
import adasplit.settings.SplitControl;
import adasplit.trial.BlindedTrial;
import adasplit.work.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** AdaSplit (Zhang and Gao 2025): learn from the units that a test can best do without. */
public final class AdaptiveSplit {
  private static final int UNITS_BEYOND_RANK = 4;

  /** A tau whose variance is this small a part of its mean square is constant. */
  private static final double CONSTANT = 1e-12;

  private AdaptiveSplit() {}

  public static Split run(
      BlindedTrial trial, double[] residuals, Basis basis, SplitControl control, Work work) {
    work.report("splitting", 0);
    NuisanceFold fold = new NuisanceFold(trial, control.maxNuisance(), true);
    revealDiverse(fold, trial.units().layout().subgroups(), basis.vectors(), control, work);
    BarLearner learner = new BarLearner(trial, residuals, basis, control.bar(), work);
    BarLearner.Effects effects = learner.fit();
    double scale = Math.sqrt(Dense.meanSquare(residuals));
    boolean byCertainty = control.selection() == SplitControl.Selection.CERTAINTY;
    IntToDoubleFunction residualSize = unit -> ScoreKey.squash(Math.abs(residuals[unit]), scale);
    int batch = control.batchFor(residuals.length);
    List<Refit> refits = new ArrayList<>();
    int settled = 0;
    while (settled < control.window()) {
      IntToDoubleFunction score =
          byCertainty ? signedCertainty(effects, trial.units().e()) : residualSize;
      if (fold.revealLowest(score, batch, refits.size() + 1) == 0) {
        break;
      }
      double[] previous = effects.tau();
      effects = learner.fit();
      double change = change(previous, effects.tau(), trial, work);
      refits.add(new Refit(trial.revealedCount(), change));
      settled = change < control.tolerance() ? settled + 1 : 0;
      double filled = trial.revealedCount() / (control.maxNuisance() * residuals.length);
      work.report("splitting", Math.max(filled, (double) settled / control.window()));
    }
    if (byCertainty) {
      double[] tau = effects.tau();
      int before = trial.revealedCount();
      fold.revealNegative(unit -> ScoreKey.squash(tau[unit], scale), refits.size() + 1);
      effects = trial.revealedCount() > before ? learner.fit() : effects;
    }
    return new Split(fold.steps(), effects, refits);
  }

  /** Reveals the units of highest leverage, shared out by subgroup size. */
  private static void revealDiverse(
      NuisanceFold fold, Ranges subgroups, Tiles basis, SplitControl control, Work work) {
    double[] leverage = basis.squaredNorms(work);
    long n = basis.rows();
    long total =
        Math.max(
            basis.columns() + UNITS_BEYOND_RANK,
            (long) Math.ceil(control.initial() * basis.rows() - 1e-9));
    for (int k = 0; k < subgroups.count(); k++) {
      long share = total * subgroups.end(k) / n - total * subgroups.start(k) / n;
      fold.revealLowestIn(
          k, unit -> -ScoreKey.squash(leverage[unit], basis.columns()), (int) share, 0);
    }
  }

  private static IntToDoubleFunction signedCertainty(BarLearner.Effects effects, double[] e) {
    double[] tau = effects.tau();
    double[] posterior = effects.posterior();
    return unit -> Math.copySign(posterior[unit] - e[unit], tau[unit]);
  }

  /** One minus the R-squared of the new tau against the previous one, on the unrevealed units. */
  private static double change(double[] previous, double[] current, BlindedTrial trial, Work work) {
    int hidden = previous.length - trial.revealedCount();
    double origin = previous[0];
    double[] sums =
        work.sum(
            Tiles.count(previous.length),
            3,
            (from, to, totals) -> {
              double moved = 0;
              double sum = 0;
              double squares = 0;
              for (int unit = from * Tiles.HEIGHT;
                  unit < Math.min(previous.length, to * Tiles.HEIGHT);
                  unit++) {
                if (!trial.isRevealed(unit)) {
                  moved += (current[unit] - previous[unit]) * (current[unit] - previous[unit]);
                  sum += previous[unit] - origin;
                  squares += (previous[unit] - origin) * (previous[unit] - origin);
                }
              }
              totals[0] = moved;
              totals[1] = sum;
              totals[2] = squares;
            });
    if (sums[0] == 0) {
      return 0;
    }
    double mean = origin + sums[1] / hidden;
    double spread = sums[2] - sums[1] * sums[1] / hidden;
    double size = spread + hidden * mean * mean;
    return sums[0] / (spread > CONSTANT * size ? spread : size);
  }
}
