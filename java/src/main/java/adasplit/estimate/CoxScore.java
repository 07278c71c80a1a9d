package adasplit.estimate;

import adasplit.numeric.Dense;
import adasplit.numeric.Indices;
import adasplit.numeric.KeySort;
import adasplit.numeric.Ranges;
import adasplit.outcome.FollowUp;
import adasplit.trial.OrderedTrial;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** The weighted score of Cox's model for treatment alone, with Efron's treatment of ties. */
final class CoxScore {

  private static final double CONVERGED = 1e-11;

  private final OrderedTrial trial;
  private final int first;
  private final int size;
  private final double[] weights;
  private final int[] members;

  // By mark, in order of stratum and time.
  private final int[] units;
  private final double[] events;
  private final double[] signs;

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
    first = trial.subgroups().start(subgroup);
    size = trial.subgroups().size(subgroup);
    members = Indices.filter(Indices.between(first, first + size), unit -> weights[unit] > 0);
    FollowUp.Marks marks = ((FollowUp) trial.outcome()).marks(first, first + size);
    int[] used =
        Indices.filter(Indices.upTo(marks.units().length), i -> weights[marks.units()[i]] > 0);
    KeySort sort =
        new KeySort(used.length).thenBy(i -> trial.outcome().stratum(marks.units()[used[i]]));
    strata = sort.ties();
    int[] order = Indices.gather(used, sort.thenBy(Dense.gather(marks.times(), used)).order());
    times = sort.ties();
    units = Indices.gather(marks.units(), order);
    events = Dense.gather(marks.events(), order);
    signs = Dense.gather(marks.signs(), order);
    for (int s = strata.count() - 1; s >= 0; s--) {
      addFailures(s);
    }
    Collections.reverse(failures);
  }

  private void addFailures(int stratum) {
    double[] atRisk = new double[2];
    double[] present = new double[2];
    for (int t = times.at(strata.end(stratum)) - 1; t >= times.at(strata.start(stratum)); t--) {
      double[] failed = new double[2];
      int count = 0;
      for (int i = times.start(t); i < times.end(t); i++) {
        int arm = trial.treated()[units[i]] ? 1 : 0;
        present[arm] += signs[i];
        // An arm that empties must keep no rounding error.
        atRisk[arm] = present[arm] == 0 ? 0 : atRisk[arm] + signs[i] * weights[units[i]];
        failed[arm] += weights[units[i]] * events[i];
        count += (int) events[i];
      }
      if (count > 0) {
        failures.add(new Failure(t, count, atRisk.clone(), failed));
      }
    }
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
    if (!(at(-Estimator.FARTHEST).score() > target + CONVERGED
        && at(Estimator.FARTHEST).score() < target - CONVERGED)) {
      return Double.NaN;
    }
    return Roots.ofScore(
        logRatio -> {
          Value value = at(logRatio);
          return (value.score() - target) / value.information();
        });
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
          residuals[units[i] - first] += events[i] * arm.failing - signs[i] * arm.expected;
          information[units[i] - first] +=
              weights[units[i]] * (signs[i] * arm.information - events[i] * arm.missed);
        }
      }
    }
    if (steadied) {
      double gap =
          at(logRatio).score()
              - Dense.dot(residuals, Arrays.copyOfRange(weights, first, first + size));
      for (int unit : members) {
        residuals[unit - first] += gap / members.length / weights[unit];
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
    int[] codes =
        new KeySort(members.length).thenBy(i -> trial.outcome().stratum(members[i])).ranks();
    double[] treated = new double[members.length];
    double[] all = new double[members.length];
    for (int i = 0; i < members.length; i++) {
      treated[codes[i]] += trial.treated()[members[i]] ? weights[members[i]] : 0;
      all[codes[i]] += weights[members[i]];
    }
    for (int i = 0; i < members.length; i++) {
      shares[members[i]] = treated[codes[i]] / all[codes[i]];
    }
  }
}
