package adasplit.multiplicity;

import adasplit.numeric.Dense;
import adasplit.numeric.KeySort;
import adasplit.work.Work;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Adjustments of p-values for the number of subgroups. */
public final class AdjustedP {
  private AdjustedP() {}

  /**
   * Closed testing without the 2^K sets: among the sets of one size that hold a subgroup, the
   * hardest to reject is the one with the largest other p-values.
   */
  public static double[] closed(double[] p, Combination combination, Work work) {
    int[] order = KeySort.ascending(Dense.scaled(-1, p));
    double[] descending = Dense.gather(p, order);
    DoubleUnaryOperator[] joined = new DoubleUnaryOperator[p.length];
    double[] bound = new double[p.length];
    for (int others = 0; others < p.length; others++) {
      work.checkCancelled();
      joined[others] = combination.withLargest(descending, others);
      bound[others] = joined[others].applyAsDouble(descending[others]);
    }
    double[] adjusted = new double[p.length];
    double amongLargest = 0;
    for (int rank = p.length - 1; rank >= 0; rank--) {
      amongLargest = Math.max(amongLargest, bound[rank]);
      adjusted[order[rank]] = amongLargest;
    }
    for (int rank = 1; rank < p.length; rank++) {
      work.checkCancelled();
      double worst = adjusted[order[rank]];
      for (int others = rank - 1; others >= 0; others--) {
        // A smaller p-value only lowers a set's result, so the last one computed bounds it.
        if (bound[others] > worst) {
          bound[others] = joined[others].applyAsDouble(descending[rank]);
          worst = Math.max(worst, bound[others]);
        }
      }
      adjusted[order[rank]] = worst;
    }
    return adjusted;
  }

  /**
   * Closed testing where a subgroup's p-value depends on the set.
   *
   * @param p by subgroup, then by the set's later members: bit i is the one i + 1 places later
   */
  public static double[] closedInSequence(double[][] p, Combination combination) {
    double[] adjusted = new double[p.length];
    for (int set = 1; set < 1 << p.length; set++) {
      int mask = set;
      int[] members = IntStream.range(0, p.length).filter(k -> (mask >> k & 1) == 1).toArray();
      double combined =
          combination.of(IntStream.of(members).mapToDouble(k -> p[k][mask >> (k + 1)]).toArray());
      for (int k : members) {
        adjusted[k] = Math.max(adjusted[k], combined);
      }
    }
    return adjusted;
  }

  public static double[] holm(double[] p) {
    int[] order = KeySort.ascending(p);
    double[] adjusted = new double[p.length];
    double running = 0;
    for (int rank = 0; rank < p.length; rank++) {
      running = Math.max(running, (p.length - rank) * p[order[rank]]);
      adjusted[order[rank]] = Math.min(1, running);
    }
    return adjusted;
  }

  public static double[] benjaminiHochberg(double[] p) {
    int[] order = KeySort.ascending(p);
    double[] adjusted = new double[p.length];
    double running = 1;
    for (int rank = p.length - 1; rank >= 0; rank--) {
      running = Math.min(running, (double) p.length / (rank + 1) * p[order[rank]]);
      adjusted[order[rank]] = running;
    }
    return adjusted;
  }
}
