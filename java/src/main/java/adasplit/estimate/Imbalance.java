package adasplit.estimate;

import adasplit.numeric.Dense;
import adasplit.numeric.Ranges;
import adasplit.outcome.Times;
import adasplit.trial.OrderedTrial;
import adasplit.trial.Study;

/** Differences between the arms that a test does not allow for. They only advise the user. */
public final class Imbalance {
  /** Standard deviations by which unequal spreads must exceed chance. */
  private static final double CLEAR = 2.5;

  private Imbalance() {}

  /** A log-rank statistic for censoring by arm, in standard deviations; 0 with no censoring. */
  public static double ofCensoring(Study study, int[] rows) {
    Times censoring = study.outcome().censoring();
    if (censoring == null) {
      return 0;
    }
    double[] scores = censoring.select(rows).scores(Ranges.whole(rows.length));
    double[] e = study.design().chances(rows, study.treated());
    double[] byCluster = new double[study.rows()];
    for (int i = 0; i < rows.length; i++) {
      byCluster[study.design().grouping().cluster(rows[i])] +=
          scores[i] * ((study.treated()[rows[i]] ? 1 : 0) - e[i]);
    }
    double variance = Dense.dot(byCluster, byCluster);
    return variance > 0 ? Math.abs(Dense.sum(byCluster)) / Math.sqrt(variance) : 0;
  }

  /**
   * How many times the plain test understates the variance of a subgroup's average effect, because
   * its smaller arm has the larger spread. It is 1 unless that is clear.
   */
  public static double ofSpreads(OrderedTrial trial, double[] residuals, int subgroup) {
    Ranges clusters = trial.units().layout().clusters();
    int first = clusters.at(trial.subgroups().start(subgroup));
    int count = clusters.at(trial.subgroups().end(subgroup)) - first;
    double[] totals = new double[count];
    double[] sums = new double[2];
    double[] sizes = new double[2];
    for (int c = 0; c < count; c++) {
      for (int unit = clusters.start(first + c); unit < clusters.end(first + c); unit++) {
        totals[c] += residuals[unit];
      }
      int arm = trial.treated()[clusters.start(first + c)] ? 1 : 0;
      sums[arm] += totals[c];
      sizes[arm]++;
    }
    double mean = 0;
    for (int c = 0; c < count; c++) {
      int arm = trial.treated()[clusters.start(first + c)] ? 1 : 0;
      totals[c] = (totals[c] - sums[arm] / sizes[arm]) * (totals[c] - sums[arm] / sizes[arm]);
      mean += totals[c] / count;
    }
    boolean oneCell = !trial.study().design().grouping().isStratified();
    boolean pooled = oneCell && trial.study().design().fixesCounts();
    double assumed = 0;
    double excess = 0;
    double noise = 0;
    for (int c = 0; c < count; c++) {
      int unit = clusters.start(first + c);
      double e = pooled ? sizes[1] / count : trial.units().e()[unit];
      double term = (totals[c] - mean) * (1 - 2 * e) * ((trial.treated()[unit] ? 1 : 0) - e);
      double lever = (totals[c] - mean) * (1 - 2 * e);
      assumed += totals[c] * e * (1 - e);
      excess += term;
      noise += lever * lever * e * (1 - e);
    }
    return excess > CLEAR * Math.sqrt(noise) ? 1 + excess / assumed : 1;
  }
}
