package adasplit.outcome;

import adasplit.numeric.KeySort;
import adasplit.numeric.Ranges;

/**
 * Nelson-Aalen martingale residuals within each subgroup and stratum of the outcome, signed so that
 * long survival is high.
 */
final class LogRankScores {
  private LogRankScores() {}

  static double[] of(Times outcome, Ranges subgroups) {
    double[] events = outcome.events();
    KeySort sort = new KeySort(subgroups).thenBy(outcome::stratum);
    Ranges groups = sort.ties();
    int[] order = sort.thenBy(outcome.values()).order();
    Ranges ties = sort.ties();
    double[] scores = new double[order.length];
    for (int g = 0; g < groups.count(); g++) {
      double hazard = 0;
      for (int t = ties.at(groups.start(g)); t < ties.at(groups.end(g)); t++) {
        double deaths = 0;
        for (int i = ties.start(t); i < ties.end(t); i++) {
          deaths += events[order[i]];
        }
        hazard += deaths / (groups.end(g) - ties.start(t));
        for (int i = ties.start(t); i < ties.end(t); i++) {
          scores[order[i]] = hazard - events[order[i]];
        }
      }
    }
    return scores;
  }
}
