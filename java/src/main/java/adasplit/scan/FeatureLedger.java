package adasplit.scan;

import adasplit.borrow.Pool;
import adasplit.numeric.Dense;
import adasplit.numeric.Ranges;
import adasplit.trial.BlindedTrial;
import adasplit.trial.Units;
import adasplit.work.Work;

/** What each subgroup says of each feature, which leaves only in sums over permitted subgroups. */
public final class FeatureLedger {
  private final Pool<double[][]> pool;

  /**
   * By feature, over the permitted subgroups in which it varies: their number, and the sum and the
   * sum of squares of its standardised contrast.
   */
  public record Sums(double[] counts, double[] sums, double[] squares) {}

  /** Reveals every unit of the view. */
  public FeatureLedger(Shapes shapes, BlindedTrial trial, double[] residuals, Work work) {
    Units units = trial.units();
    double[] scores = new double[residuals.length];
    for (int unit = 0; unit < scores.length; unit++) {
      scores[unit] =
          residuals[unit] * (trial.reveal(unit) - units.e()[unit]) * units.precision(unit);
    }
    pool =
        new Pool<>(
            work.map(units.layout().subgroups().count(), k -> entry(shapes, units, scores, k)),
            new double[3][shapes.features()],
            FeatureLedger::plus);
  }

  private static double[][] entry(Shapes shapes, Units units, double[] scores, int subgroup) {
    Ranges clusters = units.layout().clusters();
    int first = units.layout().subgroups().start(subgroup);
    int end = clusters.at(units.layout().subgroups().end(subgroup));
    double[][] entry = new double[3][shapes.features()];
    for (int feature = 0; feature < shapes.features(); feature++) {
      double[] contrast = shapes.contrast(subgroup, feature);
      double sum = 0;
      double variance = 0;
      for (int c = clusters.at(first); c < end; c++) {
        double term = 0;
        for (int unit = clusters.start(c); unit < clusters.end(c); unit++) {
          term += scores[unit] * contrast[unit - first];
        }
        sum += term;
        variance += term * term;
      }
      if (variance > 0) {
        entry[0][feature] = 1;
        entry[1][feature] = sum / Math.sqrt(variance);
        entry[2][feature] = sum * sum / variance;
      }
    }
    return entry;
  }

  private static double[][] plus(double[][] first, double[][] second) {
    double[][] sum = new double[first.length][];
    for (int i = 0; i < sum.length; i++) {
      sum[i] = first[i].clone();
      Dense.addScaled(sum[i], 1, second[i]);
    }
    return sum;
  }

  /** As {@link Ledger#without}. */
  public Sums without(int subgroup, int laterOmitted) {
    double[][] sums = pool.without(subgroup, laterOmitted);
    return new Sums(sums[0], sums[1], sums[2]);
  }
}
