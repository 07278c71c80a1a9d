package adasplit.estimate;

import adasplit.numeric.Dense;
import adasplit.numeric.Indices;
import adasplit.numeric.KeySort;
import adasplit.numeric.Ranges;
import adasplit.trial.OrderedTrial;
import adasplit.trial.Outcome;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The weighted score of Cox's model for treatment alone, with Efron's treatment of ties. */
final class CoxScore {
  /** No hazard ratio that data can support lies beyond this logarithm. */
  private static final double FARTHEST = 15;

  private static final double CONVERGED = 1e-11;
  private static final int MAX_ITERATIONS = 100;

  private final OrderedTrial trial;
  private final double[] weights;
  private final int[] units;
  private final Ranges strata;
  private final Ranges times;
  private final List<Failure> failures = new ArrayList<>();

  /** A time with events: their count, and by arm the weights at risk and of those who failed. */
  private record Failure(int time, int count, double[] atRisk, double[] failed) {
    /** By arm, the risk that is left when some of the tied events have happened. */
    double risk(int arm, int happened, double ratio) {
      return (atRisk[arm] - failed[arm] * happened / count) * (arm == 1 ? ratio : 1);
    }

    double meanWeight() {
      return (failed[0] + failed[1]) / count;
    }
  }

  /** The score and its negated slope. */
  record Value(double score, double information) {}

  CoxScore(OrderedTrial trial, int[] members, double[] weights) {
    this.trial = trial;
    this.weights = weights;
    Outcome outcome = trial.outcome();
    KeySort sort = new KeySort(members.length).thenBy(i -> outcome.stratum(members[i]));
    strata = sort.ties();
    units = Indices.gather(members, sort.thenBy(Dense.gather(outcome.values(), members)).order());
    times = sort.ties();
    for (int s = strata.count() - 1; s >= 0; s--) {
      double[] atRisk = new double[2];
      for (int t = times.at(strata.end(s)) - 1; t >= times.at(strata.start(s)); t--) {
        double[] failed = new double[2];
        int count = 0;
        for (int i = times.start(t); i < times.end(t); i++) {
          int arm = trial.treated()[units[i]] ? 1 : 0;
          atRisk[arm] += weights[units[i]];
          failed[arm] += weights[units[i]] * outcome.events()[units[i]];
          count += (int) outcome.events()[units[i]];
        }
        if (count > 0) {
          failures.add(new Failure(t, count, atRisk.clone(), failed));
        }
      }
    }
    Collections.reverse(failures);
  }

  Value at(double logRatio) {
    double ratio = Math.exp(logRatio);
    double score = 0;
    double information = 0;
    for (Failure failure : failures) {
      score += failure.failed()[1];
      for (int j = 0; j < failure.count(); j++) {
        double treated = failure.risk(1, j, ratio);
        double share = treated / (treated + failure.risk(0, j, ratio));
        score -= failure.meanWeight() * share;
        information += failure.meanWeight() * share * (1 - share);
      }
    }
    return new Value(score, information);
  }

  /** The log hazard ratio at which the score has a value, or NaN if it is infinite. */
  double solve(double target) {
    double low = -FARTHEST;
    double high = FARTHEST;
    if (!(at(low).score() > target + CONVERGED && at(high).score() < target - CONVERGED)) {
      return Double.NaN;
    }
    double logRatio = 0;
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      Value value = at(logRatio);
      double step = (value.score() - target) / value.information();
      if (Math.abs(step) < CONVERGED) {
        break;
      }
      low = step > 0 ? logRatio : low;
      high = step > 0 ? high : logRatio;
      logRatio =
          logRatio + step > low && logRatio + step < high ? logRatio + step : (low + high) / 2;
    }
    return logRatio;
  }

  /** Writes each unit's score residual, before its weight. */
  void residuals(double logRatio, double[] residuals) {
    double ratio = Math.exp(logRatio);
    int next = 0;
    for (int s = 0; s < strata.count(); s++) {
      double[] expected = new double[2];
      for (int t = times.at(strata.start(s)); t < times.at(strata.end(s)); t++) {
        // What failing at this time adds to the residual of one who outlives it.
        double[] failing = new double[2];
        if (next < failures.size() && failures.get(next).time() == t) {
          add(failures.get(next++), ratio, expected, failing);
        }
        for (int i = times.start(t); i < times.end(t); i++) {
          int arm = trial.treated()[units[i]] ? 1 : 0;
          residuals[units[i]] = trial.outcome().events()[units[i]] * failing[arm] - expected[arm];
        }
      }
    }
  }

  private static void add(Failure failure, double ratio, double[] expected, double[] failing) {
    for (int j = 0; j < failure.count(); j++) {
      double total = failure.risk(1, j, ratio) + failure.risk(0, j, ratio);
      double share = failure.risk(1, j, ratio) / total;
      for (int arm = 0; arm < 2; arm++) {
        double exposure = (arm - share) * (arm == 1 ? ratio : 1) * failure.meanWeight() / total;
        expected[arm] += exposure;
        failing[arm] += (arm - share + exposure * j) / failure.count();
      }
    }
  }

  /** Writes for each unit the weighted treated share of its stratum. */
  void treatedShares(double[] shares) {
    for (int s = 0; s < strata.count(); s++) {
      double treated = 0;
      double all = 0;
      for (int i = strata.start(s); i < strata.end(s); i++) {
        treated += trial.treated()[units[i]] ? weights[units[i]] : 0;
        all += weights[units[i]];
      }
      for (int i = strata.start(s); i < strata.end(s); i++) {
        shares[units[i]] = treated / all;
      }
    }
  }
}
