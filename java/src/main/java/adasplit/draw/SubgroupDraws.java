package adasplit.draw;

import adasplit.numeric.Ranges;
import adasplit.trial.BlindedTrial;
import adasplit.trial.Layout;
import adasplit.trial.OrderedTrial;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** What the test of one subgroup re-draws: its clusters that the given view never revealed. */
public final class SubgroupDraws {
  /** Sums that differ by less than this part of the total weight are tied. */
  private static final double TIE = 1e-10;

  /** Covers the rounding that the weights had before they were centred. */
  private static final double ROUNDING = 4 * Math.ulp(1.0);

  private static final double CANCELLED = 1e-13;

  private final OrderedTrial trial;
  private final BlindedTrial view;
  private final int subgroup;
  private final int[] redrawn;
  private final int[] slots;
  private final Scheme scheme;

  /**
   * One weighted sum, ready for the kernel.
   *
   * @param observed the kernel's sum under the actual treatments
   * @param reported the same as the sum of a (z - e) over all tested units
   */
  record Sum(
      double[] weights,
      double observed,
      double reported,
      double mean,
      double deviation,
      double tolerance) {
    boolean varies() {
      return deviation > 0;
    }
  }

  public SubgroupDraws(OrderedTrial trial, BlindedTrial view, int subgroup) {
    this.trial = trial;
    this.view = view;
    this.subgroup = subgroup;
    Layout layout = trial.units().layout();
    int from = layout.subgroups().start(subgroup);
    int to = layout.subgroups().end(subgroup);
    if (layout.shuffled()) {
      IntStream.Builder clusters = IntStream.builder();
      List<ShuffleScheme.Counts> counts = new ArrayList<>();
      for (int cell = layout.cells().at(from); cell < layout.cells().at(to); cell++) {
        int[] members = hiddenClusters(layout.cells().start(cell), layout.cells().end(cell));
        int treated =
            (int)
                Arrays.stream(members)
                    .filter(c -> trial.treated()[layout.clusters().start(c)])
                    .count();
        if (treated > 0 && treated < members.length) {
          Arrays.stream(members).forEach(clusters);
          counts.add(new ShuffleScheme.Counts(members.length, treated));
        }
      }
      redrawn = clusters.build().toArray();
      scheme = new ShuffleScheme(counts);
    } else {
      redrawn = hiddenClusters(from, to);
      scheme =
          new CoinScheme(
              Arrays.stream(redrawn)
                  .mapToDouble(c -> trial.units().e()[layout.clusters().start(c)])
                  .toArray());
    }
    slots = scheme.slots();
  }

  private int[] hiddenClusters(int fromUnit, int toUnit) {
    Ranges clusters = trial.units().layout().clusters();
    return IntStream.range(clusters.at(fromUnit), clusters.at(toUnit))
        .filter(c -> !view.isRevealed(clusters.start(c)))
        .toArray();
  }

  int subgroup() {
    return subgroup;
  }

  Scheme scheme() {
    return scheme;
  }

  Sum prepare(double[] unitWeights) {
    Ranges clusters = trial.units().layout().clusters();
    int first = trial.units().layout().subgroups().start(subgroup);
    double[] weights = new double[64 * scheme.words()];
    for (int i = 0; i < redrawn.length; i++) {
      for (int unit = clusters.start(redrawn[i]); unit < clusters.end(redrawn[i]); unit++) {
        weights[slots[i]] += unitWeights[unit - first];
      }
    }
    double reported = 0;
    double rawSize = 0;
    for (int unit = first; unit < first + unitWeights.length; unit++) {
      if (!view.isRevealed(unit)) {
        reported +=
            unitWeights[unit - first] * ((trial.treated()[unit] ? 1 : 0) - trial.units().e()[unit]);
        rawSize += Math.abs(unitWeights[unit - first]);
      }
    }
    Scheme.Moments moments = scheme.centre(weights);
    double observed = 0;
    double size = 0;
    for (int i = 0; i < redrawn.length; i++) {
      observed += trial.treated()[clusters.start(redrawn[i])] ? weights[slots[i]] : 0;
      size += Math.abs(weights[slots[i]]);
    }
    if (!Double.isFinite(rawSize + moments.variance())) {
      throw new ArithmeticException("A weight of the test is not finite.");
    }
    double tolerance = TIE * size + ROUNDING * rawSize;
    // Weights that cancel within clusters or cells leave only rounding, which is no evidence.
    double deviation = size > CANCELLED * rawSize ? Math.sqrt(moments.variance()) : 0;
    return new Sum(weights, observed, reported, moments.mean(), deviation, tolerance);
  }
}
