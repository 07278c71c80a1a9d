package adasplit.trial;

import adasplit.numeric.KeySort;
import adasplit.numeric.Ranges;
import java.util.Arrays;

/** Nelson-Aalen martingale residuals within each subgroup, signed so that long survival is high. */
final class LogRankScores {
  private LogRankScores() {}

  static double[] of(double[] time, double[] events, Ranges subgroups) {
    double[] scores = new double[time.length];
    for (int k = 0; k < subgroups.count(); k++) {
      int first = subgroups.start(k);
      KeySort sort =
          new KeySort(subgroups.size(k)).thenBy(Arrays.copyOfRange(time, first, subgroups.end(k)));
      int[] order = sort.order();
      Ranges ties = sort.ties();
      double hazard = 0;
      for (int t = 0; t < ties.count(); t++) {
        double deaths = 0;
        for (int i = ties.start(t); i < ties.end(t); i++) {
          deaths += events[first + order[i]];
        }
        hazard += deaths / (order.length - ties.start(t));
        for (int i = ties.start(t); i < ties.end(t); i++) {
          scores[first + order[i]] = hazard - events[first + order[i]];
        }
      }
    }
    return scores;
  }
}
