package adasplit.trial;

import adasplit.numeric.Dense;
import adasplit.numeric.KeySort;
import adasplit.numeric.Ranges;
import adasplit.outcome.Outcome;

/**
 * A cohort's units, sorted by subgroup and by all that they hold but their treatment. Positions are
 * those in the cohort.
 *
 * @param kinds by position, a rank that only twins share: units equal in all of that
 */
record ContentOrder(int[] order, int[] kinds) {
  static ContentOrder of(Study study, Cohort cohort, Outcome outcome, double[] scores, double[] e) {
    int[] rows = cohort.rows();
    Ranges subgroups = cohort.subgroups();
    KeySort sort =
        new KeySort(
            subgroups.refine(
                i -> study.covariateRank(rows[i]) != study.covariateRank(rows[i - 1])));
    for (double[] column : cohort.extra()) {
      sort.thenBy(i -> KeySort.key(column[rows[i]]));
    }
    double[] values = outcome.values();
    double sign = orientation(values);
    sort.thenBy(i -> KeySort.key(sign * values[i]));
    outcome.otherColumns().forEach(sort::thenBy);
    if (!study.design().fixesCounts()) {
      sort.thenBy(e);
    }
    double[] mu = cohort.mu();
    if (mu != null) {
      sort.thenBy(i -> KeySort.key(sign * mu[rows[i]]));
    }
    sort.thenBy(e).thenBy(scores);
    return new ContentOrder(sort.order(), sort.ranks());
  }

  /** The sign of the skewness, so that negating the outcome leaves the order as it is. */
  private static double orientation(double[] outcome) {
    double mean = Dense.mean(outcome, 0, outcome.length);
    double cubes = 0;
    double absoluteCubes = 0;
    for (double value : outcome) {
      double cube = (value - mean) * (value - mean) * (value - mean);
      cubes += cube;
      absoluteCubes += Math.abs(cube);
    }
    return cubes < -1e-9 * absoluteCubes ? -1 : 1;
  }
}
