package adasplit.estimate;

import adasplit.numeric.Ranges;
import adasplit.outcome.Times;
import adasplit.trial.OrderedTrial;
import adasplit.trial.Study;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.special.Erf;

/** Differences between the arms that a test does not allow for. They only advise the user. */
public final class Disparity {
  /** Standard deviations by which unequal spreads must exceed chance. */
  private static final double CLEAR = 2.5;

  private static final double ROUNDING = 1e-12;

  private Disparity() {}

  /** A log-rank statistic for censoring by arm, in standard deviations; 0 with no censoring. */
  public static double ofCensoring(Study study, int[] rows) {
    Times censoring = study.outcome().censoring();
    return censoring == null
        ? 0
        : Math.abs(logRanks(censoring.select(rows), study, rows, Ranges.whole(rows.length))[0]);
  }

  /**
   * The same for loss to follow-up alone, in each subgroup of some rows. It is above 0 where the
   * treated stay longer.
   */
  public static double[] ofFollowUp(Study study, int[] rows, Ranges subgroups) {
    Times dropout = study.outcome().dropout();
    return dropout == null
        ? new double[subgroups.count()]
        : logRanks(dropout.select(rows), study, rows, subgroups);
  }

  private static double[] logRanks(Times times, Study study, int[] rows, Ranges subgroups) {
    double[] scores = times.scores(subgroups);
    double[] e = study.design().chances(rows, study.treated());
    double[] byCluster = new double[study.rows()];
    boolean[] seen = new boolean[study.rows()];
    double[] statistics = new double[subgroups.count()];
    for (int k = 0; k < statistics.length; k++) {
      double robust = 0;
      double pooled = 0;
      int clusters = 0;
      for (int i = subgroups.start(k); i < subgroups.end(k); i++) {
        int cluster = study.design().grouping().cluster(rows[i]);
        double surprise = (study.treated()[rows[i]] ? 1 : 0) - e[i];
        double square = scores[i] * (scores[i] + 2 * byCluster[cluster]);
        clusters += seen[cluster] ? 0 : 1;
        seen[cluster] = true;
        byCluster[cluster] += scores[i];
        robust += square * surprise * surprise;
        pooled += square * e[i] * (1 - e[i]);
        statistics[k] += scores[i] * surprise;
      }
      // Either alone is too small where a few losses all fall in one of two unequal arms.
      double variance = Math.max(robust, pooled);
      statistics[k] = variance > ROUNDING ? statistics[k] / Math.sqrt(variance) : 0;
      if (study.hasSharedClusters() && clusters > 2) {
        statistics[k] = betweenClusters(statistics[k], clusters);
      }
    }
    return statistics;
  }

  /** A sum over its own root sum of squares is bounded, so few clusters need Student's t. */
  private static double betweenClusters(double z, int clusters) {
    double t = Math.abs(z) * Math.sqrt((clusters - 2) / Math.max(ROUNDING, clusters - z * z));
    double tail = new TDistribution(null, clusters - 2).cumulativeProbability(-t);
    return Math.signum(z) * Math.sqrt(2) * Erf.erfcInv(Math.max(ROUNDING, 2 * tail));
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
