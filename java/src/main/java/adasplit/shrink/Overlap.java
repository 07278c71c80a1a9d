package adasplit.shrink;

import adasplit.work.Work;
import java.util.List;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * The information that each two subgroups share, over the levels of all terms in turn.
 *
 * @param shares the share of one subgroup's information that lies in another
 * @param correlations of their errors
 */
record Overlap(RealMatrix shares, RealMatrix correlations) {
  /**
   * Overlap counts for a little less than it is, since each term has its own risk sets and means.
   * Terms that repeat one another then need not agree exactly.
   */
  private static final double TRUSTED = 0.95;

  /** Takes the place of each term's first level, and after the last the number of levels. */
  static Overlap of(List<Departures> terms, int[] starts, Work work) {
    int size = starts[terms.size()];
    double[][] shares = new double[size][size];
    double[][] correlations = new double[size][size];
    int[] places = new int[terms.size()];
    double[] roots = new double[terms.size()];
    for (int row = 0; row < terms.get(0).codes().length; row++) {
      work.checkCancelled();
      int count = 0;
      for (int t = 0; t < terms.size(); t++) {
        if (terms.get(t).codes()[row] >= 0) {
          places[count] = starts[t] + terms.get(t).codes()[row];
          roots[count++] = Math.sqrt(Math.max(0, terms.get(t).shares()[row]));
        }
      }
      for (int i = 0; i < count; i++) {
        for (int j = 0; j < count; j++) {
          double part = i == j ? roots[i] : TRUSTED * roots[i];
          shares[places[i]][places[j]] += part * roots[i];
          correlations[places[i]][places[j]] += part * roots[j];
        }
      }
    }
    return new Overlap(
        MatrixUtils.createRealMatrix(shares), MatrixUtils.createRealMatrix(correlations));
  }
}
