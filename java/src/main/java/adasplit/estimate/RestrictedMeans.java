package adasplit.estimate;

import adasplit.numeric.KeySort;
import adasplit.numeric.Ranges;
import adasplit.trial.Layout;
import adasplit.trial.OrderedTrial;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Turns censored times into pseudo-values: an arm's Kaplan-Meier restricted mean plus each unit's
 * influence on it. They average to that mean, and can then be treated as any other outcome.
 */
final class RestrictedMeans {
  private final OrderedTrial.FollowUp followUp;
  private final double horizon;
  private final double[] weights;
  private final double[] pseudoValues;

  private RestrictedMeans(OrderedTrial trial, OrderedTrial.FollowUp followUp, double horizon) {
    this.followUp = followUp;
    this.horizon = horizon;
    weights = designWeights(trial);
    pseudoValues = new double[weights.length];
  }

  /** NaN for an arm whose curve ends above 0 before the horizon. */
  static double[] pseudoValues(OrderedTrial trial, OrderedTrial.FollowUp followUp, double horizon) {
    RestrictedMeans means = new RestrictedMeans(trial, followUp, horizon);
    Ranges subgroups = trial.units().layout().subgroups();
    for (int k = 0; k < subgroups.count(); k++) {
      for (boolean treated : new boolean[] {false, true}) {
        int[] arm =
            IntStream.range(subgroups.start(k), subgroups.end(k))
                .filter(i -> trial.treated()[i] == treated)
                .toArray();
        means.fill(arm);
      }
    }
    return means.pseudoValues;
  }

  /** Each unit's weight in its arm's mean, as {@link DifferenceInMeans} pools the cells. */
  private static double[] designWeights(OrderedTrial trial) {
    Layout layout = trial.units().layout();
    double[] weights = new double[trial.units().count()];
    for (int cell = 0; cell < layout.cells().count(); cell++) {
      double[] totals = new double[2];
      for (int unit = layout.cells().start(cell); unit < layout.cells().end(cell); unit++) {
        totals[trial.treated()[unit] ? 1 : 0] += 1 / trial.chanceOfOwnArm(unit);
      }
      for (int unit = layout.cells().start(cell); unit < layout.cells().end(cell); unit++) {
        double share = 1 / trial.chanceOfOwnArm(unit) / totals[trial.treated()[unit] ? 1 : 0];
        weights[unit] = totals[0] > 0 && totals[1] > 0 ? layout.cells().size(cell) * share : 0;
      }
    }
    return weights;
  }

  private void fill(int[] arm) {
    int[] used = Arrays.stream(arm).filter(unit -> weights[unit] > 0).toArray();
    KeySort sort = new KeySort(used.length).thenBy(i -> KeySort.key(followUp.time()[used[i]]));
    int[] units = Arrays.stream(sort.order()).map(i -> used[i]).toArray();
    Ranges times = sort.ties();
    double[] deaths = new double[times.count()];
    double[] survivors = new double[times.count()];
    double total = 0;
    for (int t = times.count() - 1; t >= 0; t--) {
      survivors[t] = total;
      for (int i = times.start(t); i < times.end(t); i++) {
        deaths[t] += weights[units[i]] * followUp.events()[units[i]];
        survivors[t] += weights[units[i]] * (1 - followUp.events()[units[i]]);
      }
      total = survivors[t] + deaths[t];
    }
    double[] areas = areasAfter(units, times, deaths, survivors);
    double mean = units.length == 0 ? 0 : Math.min(horizon, followUp.time()[units[0]]) + areas[0];
    Arrays.stream(arm).forEach(unit -> pseudoValues[unit] = mean);
    double gained = 0;
    for (int t = 0; t < times.count(); t++) {
      double stake = survivors[t] > 0 ? areas[t] / survivors[t] : 0;
      gained += stake * deaths[t] / (survivors[t] + deaths[t]);
      for (int i = times.start(t); i < times.end(t); i++) {
        pseudoValues[units[i]] += total * (gained - stake * followUp.events()[units[i]]);
      }
    }
  }

  /** The area under the curve from each time to the horizon. */
  private double[] areasAfter(int[] units, Ranges times, double[] deaths, double[] survivors) {
    double[] areas = new double[times.count()];
    double survival = 1;
    for (int t = 0; t < times.count(); t++) {
      survival *= survivors[t] / (survivors[t] + deaths[t]);
      double time = followUp.time()[units[times.start(t)]];
      if (t + 1 < times.count()) {
        areas[t] =
            survival * Math.max(0, Math.min(horizon, followUp.time()[units[times.end(t)]]) - time);
      } else {
        areas[t] = time < horizon && survival > 0 ? Double.NaN : 0;
      }
    }
    for (int t = times.count() - 2; t >= 0; t--) {
      areas[t] += areas[t + 1];
    }
    return areas;
  }
}
