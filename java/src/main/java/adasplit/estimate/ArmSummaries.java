package adasplit.estimate;

import adasplit.numeric.Dense;
import adasplit.numeric.KeySort;
import adasplit.numeric.Ranges;
import adasplit.result.Arm;
import adasplit.trial.OrderedTrial;
import adasplit.trial.Outcome;

/** The crude counts and averages that a report shows beside an estimate. */
public final class ArmSummaries {
  /** A curve this close to a half is at a half. */
  private static final double HALF = 1e-9;

  private ArmSummaries() {}

  public static Arm of(OrderedTrial trial, int subgroup, boolean treated) {
    Outcome outcome = trial.outcome();
    int[] members = trial.arm(subgroup, treated);
    double[] values = Dense.gather(outcome.values(), members);
    if (outcome.isSurvival()) {
      double[] events = Dense.gather(outcome.events(), members);
      return new Arm(members.length, Dense.sum(events), Double.NaN, median(values, events));
    }
    double sum = outcome.kind() == Outcome.Kind.NUMERIC ? Dense.sum(values) : Double.NaN;
    double events = trial.study().hasBinaryOutcome() ? sum : Double.NaN;
    return new Arm(members.length, events, sum / members.length, Double.NaN);
  }

  /** Where the curve rests at a half until a later event, the middle of that stretch. */
  private static double median(double[] times, double[] events) {
    KeySort sort = new KeySort(times.length).thenBy(times);
    int[] order = sort.order();
    Ranges ties = sort.ties();
    double survival = 1;
    double reached = Double.NaN;
    for (int t = 0; t < ties.count(); t++) {
      double time = times[order[ties.start(t)]];
      double deaths = 0;
      for (int i = ties.start(t); i < ties.end(t); i++) {
        deaths += events[order[i]];
      }
      survival *= 1 - deaths / (times.length - ties.start(t));
      reached = Double.isNaN(reached) && survival < 0.5 + HALF ? time : reached;
      if (survival < 0.5 - HALF) {
        return (reached + time) / 2;
      }
    }
    return reached;
  }

  /** The units whose stratum has one arm in the subgroup. */
  public static int idle(OrderedTrial trial, int subgroup) {
    Ranges cells = trial.units().layout().cells();
    int end = cells.at(trial.subgroups().end(subgroup));
    int idle = 0;
    for (int cell = cells.at(trial.subgroups().start(subgroup)); cell < end; cell++) {
      int unit = cells.start(cell);
      while (unit < cells.end(cell)
          && trial.treated()[unit] == trial.treated()[cells.start(cell)]) {
        unit++;
      }
      idle += unit == cells.end(cell) ? cells.size(cell) : 0;
    }
    return trial.study().design().grouping().isStratified() ? idle : 0;
  }
}
