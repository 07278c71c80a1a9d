package adasplit.settings;

import adasplit.guard.Require;

/** A regression method and its settings. */
public sealed interface Learner {
  /** Least squares; as a model of the outcome, with a ridge penalty. */
  record Linear() implements Learner {}

  /** Ridge logistic regression, for an outcome of zeros and ones. */
  record Logistic() implements Learner {}

  /**
   * Gradient-boosted trees, cross-fitted.
   *
   * @param trees the most trees to grow
   * @param minLeaf the fewest units in a leaf
   * @param patience stop after this many trees without a better held-out loss
   */
  record Boost(int trees, int depth, double rate, int minLeaf, int folds, int patience, Loss loss)
      implements Learner {
    public Boost {
      Require.between(trees, 1, 10_000, "trees");
      Require.between(depth, 1, 10, "depth");
      Require.between(rate, Double.MIN_NORMAL, 1, "rate");
      Require.between(minLeaf, 1, Integer.MAX_VALUE, "min_leaf");
      Require.between(folds, 2, 20, "folds");
      Require.between(patience, 1, 10_000, "patience");
    }
  }

  /** What boosting minimises. AUTO is logistic for an outcome of zeros and ones, else squared. */
  enum Loss {
    AUTO,
    SQUARED,
    LOGISTIC
  }
}
