package adasplit.estimate;

import adasplit.numeric.Dense;
import adasplit.numeric.Indices;
import adasplit.numeric.Ranges;
import adasplit.trial.Layout;
import adasplit.trial.OrderedTrial;

/**
 * Each unit's share in its arm's mean: one over the chance of that arm, scaled to add up to 1 over
 * the subgroup. One ratio over the whole subgroup stays unbiased where many small cells hold
 * unequal clusters, as a ratio inside each cell does not. Cells with one arm get none.
 */
record ArmWeights(OrderedTrial trial, double[] shares) {
  static ArmWeights of(OrderedTrial trial) {
    Layout layout = trial.units().layout();
    Ranges cells = layout.cells();
    Ranges clusters = layout.clusters();
    boolean[] treated = trial.treated();
    boolean fixed = trial.study().design().fixesCounts();
    double[] weights = new double[treated.length];
    for (int cell = 0; cell < cells.count(); cell++) {
      int first = clusters.at(cells.start(cell));
      int count = clusters.at(cells.end(cell)) - first;
      int ones = 0;
      for (int c = first; c < first + count; c++) {
        ones += treated[clusters.start(c)] ? 1 : 0;
      }
      for (int unit = cells.start(cell);
          ones > 0 && ones < count && unit < cells.end(cell);
          unit++) {
        double e = fixed ? (double) ones / count : trial.units().e()[unit];
        // The chance of its own arm, without a branch on the arm.
        int z = treated[unit] ? 1 : 0;
        weights[unit] = e > 0 && e < 1 ? 1 / Math.abs(1 - z - e) : 0;
      }
    }
    return scaled(trial, weights);
  }

  /** From any weights that are not negative. */
  static ArmWeights scaled(OrderedTrial trial, double[] weights) {
    Ranges subgroups = trial.subgroups();
    double[] shares = new double[weights.length];
    for (int k = 0; k < subgroups.count(); k++) {
      double[] totals = {
        Dense.sum(Dense.gather(weights, trial.arm(k, false))),
        Dense.sum(Dense.gather(weights, trial.arm(k, true)))
      };
      for (int arm = 0; arm < 2 && totals[0] > 0 && totals[1] > 0; arm++) {
        for (int unit : trial.arm(k, arm == 1)) {
          shares[unit] = weights[unit] / totals[arm];
        }
      }
    }
    return new ArmWeights(trial, shares);
  }

  /** The units of an arm that count. */
  int[] members(int subgroup, boolean treated) {
    return Indices.filter(trial.arm(subgroup, treated), unit -> shares[unit] > 0);
  }

  /** Exact when the values are equal. */
  double mean(int[] members, double[] values) {
    double origin = values[members[0]];
    double sum = 0;
    for (int unit : members) {
      sum += shares[unit] * (values[unit] - origin);
    }
    return origin + sum;
  }

  /** By unit of the subgroup, weights that add up to each arm's effective size; 1 if all alike. */
  double[] frequencies(int subgroup) {
    double[] frequencies = new double[trial.subgroups().size(subgroup)];
    for (boolean treated : new boolean[] {false, true}) {
      int[] members = members(subgroup, treated);
      double size = effectiveSize(members);
      for (int unit : members) {
        frequencies[unit - trial.subgroups().start(subgroup)] = size * shares[unit];
      }
    }
    return frequencies;
  }

  /** The number of equally weighted units that would be as precise. */
  double effectiveSize(int[] members) {
    double squares = 0;
    for (int unit : members) {
      squares += shares[unit] * shares[unit];
    }
    return 1 / squares;
  }
}
