package adasplit.learn;

import adasplit.settings.Learner;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Grows trees on one training set from histograms of gradients. Not thread-safe. */
final class TreeGrower {
  /** Each bin of a histogram holds a gradient, a curvature and a count. */
  private static final int SLOT = 3;

  private static final double LEAF_PENALTY = 1;

  /** Of two splits that tie but for rounding, the first wins in any units of measure. */
  private static final double CLEARLY_BETTER = 1 + 1e-9;

  private final Bins bins;
  private final Learner.Boost settings;
  private final int[] training;
  private final int[] members;
  private final int[] spare;
  private final double[][] histograms;
  private final double[] gradients;
  private final double[] curvatures;
  private final double[] scores;

  private record NodeSums(double gradient, double curvature, int count) {
    double gain() {
      return gradient * gradient / (curvature + LEAF_PENALTY);
    }

    NodeSums minus(NodeSums part) {
      return new NodeSums(gradient - part.gradient, curvature - part.curvature, count - part.count);
    }
  }

  private record Branching(int feature, int bin, NodeSums left) {}

  /** The three arrays are by unit: the caller updates the first two, and each tree the scores. */
  TreeGrower(
      Bins bins,
      Learner.Boost settings,
      int[] training,
      double[] gradients,
      double[] curvatures,
      double[] scores) {
    this.bins = bins;
    this.settings = settings;
    this.training = training;
    this.gradients = gradients;
    this.curvatures = curvatures;
    this.scores = scores;
    members = new int[training.length];
    spare = new int[training.length];
    histograms = new double[settings.depth() + 1][bins.features() * Bins.COUNT * SLOT];
  }

  Tree grow() {
    System.arraycopy(training, 0, members, 0, training.length);
    double gradient = 0;
    double curvature = 0;
    for (int unit : training) {
      gradient += gradients[unit];
      curvature += curvatures[unit];
    }
    tabulate(0, members.length, histograms[0]);
    return grow(0, new NodeSums(gradient, curvature, members.length), 0, histograms[0]);
  }

  private Tree grow(int from, NodeSums sums, int depth, double[] histogram) {
    int to = from + sums.count();
    Branching split = depth < settings.depth() ? bestSplit(sums, histogram) : null;
    if (split == null) {
      double value = -settings.rate() * sums.gradient() / (sums.curvature() + LEAF_PENALTY);
      for (int i = from; i < to; i++) {
        scores[members[i]] += value;
      }
      return Tree.leaf(value);
    }
    partition(from, to, split);
    int middle = from + split.left().count();
    boolean leftIsSmaller = middle - from <= to - middle;
    // Only the smaller side is tabulated; the other is what it leaves of the parent.
    double[] smaller = histograms[depth + 1];
    if (depth + 1 < settings.depth()) {
      tabulate(leftIsSmaller ? from : middle, leftIsSmaller ? middle : to, smaller);
      for (int i = 0; i < histogram.length; i++) {
        histogram[i] -= smaller[i];
      }
    }
    Tree left = grow(from, split.left(), depth + 1, leftIsSmaller ? smaller : histogram);
    Tree right =
        grow(middle, sums.minus(split.left()), depth + 1, leftIsSmaller ? histogram : smaller);
    return new Tree(split.feature(), split.bin(), left, right, 0);
  }

  private void tabulate(int from, int to, double[] histogram) {
    Arrays.fill(histogram, 0);
    for (int i = from; i < to; i++) {
      int unit = members[i];
      byte[] codes = bins.codes()[unit];
      double gradient = gradients[unit];
      double curvature = curvatures[unit];
      for (int feature = 0; feature < codes.length; feature++) {
        int slot = (feature * Bins.COUNT + codes[feature]) * SLOT;
        histogram[slot] += gradient;
        histogram[slot + 1] += curvature;
        histogram[slot + 2]++;
      }
    }
  }

  private @Nullable Branching bestSplit(NodeSums total, double[] histogram) {
    Branching best = null;
    double bestGain = total.gain() + 1e-9;
    for (int feature = 0; feature < bins.features(); feature++) {
      double gradient = 0;
      double curvature = 0;
      int count = 0;
      for (int bin = 0; bin < bins.cuts()[feature].length; bin++) {
        int slot = (feature * Bins.COUNT + bin) * SLOT;
        gradient += histogram[slot];
        curvature += histogram[slot + 1];
        count += (int) histogram[slot + 2];
        if (Math.min(count, total.count() - count) >= settings.minLeaf()) {
          double rest = total.gradient() - gradient;
          double gain =
              gradient * gradient / (curvature + LEAF_PENALTY)
                  + rest * rest / (total.curvature() - curvature + LEAF_PENALTY);
          if (gain > bestGain * CLEARLY_BETTER) {
            bestGain = gain;
            best = new Branching(feature, bin, new NodeSums(gradient, curvature, count));
          }
        }
      }
    }
    return best;
  }

  private void partition(int from, int to, Branching split) {
    int left = from;
    int right = 0;
    for (int i = from; i < to; i++) {
      int unit = members[i];
      int goesRight = (split.bin() - bins.codes()[unit][split.feature()]) >>> 31;
      members[left] = unit;
      spare[right] = unit;
      left += 1 - goesRight;
      right += goesRight;
    }
    System.arraycopy(spare, 0, members, left, right);
  }
}
