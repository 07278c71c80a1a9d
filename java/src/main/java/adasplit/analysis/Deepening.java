package adasplit.analysis;

import adasplit.draw.RandomizationTests;
import adasplit.draw.Tally;
import java.util.List;

/**
 * Fisher's combination can need a p-value far below the level at which automatic draws stop. This
 * goes on drawing while a star depends on it. The stars are then all those of the deep readings,
 * which are valid wherever they stop.
 *
 * @param adjusted the first adjusted p-values, but for those whose star has changed
 * @param undecided whether a star still depends on a p-value that no draws can reach
 */
record Deepening(double[] adjusted, boolean undecided) {
  /** An adjusted p-value that changes is found to within this factor, unless it is tiny. */
  private static final double PRECISION = 1.25;

  private static final double TINY_SHARE_OF_ALPHA = 0.02;

  static Deepening of(Adjustment adjustment, double[] first, List<Tally> family, Context context) {
    RandomizationTests tests = context.tests();
    double alpha = context.options().alpha();
    while (true) {
      double[] upper = adjustment.applyToDraws(tally -> tests.readDeeply(tally).pValue());
      double[] lower = adjustment.applyToDraws(tally -> tests.readDeeply(tally).lower());
      double[] adjusted = first.clone();
      boolean undecided = false;
      boolean rough = false;
      for (int row = 0; row < first.length; row++) {
        undecided |= lower[row] <= alpha && upper[row] > alpha;
        if ((first[row] <= alpha) != (upper[row] <= alpha)) {
          adjusted[row] = upper[row];
          rough |= upper[row] > Math.max(PRECISION * lower[row], TINY_SHARE_OF_ALPHA * alpha);
        }
      }
      List<Tally> open = family.stream().filter(one -> !tests.readDeeply(one).settled()).toList();
      if (open.isEmpty() || !(undecided || rough)) {
        return new Deepening(adjusted, undecided);
      }
      context.work().report("settling the smallest p-values", 0);
      tests.advanceDeeply(open);
    }
  }
}
