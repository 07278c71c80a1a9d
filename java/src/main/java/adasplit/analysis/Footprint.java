package adasplit.analysis;

import adasplit.draw.RandomizationTests;
import adasplit.guard.Require;
import adasplit.method.Borrowing;
import adasplit.multiplicity.UnionClosure;
import adasplit.settings.BarSettings;
import adasplit.settings.Learner;
import adasplit.trial.Study;
import java.util.List;

/**
 * The size of a trial, from which its peak heap is estimated before any data is sent.
 *
 * @param subgroups in its largest term
 * @param arrivals of a replayed design, and otherwise 0
 * @param clustered whether it has clusters, which may span subgroups
 */
@Internal
public record Footprint(
    int rows, int columns, int terms, int subgroups, int arrivals, boolean clustered) {
  private static final double BASE_BYTES = 24e6;
  private static final double VECTORS_PER_ROW = 24;
  private static final double VECTORS_PER_EXTRA_DIRECTION = 6;
  private static final double VECTORS_FOR_NEIGHBOURS = 24;
  private static final double VECTORS_PER_BOOSTED_FOLD = 5;
  private static final double VECTORS_PER_TERM = 14;
  private static final double VECTORS_PER_INVERTED_DRAW = 60;
  private static final double SQUARE_MATRICES = 12;
  private static final double SQUARE_MATRICES_PER_BORROWER = 11;

  public Footprint {
    Require.between(rows, 1, Study.MAX_ROWS, "The number of rows");
    Require.between(columns, 0, Study.MAX_COVARIATES, "The number of covariates");
    Require.between(terms, 1, Study.MAX_SUBGROUPS, "The number of terms");
    Require.between(subgroups, 1, Study.MAX_SUBGROUPS, "The number of subgroups");
  }

  /** All comparisons are held at once, and analysed one by one. */
  public static double bytes(List<Footprint> comparisons, Options options) {
    double held = 0;
    double working = 0;
    for (Footprint one : comparisons) {
      held += one.rows * (one.columns + VECTORS_PER_TERM * (one.terms - 1));
      working =
          Math.max(
              working,
              one.forTests(options)
                  + Math.min(one.terms, Analysis.TERMS_AT_ONCE) * one.forTerm(options));
    }
    return BASE_BYTES + Double.BYTES * (held + working);
  }

  /** Each term in progress has its covariates in order, and one working copy of them. */
  private double forTerm(Options options) {
    double perRow = 2.0 * columns + VECTORS_PER_ROW;
    double matrices = SQUARE_MATRICES;
    BarSettings bar = options.control().bar();
    perRow += bar.reweight() ? columns + VECTORS_FOR_NEIGHBOURS : 0;
    perRow += Math.max(boosting(options.mu(), columns), boosting(bar.learner(), columns));
    perRow += options.alternative() == Alternative.TWO_SIDED ? VECTORS_PER_EXTRA_DIRECTION : 0;
    if (options.method().borrows()) {
      // The scan also holds the covariates' ranks, and borrowed weights for each set of subgroups.
      double sets = subgroups > Borrowing.MAX_CLOSED_SUBGROUPS ? 1 : 1 << (subgroups - 1);
      perRow += options.method() == Method.SCAN ? 2.0 * columns + 3 * sets / subgroups : columns;
      matrices += SQUARE_MATRICES_PER_BORROWER * subgroups;
    }
    return rows * perRow + matrices * (columns + 1) * (columns + 1);
  }

  /** The doubles that outlast any one term's analysis. */
  private double forTests(Options options) {
    // Each test of a replay has a weight for every arrival, and a studentized one has two.
    double kept = 2.0 * arrivals * terms * subgroups;
    double draws =
        options.drawsAutomatically()
            ? RandomizationTests.mostRepeated((1 - options.confidence()) / 2)
            : options.draws();
    kept += options.interval() == Interval.RANDOMIZATION ? VECTORS_PER_INVERTED_DRAW * draws : 0;
    if (Plan.mayTestUnions(options, terms > 1 || arrivals > 0 || clustered)) {
      // Their fit has a column for each subgroup: as made, in order, and as a working copy.
      kept += rows * (3.0 * Math.min(UnionClosure.MAX_ROWS, terms * subgroups) + 2 * columns);
      // The closure may ask for more draws of any row, so a scan keeps every term's covariates.
      boolean waits = options.drawsAutomatically() && options.method() == Method.SCAN;
      kept += waits ? terms * forTerm(options) : 0;
    }
    return kept;
  }

  private static double boosting(Learner learner, double columns) {
    return learner instanceof Learner.Boost boost
        ? VECTORS_PER_BOOSTED_FOLD * (boost.folds() + 1) + columns / 8
        : 0;
  }
}
