package adasplit.estimate;

import adasplit.numeric.Ranges;
import adasplit.numeric.Work;
import adasplit.trial.OrderedTrial;
import java.util.List;
import java.util.stream.IntStream;

/** Effect estimates, always from the whole subgroup: a selected fold would overstate them. */
public final class Estimates {
  private Estimates() {}

  /** The horizon applies to a survival outcome only. */
  public static List<Estimate> of(OrderedTrial trial, boolean adjust, double horizon, Work work) {
    work.report("estimating", 0);
    OrderedTrial.FollowUp followUp = trial.followUp();
    double[] values =
        followUp == null
            ? trial.units().y()
            : RestrictedMeans.pseudoValues(trial, followUp, horizon);
    double[] adjusted =
        adjust && trial.units().x().length > 0
            ? CovariateAdjustment.apply(trial, values, work)
            : values;
    Ranges subgroups = trial.units().layout().subgroups();
    return work.map(
        subgroups.count(),
        k -> DifferenceInMeans.of(trial, isConstant(values, subgroups, k) ? values : adjusted, k));
  }

  /** Other subgroups' slopes would only add noise to such a subgroup. */
  private static boolean isConstant(double[] values, Ranges subgroups, int k) {
    return IntStream.range(subgroups.start(k), subgroups.end(k))
        .allMatch(i -> values[i] == values[subgroups.start(k)]);
  }
}
