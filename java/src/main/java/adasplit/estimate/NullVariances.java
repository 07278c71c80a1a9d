package adasplit.estimate;

import adasplit.numeric.Dense;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * The variances of some subgroups' scores at an effect that they share. Each is the sum of squares
 * of its own independent terms. Where few events would make that erratic, it is drawn towards what
 * the measure's model expects.
 *
 * @param concentrations how far each rests on a few of its own terms: one over their number, if
 *     they are equal
 */
record NullVariances(List<Summands> terms, double[] values, double[] concentrations) {
  /** How many events a model's variance is worth. */
  private static final double MODEL = 1;

  /** Any other only keeps a variance above 0. */
  private static final double GUESS = 1e-3;

  /** How many units of each arm the guess of equal spreads is worth. */
  private static final double EQUAL_SPREADS = 4;

  /**
   * @param separated see {@link Level#isSeparated}. Such a subgroup lacks the rare large scores
   *     that would balance its many small ones, so its variance may not undercut the model's
   */
  static NullVariances of(
      List<UnitScores> scores, List<Influence> influences, boolean tied, IntPredicate separated) {
    List<Summands> terms = Summands.of(influences, spreads(scores, influences), tied);
    double seen = terms.stream().mapToDouble(Summands::squares).sum();
    double expected = scores.stream().mapToDouble(UnitScores::variance).sum();
    double events = 1 / terms.stream().mapToDouble(own -> own.concentration(seen)).sum();
    double[] values = new double[terms.size()];
    double[] concentrations = new double[terms.size()];
    for (int k = 0; k < values.length; k++) {
      double share = scores.get(k).variance() / expected;
      double own = share * events / (share * events + (scores.get(k).modelled() ? MODEL : GUESS));
      double squares = terms.get(k).squares();
      values[k] = own * squares + (1 - own) * share * seen;
      concentrations[k] = squares > 0 ? own * own * terms.get(k).concentration(squares) : 0;
      if (separated.test(k) && values[k] < scores.get(k).variance()) {
        values[k] = scores.get(k).variance();
        concentrations[k] = 0;
      }
    }
    return new NullVariances(terms, values, concentrations);
  }

  /** The relative variances of a control and a treated cluster, pooled over the subgroups. */
  private static double[] spreads(List<UnitScores> scores, List<Influence> influences) {
    double[] squares = new double[2];
    double[] freedom = new double[2];
    for (int k = 0; k < influences.size(); k++) {
      double information = scores.get(k).totalInformation();
      for (Cell cell : influences.get(k).cells()) {
        for (int arm = 0; arm < 2 && !cell.isSmall(); arm++) {
          double[] terms = Dense.scaled(1 / information, cell.centred(arm));
          squares[arm] += Dense.dot(terms, terms) / cell.arm(arm).load() * terms.length;
          freedom[arm] += terms.length - 1;
        }
      }
    }
    double pooled = Dense.sum(squares) / Dense.sum(freedom);
    double[] spreads = {1, 1};
    for (int arm = 0; arm < 2 && pooled > 0; arm++) {
      spreads[arm] = (squares[arm] / pooled + EQUAL_SPREADS) / (freedom[arm] + EQUAL_SPREADS);
    }
    return spreads;
  }
}
