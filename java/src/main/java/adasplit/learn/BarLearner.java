package adasplit.learn;

import adasplit.numeric.Basis;
import adasplit.numeric.Dense;
import adasplit.numeric.Neighbours;
import adasplit.numeric.Tiles;
import adasplit.result.EffectModel;
import adasplit.settings.BarSettings;
import adasplit.settings.Learner;
import adasplit.trial.BlindedTrial;
import adasplit.work.Work;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The Bayesian R-learner of Zhang and Gao (2025). It learns the effect from the revealed units,
 * imputes the other treatments from their residuals, and refits on everyone.
 */
public final class BarLearner {
  private static final int NEIGHBOURHOOD = 10;

  private final BlindedTrial trial;
  private final double[] residuals;
  private final double[] e;
  private final double[] priorOddsAgainst;
  private final double totalVariance;
  private final BarSettings settings;
  private final EffectRegression regression;
  private final int @Nullable [][] neighbours;
  private final Work work;

  /**
   * One fit.
   *
   * @param posterior each unit's chance of treatment given its outcome, as the last pass used it
   */
  public record Effects(double[] tau, double[] posterior, Supplier<EffectModel> model) {}

  public BarLearner(
      BlindedTrial trial, double[] residuals, Basis basis, BarSettings settings, Work work) {
    this.trial = trial;
    this.residuals = residuals;
    this.settings = settings;
    this.work = work;
    e = trial.units().e();
    priorOddsAgainst = Arrays.stream(e).map(p -> (1 - p) / p).toArray();
    totalVariance = Math.max(Dense.meanSquare(residuals), Double.MIN_NORMAL);
    regression =
        settings.learner() instanceof Learner.Boost boost
            ? new BoostedEffect(trial, residuals, boost, settings.lambda(), work)
            : new LinearEffect(trial, residuals, basis, settings.lambda(), work);
    neighbours =
        settings.reweight()
            ? findNeighbours(basis.vectors(), residuals, totalVariance, work)
            : null;
  }

  private static int[][] findNeighbours(
      Tiles basis, double[] residuals, double variance, Work work) {
    double[][] points = new double[residuals.length][];
    for (int unit = 0; unit < points.length; unit++) {
      points[unit] = basis.row(unit);
      // The residual takes the place of the intercept, which adds nothing to a distance.
      points[unit][0] = residuals[unit] / Math.sqrt(variance);
    }
    return Neighbours.of(points, NEIGHBOURHOOD - 1, work);
  }

  /** Fits on the units revealed so far. */
  public Effects fit() {
    double[] weights = neighbours == null ? null : selectionWeights(neighbours);
    double[] posterior = new double[e.length];
    EffectRegression.Fitted fitted = regression.fitRevealed(weights);
    for (int pass = 0; pass < settings.passes(); pass++) {
      Tiles.Values tau = fitted.values();
      double variance =
          settings.variance() == BarSettings.Variance.FOLD
              ? foldVariance(tau, weights)
              : totalVariance;
      fitted =
          regression.fitAll(
              (tile, values) -> {
                tau.write(tile, values);
                impute(tile * Tiles.HEIGHT, values, 1 / variance, posterior);
              });
    }
    return new Effects(Tiles.collect(fitted.values(), e.length, work), posterior, fitted.model());
  }

  /** Replaces a tile's values of tau by c r (q - e). */
  private void impute(int first, double[] values, double precision, double[] posterior) {
    int count = Math.min(Tiles.HEIGHT, e.length - first);
    for (int i = 0; i < count; i++) {
      int unit = first + i;
      double evidence = values[i] * precision * (residuals[unit] + (e[unit] - 0.5) * values[i]);
      // The bound keeps a probability of 0 or 1 from meeting an infinite likelihood ratio.
      values[i] = evidence > 700 ? 700 : evidence < -700 ? -700 : evidence;
    }
    for (int i = 0; i < count; i++) {
      posterior[first + i] = 1 / (1 + priorOddsAgainst[first + i] * Math.exp(-values[i]));
    }
    for (int i = 0; i < count; i++) {
      int unit = first + i;
      double surprise =
          trial.isRevealed(unit)
              ? trial.reveal(unit) - e[unit]
              : settings.lambda() * (posterior[unit] - e[unit]);
      values[i] = residuals[unit] * surprise;
    }
  }

  private double foldVariance(Tiles.Values effect, double @Nullable [] weights) {
    double[] tau = Tiles.collect(effect, e.length, work);
    double squares = 0;
    double total = 0;
    for (int unit : trial.revealedAfter(0)) {
      double error = residuals[unit] - (trial.reveal(unit) - e[unit]) * tau[unit];
      double weight = weights == null ? 1 : weights[unit];
      squares += weight * error * error;
      total += weight;
    }
    return total > 0
        ? Math.max(squares / total, Math.max(1e-9 * totalVariance, Double.MIN_NORMAL))
        : totalVariance;
  }

  /** One over the revealed share of each revealed unit's neighbourhood, itself included. */
  private double[] selectionWeights(int[][] nearest) {
    double[] weights = new double[e.length];
    for (int unit = 0; unit < weights.length; unit++) {
      int revealed = 1;
      for (int other : nearest[unit]) {
        revealed += trial.isRevealed(other) ? 1 : 0;
      }
      weights[unit] = (nearest[unit].length + 1.0) / revealed;
    }
    return trial.units().averageOverTwins(weights);
  }
}
