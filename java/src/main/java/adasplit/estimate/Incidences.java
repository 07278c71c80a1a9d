package adasplit.estimate;

import adasplit.numeric.Dense;
import adasplit.outcome.Risks;
import adasplit.trial.OrderedTrial;

/** Pseudo-values of the risk by a horizon, made in each arm apart so that censoring may differ. */
final class Incidences {
  private Incidences() {}

  /** NaN for an arm whose risk is not known so far. */
  static double[] pseudoValues(ArmWeights weights) {
    OrderedTrial trial = weights.trial();
    double[] values = new double[weights.shares().length];
    for (int k = 0; k < trial.subgroups().count(); k++) {
      for (boolean treated : new boolean[] {false, true}) {
        int[] members = weights.members(k, treated);
        Risks.Incidence incidence =
            ((Risks) trial.outcome())
                .select(members)
                .incidence(Dense.gather(weights.shares(), members));
        for (int unit : trial.arm(k, treated)) {
          values[unit] = incidence.risk();
        }
        Dense.scatter(
            incidence.pseudoValues(), incidence.known() ? 1 : Double.NaN, members, values);
      }
    }
    return values;
  }
}
