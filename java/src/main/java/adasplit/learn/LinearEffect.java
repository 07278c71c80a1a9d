package adasplit.learn;

import adasplit.numeric.Basis;
import adasplit.numeric.Cholesky;
import adasplit.numeric.Dense;
import adasplit.numeric.Tiles;
import adasplit.result.EffectModel;
import adasplit.trial.BlindedTrial;
import adasplit.work.Work;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A linear effect, from normal equations that are updated as units are revealed. */
final class LinearEffect implements EffectRegression {
  private final BlindedTrial trial;
  private final double[] residuals;
  private final double[] e;
  private final Basis basis;
  private final double lambda;
  private final Work work;
  private final double[] revealedGram;
  private final double[] revealedCross;
  private final double[] fullGram;
  private int absorbed;

  LinearEffect(BlindedTrial trial, double[] residuals, Basis basis, double lambda, Work work) {
    this.trial = trial;
    this.residuals = residuals;
    this.basis = basis;
    this.lambda = lambda;
    this.work = work;
    e = trial.units().e();
    int rank = basis.vectors().columns();
    revealedGram = new double[rank * rank];
    revealedCross = new double[rank];
    fullGram =
        basis
            .vectors()
            .gram(Tiles.values(Arrays.stream(e).map(p -> lambda * p * (1 - p)).toArray()), work);
  }

  @Override
  public Fitted fitRevealed(double @Nullable [] weights) {
    for (int unit : trial.revealedAfter(absorbed)) {
      work.checkCancelled();
      double[] row = basis.vectors().row(unit);
      double surprise = trial.reveal(unit) - e[unit];
      Dense.addOuter(revealedGram, surprise * surprise, row);
      Dense.addScaled(revealedCross, surprise * residuals[unit], row);
      if (lambda != 1) {
        Dense.addOuter(fullGram, (1 - lambda) * e[unit] * (1 - e[unit]), row);
      }
    }
    absorbed = trial.revealedCount();
    if (weights == null) {
      return solve(revealedGram, revealedCross);
    }
    double[] squares = new double[e.length];
    double[] moments = new double[e.length];
    for (int unit : trial.revealedAfter(0)) {
      double surprise = trial.reveal(unit) - e[unit];
      squares[unit] = weights[unit] * surprise * surprise;
      moments[unit] = weights[unit] * surprise * residuals[unit];
    }
    return solve(
        basis.vectors().gram(Tiles.values(squares), work),
        basis.vectors().transposeMultiply(Tiles.values(moments), work));
  }

  @Override
  public Fitted fitAll(Tiles.Values moments) {
    return solve(fullGram, basis.vectors().transposeMultiply(moments, work));
  }

  private Fitted solve(double[] gram, double[] cross) {
    double[] beta = Cholesky.solveRidged(gram, cross);
    return new Fitted(
        (tile, target) -> basis.vectors().multiply(tile, beta, target),
        () -> new EffectModel(basis.coefficients(beta), new double[0]));
  }
}
