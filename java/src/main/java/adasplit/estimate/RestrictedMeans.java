package adasplit.estimate;

import adasplit.numeric.KeySort;
import adasplit.numeric.Ranges;
import adasplit.outcome.Times;
import adasplit.trial.OrderedTrial;
import java.util.Arrays;

/**
 * Turns censored times into pseudo-values: an arm's Kaplan-Meier restricted mean plus each unit's
 * influence on it. They average to that mean, and can then be treated as any other outcome.
 */
final class RestrictedMeans {

  private final Times outcome;
  private final double horizon;
  private final double[] weights;
  private final double[] pseudoValues;

  private RestrictedMeans(ArmWeights weights, double horizon) {
    this.horizon = horizon;
    this.weights = weights.shares();
    outcome = (Times) weights.trial().outcome();
    pseudoValues = new double[this.weights.length];
  }

  /** NaN for an arm whose curve ends above 0 before the horizon. */
  static double[] pseudoValues(ArmWeights weights, double horizon) {
    RestrictedMeans means = new RestrictedMeans(weights, horizon);
    OrderedTrial trial = weights.trial();
    for (int k = 0; k < trial.subgroups().count(); k++) {
      means.fill(trial.arm(k, true));
      means.fill(trial.arm(k, false));
    }
    return means.pseudoValues;
  }

  private void fill(int[] arm) {
    int[] used = Arrays.stream(arm).filter(unit -> weights[unit] > 0).toArray();
    KeySort sort = new KeySort(used.length).thenBy(i -> KeySort.key(outcome.values()[used[i]]));
    int[] units = Arrays.stream(sort.order()).map(i -> used[i]).toArray();
    Ranges times = sort.ties();
    double[] deaths = new double[times.count()];
    double[] survivors = new double[times.count()];
    double total = 0;
    for (int t = times.count() - 1; t >= 0; t--) {
      survivors[t] = total;
      for (int i = times.start(t); i < times.end(t); i++) {
        deaths[t] += weights[units[i]] * outcome.events()[units[i]];
        survivors[t] += weights[units[i]] * (1 - outcome.events()[units[i]]);
      }
      total = survivors[t] + deaths[t];
    }
    double[] areas = areasAfter(units, times, deaths, survivors);
    double mean = units.length == 0 ? 0 : Math.min(horizon, outcome.values()[units[0]]) + areas[0];
    Arrays.stream(arm).forEach(unit -> pseudoValues[unit] = mean);
    double gained = 0;
    for (int t = 0; t < times.count(); t++) {
      double stake = survivors[t] > 0 ? areas[t] / survivors[t] : 0;
      gained += stake * deaths[t] / (survivors[t] + deaths[t]);
      for (int i = times.start(t); i < times.end(t); i++) {
        pseudoValues[units[i]] += total * (gained - stake * outcome.events()[units[i]]);
      }
    }
  }

  /** The area under the curve from each time to the horizon. */
  private double[] areasAfter(int[] units, Ranges times, double[] deaths, double[] survivors) {
    double[] areas = new double[times.count()];
    double survival = 1;
    for (int t = 0; t < times.count(); t++) {
      survival *= survivors[t] / (survivors[t] + deaths[t]);
      double time = outcome.values()[units[times.start(t)]];
      if (t + 1 < times.count()) {
        areas[t] =
            survival * Math.max(0, Math.min(horizon, outcome.values()[units[times.end(t)]]) - time);
      } else {
        areas[t] = time < Times.REACHED * horizon && survival > 0 ? Double.NaN : 0;
      }
    }
    for (int t = times.count() - 2; t >= 0; t--) {
      areas[t] += areas[t + 1];
    }
    return areas;
  }
}
