package adasplit.learn;

import adasplit.numeric.Dense;
import adasplit.numeric.Logit;
import adasplit.numeric.Ranges;
import adasplit.result.EffectModel;
import adasplit.settings.Learner;
import adasplit.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Cross-fitted gradient boosting. The folds grow side by side and stop at the one size that has the
 * least held-out loss over all of them.
 */
final class Booster {
  private static final int TREES_PER_ROUND = 10;

  private final Bins bins;
  private final int[] foldOf;
  private final Learner.Boost settings;
  private final Work work;

  /**
   * A finished fit.
   *
   * @param heldOut each unit's prediction by the trees that did not see its cluster
   * @param average the mean of the folds' models, on the scale of the scores
   */
  record CrossFit(double[] heldOut, Supplier<EffectModel> average) {}

  Booster(double[][] x, Ranges clusters, Learner.Boost settings, Work work) {
    this.settings = settings;
    this.work = work;
    foldOf = new int[clusters.end(clusters.count() - 1)];
    Arrays.setAll(foldOf, unit -> clusters.at(unit) % settings.folds());
    bins = Bins.of(x, foldOf.length, work);
  }

  /** Units of weight 0 are predicted but not learned from. */
  CrossFit fit(double[] target, double[] weights, boolean logistic, DoubleConsumer progress) {
    int[] used = IntStream.range(0, target.length).filter(i -> weights[i] > 0).toArray();
    double totalWeight = Math.max(Double.MIN_NORMAL, Arrays.stream(weights).sum());
    double mean = Dense.dot(target, weights) / totalWeight;
    double deviation =
        Math.sqrt(
            Arrays.stream(used)
                    .mapToDouble(i -> weights[i] * (target[i] - mean) * (target[i] - mean))
                    .sum()
                / totalWeight);
    double centre = logistic ? 0 : mean;
    double scale = logistic || deviation == 0 ? 1 : deviation;
    double[] standardised = Arrays.stream(target).map(value -> (value - centre) / scale).toArray();
    double[] relativeWeights = Dense.scaled(used.length / totalWeight, weights);
    List<Fold> folds =
        IntStream.range(0, settings.folds())
            .mapToObj(fold -> new Fold(fold, used, standardised, relativeWeights, logistic))
            .toList();
    int size = growTogether(folds, progress);
    double[] heldOut = new double[target.length];
    work.forEach(folds.size(), fold -> folds.get(fold).predictHeldOut(size, heldOut));
    Arrays.setAll(heldOut, i -> logistic ? Logit.inverse(heldOut[i]) : centre + scale * heldOut[i]);
    List<List<Tree>> forests = folds.stream().map(fold -> fold.trees.subList(0, size + 1)).toList();
    return new CrossFit(heldOut, () -> average(forests, centre, scale));
  }

  private EffectModel average(List<List<Tree>> forests, double centre, double scale) {
    DoubleStream.Builder nodes = DoubleStream.builder();
    forests.forEach(
        trees -> trees.forEach(tree -> tree.write(bins, scale / forests.size(), nodes)));
    return new EffectModel(new double[] {centre}, nodes.build().toArray());
  }

  /** Returns the best number of trees. */
  private int growTogether(List<Fold> folds, DoubleConsumer progress) {
    int best = 0;
    double bestLoss = Double.POSITIVE_INFINITY;
    for (int size = 0; size <= settings.trees() && size <= best + settings.patience(); size++) {
      if (size == folds.get(0).trees.size()) {
        progress.accept((double) size / settings.trees());
        int count = Math.min(TREES_PER_ROUND, settings.trees() - size + 1);
        work.forEach(folds.size(), fold -> folds.get(fold).grow(count));
      }
      double loss = 0;
      for (Fold fold : folds) {
        loss += fold.losses[size];
      }
      if (loss < bestLoss * (1 - 1e-9)) {
        bestLoss = loss;
        best = size;
      }
    }
    return best;
  }

  /** The model that leaves one fold out. Its tree 0 is the constant that it starts from. */
  private final class Fold {
    private final List<Tree> trees = new ArrayList<>();
    private final double[] losses = new double[settings.trees() + 1];
    private final double[] scores = new double[foldOf.length];
    private final double[] gradients = new double[foldOf.length];
    private final double[] curvatures = new double[foldOf.length];
    private final int fold;
    private final int[] training;
    private final int[] validation;
    private final double[] target;
    private final double[] weights;
    private final boolean logistic;
    private final TreeGrower grower;

    Fold(int fold, int[] used, double[] target, double[] weights, boolean logistic) {
      this.fold = fold;
      this.target = target;
      this.weights = weights;
      this.logistic = logistic;
      training = Arrays.stream(used).filter(i -> foldOf[i] != fold).toArray();
      validation = Arrays.stream(used).filter(i -> foldOf[i] == fold).toArray();
      grower = new TreeGrower(bins, settings, training, gradients, curvatures, scores);
      double weight = Arrays.stream(training).mapToDouble(i -> weights[i]).sum();
      double sum = Arrays.stream(training).mapToDouble(i -> weights[i] * target[i]).sum();
      double start =
          logistic
              ? Logit.of((sum + 0.5) / (weight + 1))
              : sum / Math.max(weight, Double.MIN_NORMAL);
      Arrays.stream(training).forEach(i -> scores[i] = start);
      add(Tree.leaf(start));
    }

    void grow(int count) {
      for (int t = 0; t < count; t++) {
        work.checkCancelled();
        for (int i : training) {
          double fitted = logistic ? Logit.inverse(scores[i]) : scores[i];
          gradients[i] = weights[i] * (fitted - target[i]);
          curvatures[i] = weights[i] * (logistic ? fitted * (1 - fitted) : 1);
        }
        add(grower.grow());
      }
    }

    private void add(Tree tree) {
      double loss = 0;
      for (int i : validation) {
        scores[i] += tree.predict(bins.codes()[i]);
        double error = scores[i] - target[i];
        loss +=
            weights[i]
                * (logistic
                    ? Math.log1p(Math.exp(scores[i])) - target[i] * scores[i]
                    : error * error);
      }
      losses[trees.size()] = loss;
      trees.add(tree);
    }

    void predictHeldOut(int size, double[] heldOut) {
      int[] members = IntStream.range(0, foldOf.length).filter(i -> foldOf[i] == fold).toArray();
      double[] sums = new double[members.length];
      for (Tree tree : trees.subList(0, size + 1)) {
        work.checkCancelled();
        for (int m = 0; m < members.length; m++) {
          sums[m] += tree.predict(bins.codes()[members[m]]);
        }
      }
      for (int m = 0; m < members.length; m++) {
        heldOut[members[m]] = sums[m];
      }
    }
  }
}
