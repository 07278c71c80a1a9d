package adasplit.borrow;

import adasplit.numeric.Basis;
import adasplit.numeric.Cholesky;
import adasplit.numeric.Dense;
import adasplit.numeric.Ranges;
import adasplit.numeric.Tiles;
import adasplit.trial.BlindedTrial;
import adasplit.trial.Units;
import adasplit.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Weights each unit of a subgroup by the gain that the other subgroups lead one to expect. */
public final class BorrowedWeights {
  private final Tiles basis;
  private final Ranges subgroups;
  private final double standardError;
  private final double[] residuals;
  private final double variance;
  private final Work work;

  /**
   * By unit of one subgroup.
   *
   * @param effect the predicted effect, or NaN with nothing to learn from
   * @param weight its expected positive part, scaled to a mean of 1
   * @param mirrored the same, were the effect to vary the opposite way about its mean
   * @param agreement the probability that the subgroups learned from share their slopes
   * @param evidence the log Bayes factor of their model against one with no slopes
   */
  public record Weights(
      double[] effect, double[] weight, double[] mirrored, double agreement, double evidence) {}

  /** Holds nothing that depends on a treatment. */
  public BorrowedWeights(Units units, double[] residuals, Basis covariates, Work work) {
    this.work = work;
    this.residuals = residuals;
    basis = covariates.vectors();
    subgroups = units.layout().subgroups();
    variance = workingVariance(units, residuals);
    standardError = Math.sqrt(variance * subgroups.count() / units.count());
  }

  /** Reveals every unit of the view, to record what each subgroup says of the effect. */
  public Ledger readTreatments(BlindedTrial trial) {
    Units units = trial.units();
    List<Evidence> evidence = new ArrayList<>();
    for (int k = 0; k < subgroups.count(); k++) {
      double[] scores = new double[subgroups.size(k)];
      double[] precisions = new double[subgroups.size(k)];
      for (int i = 0; i < scores.length; i++) {
        int unit = subgroups.start(k) + i;
        scores[i] =
            residuals[unit]
                * (trial.reveal(unit) - units.e()[unit])
                * units.precision(unit)
                * standardError
                / variance;
        precisions[i] = units.precision(unit) > 0 ? standardError * standardError / variance : 0;
      }
      Tiles rows = rowsOf(k);
      evidence.add(
          new Evidence(
              rows.gram(Tiles.values(precisions), work),
              rows.transposeMultiply(Tiles.values(scores), work),
              0));
    }
    return new Ledger(evidence, work);
  }

  /** The variance of a unit's score, raised by the design effect of any clusters. */
  private static double workingVariance(Units units, double[] residuals) {
    Ranges clusters = units.layout().clusters();
    double byUnit = 0;
    double byCluster = 0;
    for (int c = 0; c < clusters.count(); c++) {
      double sum = 0;
      for (int unit = clusters.start(c); unit < clusters.end(c); unit++) {
        sum += residuals[unit];
        byUnit += residuals[unit] * residuals[unit] * units.precision(unit);
      }
      byCluster += sum * sum * units.precision(clusters.start(c));
    }
    return byUnit > 0 ? Math.max(byUnit, byCluster) / units.count() : 1;
  }

  private Tiles rowsOf(int subgroup) {
    return basis.slice(subgroups.start(subgroup), subgroups.end(subgroup), work);
  }

  public Weights of(int subgroup, Lenders lenders) {
    int size = subgroups.size(subgroup);
    if (lenders.isEmpty()) {
      double[] ones = Dense.filled(size, 1);
      return new Weights(Dense.filled(size, Double.NaN), ones, ones, 1, 0);
    }
    SharedEffectModel.Prediction prediction = SharedEffectModel.predict(lenders, work);
    Tiles rows = rowsOf(subgroup);
    double[] mean = rows.multiply(prediction.mean(), work);
    double[] spread = variances(rows, prediction.covariance());
    double centre = Dense.mean(mean, 0, size);
    double[] opposite = Arrays.stream(mean).map(value -> 2 * centre - value).toArray();
    return new Weights(
        Dense.scaled(standardError, mean),
        expectedGains(mean, spread),
        expectedGains(opposite, spread),
        prediction.agreement(),
        prediction.evidence());
  }

  private double[] variances(Tiles rows, double[] covariance) {
    Cholesky root = new Cholesky(covariance, rows.columns());
    double[] variances = new double[rows.rows()];
    for (int c = 0; c < rows.columns(); c++) {
      double[] direction = new double[rows.columns()];
      for (int r = c; r < direction.length; r++) {
        direction[r] = root.get(r, c);
      }
      double[] part = rows.multiply(direction, work);
      for (int i = 0; i < part.length; i++) {
        variances[i] += part[i] * part[i];
      }
    }
    return variances;
  }

  private static double[] expectedGains(double[] mean, double[] variance) {
    double[] gains = new double[mean.length];
    Arrays.setAll(gains, i -> PositivePart.expected(mean[i], Math.sqrt(variance[i])));
    return Dense.scaled(1 / Dense.mean(gains, 0, gains.length), gains);
  }
}
