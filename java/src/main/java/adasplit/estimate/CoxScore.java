package adasplit.estimate;

import adasplit.numeric.Dense;
import adasplit.numeric.Indices;
import adasplit.numeric.KeySort;
import adasplit.numeric.Ranges;
import adasplit.outcome.Times;
import adasplit.trial.OrderedTrial;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** The weighted score of Cox's model for treatment alone, with Efron's treatment of ties. */
final class CoxScore {

  private static final double CONVERGED = 1e-11;
  private static final int MAX_ITERATIONS = 100;

  private final OrderedTrial trial;
  private final Times outcome;
  private final int first;
  private final int size;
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

  CoxScore(OrderedTrial trial, int subgroup, double[] weights) {
    this.trial = trial;
    this.weights = weights;
    outcome = (Times) trial.outcome();
    first = trial.subgroups().start(subgroup);
    size = trial.subgroups().size(subgroup);
    int[] members = Indices.filter(Indices.between(first, first + size), unit -> weights[unit] > 0);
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
    double low = -Estimator.FARTHEST;
    double high = Estimator.FARTHEST;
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

  /**
   * Each unit's score residual, before its weight, and its part in the information.
   *
   * @param steadied whether to allow for small risk sets, whose treated share follows the outcomes
   *     and so shrinks the residuals. No total changes, and in a large sample no residual
   */
  UnitScores residuals(double logRatio, boolean steadied) {
    double ratio = Math.exp(logRatio);
    double[] residuals = new double[size];
    double[] information = new double[size];
    int next = 0;
    for (int s = 0; s < strata.count(); s++) {
      Course[] arms = {new Course(0, ratio, steadied), new Course(1, ratio, steadied)};
      for (int t = times.at(strata.start(s)); t < times.at(strata.end(s)); t++) {
        if (next < failures.size() && failures.get(next).time() == t) {
          arms[0].pass(failures.get(next));
          arms[1].pass(failures.get(next++));
        }
        for (int i = times.start(t); i < times.end(t); i++) {
          Course arm = arms[trial.treated()[units[i]] ? 1 : 0];
          double event = outcome.events()[units[i]];
          residuals[units[i] - first] = event * arm.failing - arm.expected;
          information[units[i] - first] =
              weights[units[i]] * (arm.information - event * arm.missed);
        }
      }
    }
    if (steadied) {
      double gap =
          at(logRatio).score()
              - Dense.dot(residuals, Arrays.copyOfRange(weights, first, first + size));
      for (int unit : units) {
        residuals[unit - first] += gap / units.length / weights[unit];
      }
    }
    return new UnitScores(residuals, information, Dense.sum(information), true);
  }

  /** What one arm's units have gathered up to a time, and what failing at the last one changes. */
  private static final class Course {
    /** So many units at the stratum's first treated share are added to each risk set. */
    private static final double STEADYING = 20;

    /** The power of one less the leverage: between an unbiased variance's and the jackknife's. */
    private static final double LEVERAGE = 0.75;

    private static final double MOST_LEVERAGE = 0.75;

    private final int arm;
    private final double ratio;
    private final boolean steadied;
    private double firstShare = Double.NaN;
    private double expected;
    private double information;
    private double failing;
    private double missed;

    Course(int arm, double ratio, boolean steadied) {
      this.arm = arm;
      this.ratio = ratio;
      this.steadied = steadied;
    }

    void pass(Failure failure) {
      double pull = STEADYING / (STEADYING + failure.atRisk()[0] + failure.atRisk()[1]);
      failing = 0;
      missed = 0;
      for (int j = 0; j < failure.count(); j++) {
        double total = failure.risk(1, j, ratio) + failure.risk(0, j, ratio);
        double share = failure.risk(1, j, ratio) / total;
        firstShare = Double.isNaN(firstShare) ? share : firstShare;
        double surprise = arm - share;
        double hazard = (arm == 1 ? ratio : 1) * failure.meanWeight() / total;
        if (steadied) {
          surprise =
              (surprise - pull * (firstShare - share))
                  / Math.pow(1 - Math.min(MOST_LEVERAGE, hazard), LEVERAGE);
        }
        expected += hazard * surprise;
        failing += (surprise + hazard * surprise * j) / failure.count();
        information += hazard * (arm - share) * (arm - share);
        missed += hazard * (arm - share) * (arm - share) * j / failure.count();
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
