package adasplit.result;

import adasplit.guard.Require;
import adasplit.numeric.Dense;
import java.util.Arrays;

/**
 * A fitted function of the covariates as plain numbers: a linear part plus a sum of trees. R users
 * store these arrays, so the format is fixed.
 *
 * @param coefficients the intercept, then the slopes if there are any
 * @param nodes trees in preorder, two numbers a node: a feature and the largest value that goes
 *     left, or -1 and the value of a leaf
 */
public record EffectModel(double[] coefficients, double[] nodes) {
  private static final String DAMAGED = "The stored model is damaged.";

  /** The function's values on some rows, whose covariates are given by column. */
  public double[] predict(double[][] x, int rows) {
    return predict(x, rows, () -> {});
  }

  /** The same, with a checkpoint before each tree, which may throw to stop the work. */
  public double[] predict(double[][] x, int rows, Runnable checkpoint) {
    Require.that(coefficients.length == 1 || coefficients.length == x.length + 1, DAMAGED);
    double[] predictions = new double[rows];
    Arrays.fill(predictions, coefficients[0]);
    for (int c = 1; c < coefficients.length; c++) {
      Dense.addScaled(predictions, coefficients[c], x[c - 1]);
    }
    int[] ends = subtreeEnds(x.length);
    for (int root = 0; root < ends.length; root = ends[root]) {
      checkpoint.run();
      for (int row = 0; row < rows; row++) {
        int node = root;
        while (nodes[2 * node] >= 0) {
          node = x[(int) nodes[2 * node]][row] <= nodes[2 * node + 1] ? node + 1 : ends[node + 1];
        }
        predictions[row] += nodes[2 * node + 1];
      }
    }
    return predictions;
  }

  /** For each node, the first node past its subtree. */
  private int[] subtreeEnds(int features) {
    int[] ends = new int[nodes.length / 2];
    for (int node = ends.length - 1; node >= 0; node--) {
      if (nodes[2 * node] >= 0) {
        Require.that(
            nodes[2 * node] < features && node + 1 < ends.length && ends[node + 1] < ends.length,
            DAMAGED);
        ends[node] = ends[ends[node + 1]];
      } else {
        ends[node] = node + 1;
      }
    }
    return ends;
  }
}
