package adasplit.learn;

import adasplit.numeric.Tiles;
import adasplit.settings.Learner;
import adasplit.trial.BlindedTrial;
import adasplit.trial.Units;
import adasplit.work.Work;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A boosted effect. Its values are held out, so that no unit confirms its own imputed arm. */
final class BoostedEffect implements EffectRegression {
  private final BlindedTrial trial;
  private final Units units;
  private final double[] residuals;
  private final double lambda;
  private final Booster booster;
  private final Work work;

  BoostedEffect(
      BlindedTrial trial, double[] residuals, Learner.Boost boost, double lambda, Work work) {
    this.trial = trial;
    this.residuals = residuals;
    this.lambda = lambda;
    this.work = work;
    units = trial.units();
    booster = new Booster(units.x(), units.layout().clusters(), boost, work);
  }

  @Override
  public Fitted fitRevealed(double @Nullable [] unitWeights) {
    double[] moments = new double[units.count()];
    double[] weights = new double[units.count()];
    for (int unit : trial.revealedAfter(0)) {
      double surprise = trial.reveal(unit) - units.e()[unit];
      double weight = unitWeights == null ? 1 : unitWeights[unit];
      moments[unit] = weight * surprise * residuals[unit];
      weights[unit] = weight * surprise * surprise;
    }
    return fit(moments, weights);
  }

  @Override
  public Fitted fitAll(Tiles.Values moments) {

    double[] weights = new double[units.count()];
    for (int unit = 0; unit < weights.length; unit++) {
      double e = units.e()[unit];
      weights[unit] = (trial.isRevealed(unit) ? 1 : lambda) * e * (1 - e);
    }
    return fit(Tiles.collect(moments, units.count(), work), weights);
  }

  /** The moments are the targets times their weights. */
  private Fitted fit(double[] moments, double[] ownWeights) {
    double[] weights = units.averageOverTwins(ownWeights);
    double[] target = units.averageOverTwins(moments);
    Arrays.setAll(target, unit -> weights[unit] > 0 ? target[unit] / weights[unit] : 0);
    Booster.CrossFit fit = booster.fit(target, weights, false, done -> work.checkCancelled());
    return new Fitted(Tiles.values(units.averageOverTwins(fit.heldOut())), fit.average());
  }
}
