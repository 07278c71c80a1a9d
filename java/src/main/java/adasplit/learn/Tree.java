package adasplit.learn;

import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * A node of a regression tree: a leaf with a value, or a split whose left side takes the bins up to
 * and including one.
 */
record Tree(int feature, int bin, @Nullable Tree left, @Nullable Tree right, double value) {
  static Tree leaf(double value) {
    return new Tree(-1, 0, null, null, value);
  }

  double predict(byte[] codes) {
    Tree node = this;
    while (node.left != null && node.right != null) {
      node = codes[node.feature] <= node.bin ? node.left : node.right;
    }
    return node.value;
  }

  /** Appends the nodes in the format of {@link EffectModel}, with leaf values scaled. */
  void write(Bins bins, double scale, DoubleStream.Builder target) {
    if (left != null && right != null) {
      target.add(feature).add(bins.cuts()[feature][bin]);
      left.write(bins, scale, target);
      right.write(bins, scale, target);
    } else {
      target.add(-1).add(scale * value);
    }
  }
}
