package adasplit.estimate;

import adasplit.numeric.Dense;
import adasplit.numeric.KeySort;
import adasplit.numeric.Ranges;
import adasplit.trial.OrderedTrial;

/**
 * Each unit's share of the other arm that it beats, ties counting half. The treated average the
 * probability of a win, and its error is that of the difference in their means (DeLong et al.
 * 1988).
 */
final class Placements {
  /** A probability this close to 0 or 1 is one of them, but for rounding. */
  static final double SEPARATED = 1e-13;

  private Placements() {}

  static double[] of(ArmWeights weights) {
    OrderedTrial trial = weights.trial();
    Ranges subgroups = trial.subgroups();
    KeySort sort = new KeySort(subgroups).thenBy(trial.outcome().values());
    int[] order = sort.order();
    Ranges ties = sort.ties();
    double[] placements = new double[order.length];
    for (int k = 0; k < subgroups.count(); k++) {
      double[] below = new double[2];
      for (int t = ties.at(subgroups.start(k)); t < ties.at(subgroups.end(k)); t++) {
        double[] tied = new double[2];
        for (int i = ties.start(t); i < ties.end(t); i++) {
          tied[trial.treated()[order[i]] ? 1 : 0] += weights.shares()[order[i]];
        }
        for (int i = ties.start(t); i < ties.end(t); i++) {
          int other = trial.treated()[order[i]] ? 0 : 1;
          placements[order[i]] = below[other] + tied[other] / 2;
        }
        Dense.addScaled(below, 1, tied);
      }
    }
    return placements;
  }
}
