package adasplit.bridge;

import adasplit.analysis.Alternative;
import adasplit.analysis.Analysis;
import adasplit.analysis.Interval;
import adasplit.analysis.Method;
import adasplit.analysis.Multiplicity;
import adasplit.method.Borrowing;
import adasplit.multiplicity.UnionClosure;
import adasplit.numeric.Require;
import adasplit.settings.Learner;
import adasplit.trial.Study;

/** An estimate of a job's peak heap, so that one too large is refused before any data is sent. */
final class HeapNeed {
  private static final double BASE_BYTES = 24e6;
  private static final double VECTORS_PER_ROW = 24;
  private static final double VECTORS_PER_EXTRA_DIRECTION = 6;
  private static final double VECTORS_FOR_NEIGHBOURS = 24;
  private static final double VECTORS_PER_BOOSTED_FOLD = 5;
  private static final double VECTORS_PER_TERM = 14;
  private static final double VECTORS_PER_INVERTED_DRAW = 60;
  private static final double SQUARE_MATRICES = 12;
  private static final double SQUARE_MATRICES_PER_BORROWER = 11;

  private HeapNeed() {}

  static double bytes(Settings settings) {
    double rows = settings.whole("rows");
    double columns = settings.whole("columns");
    Require.between(rows, 1, Study.MAX_ROWS, "The number of rows");
    Require.between(columns, 0, Study.MAX_COVARIATES, "The number of covariates");
    int terms = settings.has("terms") ? settings.whole("terms") : 1;
    Require.between(terms, 1, Study.MAX_SUBGROUPS, "The number of terms");
    // Each term in progress has its covariates in order, and one working copy of them.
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
    Method method =
        settings.has("method") ? settings.choice("method", Method.class) : Method.ADJUSTED;
    if (method == Method.BORROW || method == Method.SCAN) {
      int subgroups = settings.whole("subgroups");
      Require.between(subgroups, 1, Study.MAX_SUBGROUPS, "The number of subgroups");
      // The scan also holds the covariates' ranks, and borrowed weights for each set of subgroups.
      double sets = subgroups > Borrowing.MAX_CLOSED_SUBGROUPS ? 1 : 1 << (subgroups - 1);
      perRow += method == Method.SCAN ? 2 * columns + 3 * sets / subgroups : columns;
      matrices += SQUARE_MATRICES_PER_BORROWER * subgroups;
    }
    double working = rows * perRow + matrices * (columns + 1) * (columns + 1);
    double kept = keptThroughout(settings, method, terms);
    return BASE_BYTES + Double.BYTES * (kept + Math.min(terms, Analysis.TERMS_AT_ONCE) * working);
  }

  /** The doubles that outlast any one term's analysis. */
  private static double keptThroughout(Settings settings, Method method, int terms) {
    double rows = settings.whole("rows");
    double columns = settings.whole("columns");
    double kept = rows * (columns + VECTORS_PER_TERM * (terms - 1));
    if (settings.has("interval")
        && settings.choice("interval", Interval.class) == Interval.RANDOMIZATION) {
      kept += VECTORS_PER_INVERTED_DRAW * settings.whole("draws");
    }
    if (mayTestUnions(settings, method, terms)) {
      // Their fit has a column for each subgroup: as made, in order, and as a working copy.
      double indicators = Math.min(UnionClosure.MAX_ROWS, terms * settings.whole("subgroups"));
      kept += rows * (3 * indicators + 2 * columns);
    }
    if (settings.has("replay") && settings.has("subgroups")) {
      // Each test has a weight for every arrival, and a studentized one has two.
      kept +=
          2.0 * settings.section("replay").whole("arrivals") * terms * settings.whole("subgroups");
    }
    return kept;
  }

  private static boolean mayTestUnions(Settings settings, Method method, int terms) {
    if (!settings.has("subgroups")) {
      return false;
    }
    return settings.has("multiplicity")
        ? settings.choice("multiplicity", Multiplicity.class) == Multiplicity.UNION
        : terms > 1 && (method == Method.SCAN || settings.isSet("report"));
  }

  private static double boosting(Learner learner, double columns) {
    return learner instanceof Learner.Boost boost
        ? VECTORS_PER_BOOSTED_FOLD * (boost.folds() + 1) + columns / 8
        : 0;
  }
}
