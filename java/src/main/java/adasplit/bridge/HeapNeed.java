package adasplit.bridge;

import adasplit.analysis.Alternative;
import adasplit.analysis.Method;
import adasplit.numeric.Require;
import adasplit.settings.Learner;
import adasplit.trial.Columns;

/** An estimate of a job's peak heap, so that one too large is refused before any data is sent. */
final class HeapNeed {
  private static final double BASE_BYTES = 24e6;
  private static final double VECTORS_PER_ROW = 24;
  private static final double VECTORS_PER_EXTRA_DIRECTION = 6;
  private static final double VECTORS_FOR_NEIGHBOURS = 24;
  private static final double VECTORS_PER_BOOSTED_FOLD = 5;
  private static final double SQUARE_MATRICES = 12;
  private static final double SQUARE_MATRICES_PER_BORROWER = 11;

  private HeapNeed() {}

  static double bytes(Settings settings) {
    double rows = settings.whole("rows");
    double columns = settings.whole("columns");
    Require.between(rows, 1, Columns.MAX_ROWS, "The number of rows");
    Require.between(columns, 0, Columns.MAX_COVARIATES, "The number of covariates");
    // The covariates and one working copy of them are alive at any time.
    double perRow = 2 * columns + VECTORS_PER_ROW;
    double matrices = SQUARE_MATRICES;
    if (settings.control().bar().reweight()) {
      perRow += columns + VECTORS_FOR_NEIGHBOURS;
    }
    perRow +=
        Math.max(
            boosting(settings.learner("mu"), columns), boosting(settings.learner("tau"), columns));
    if (settings.has("alternative")
        && settings.choice("alternative", Alternative.class) == Alternative.TWO_SIDED) {
      perRow += VECTORS_PER_EXTRA_DIRECTION;
    }
    if (settings.has("method") && settings.choice("method", Method.class) == Method.BORROW) {
      int subgroups = settings.whole("subgroups");
      Require.between(subgroups, 1, Columns.MAX_SUBGROUPS, "The number of subgroups");
      perRow += columns;
      matrices += SQUARE_MATRICES_PER_BORROWER * subgroups;
    }
    return BASE_BYTES + Double.BYTES * (rows * perRow + matrices * (columns + 1) * (columns + 1));
  }

  private static double boosting(Learner learner, double columns) {
    return learner instanceof Learner.Boost boost
        ? VECTORS_PER_BOOSTED_FOLD * (boost.folds() + 1) + columns / 8
        : 0;
  }
}
