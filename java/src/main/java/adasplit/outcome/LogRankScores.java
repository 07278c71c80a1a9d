package adasplit.outcome;

import adasplit.numeric.KeySort;
import adasplit.numeric.Ranges;

/**
 * Nelson-Aalen martingale residuals within each subgroup and stratum of the outcome, signed so that
 * long survival is high.
 */
final class LogRankScores {
  private LogRankScores() {}

  static double[] of(FollowUp outcome, Ranges subgroups) {
    double[] scores = new double[subgroups.length()];
    for (int k = 0; k < subgroups.count(); k++) {
      add(outcome, outcome.marks(subgroups.start(k), subgroups.end(k)), scores);
    }
    return scores;
  }

  private static void add(FollowUp outcome, FollowUp.Marks marks, double[] scores) {
    KeySort sort = new KeySort(marks.units().length).thenBy(i -> outcome.stratum(marks.units()[i]));
    Ranges strata = sort.ties();
    int[] order = sort.thenBy(marks.times()).order();
    Ranges ties = sort.ties();
    for (int s = 0; s < strata.count(); s++) {
      double atRisk = 0;
      for (int i = strata.start(s); i < strata.end(s); i++) {
        atRisk += marks.signs()[order[i]];
      }
      double hazard = 0;
      for (int t = ties.at(strata.start(s)); t < ties.at(strata.end(s)); t++) {
        double events = 0;
        for (int i = ties.start(t); i < ties.end(t); i++) {
          events += marks.events()[order[i]];
        }
        hazard += events > 0 ? events / atRisk : 0;
        for (int i = ties.start(t); i < ties.end(t); i++) {
          int mark = order[i];
          scores[marks.units()[mark]] += marks.signs()[mark] * hazard - marks.events()[mark];
          atRisk -= marks.signs()[mark];
        }
      }
    }
  }
}
