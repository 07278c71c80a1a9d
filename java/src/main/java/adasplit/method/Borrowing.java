package adasplit.method;

import adasplit.borrow.BorrowedWeights;
import adasplit.borrow.Ledger;
import adasplit.draw.RandomizationTests;
import adasplit.draw.Redraw;
import adasplit.draw.Tally;
import adasplit.result.Detail;
import adasplit.statistic.Mirrored;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;

/**
 * The borrowing test. Within a set of subgroups, each member is weighted from those outside the set
 * and the members before it, so its p-value is valid given theirs.
 */
public final class Borrowing {
  /** Closed testing needs 2^K - 1 tests. */
  public static final int MAX_CLOSED_SUBGROUPS = 10;

  /** Bounds the weights held at once, in units. */
  private static final int UNITS_PER_BATCH = 1 << 20;

  /**
   * How far the mirrored sum must lead, in standard deviations, when the subgroups learned from
   * surely share their slopes. It guards against slopes that run the other way in this subgroup.
   */
  private static final double HANDICAP = 1.25;

  private final ScoredCohort cohort;
  private final RandomizationTests tests;
  private final BorrowedWeights borrowed;
  private final Ledger ledger;
  private final Map<Detail, double[]> details;

  private Borrowing(ScoredCohort cohort, RandomizationTests tests) {
    this.cohort = cohort;
    this.tests = tests;
    cohort.work().report("borrowing", 0);
    borrowed =
        new BorrowedWeights(cohort.units(), cohort.residuals(), cohort.basis(), cohort.work());
    ledger = borrowed.readTreatments(cohort.trial().blind());
    int n = cohort.units().count();
    details =
        Map.of(
            Detail.TAU, new double[n],
            Detail.WEIGHT, new double[n],
            Detail.MIRROR_WEIGHT, new double[n]);
  }

  /** With a test of every set of subgroups if closed, and otherwise of each by itself. */
  public static Procedure of(RandomizationTests tests, boolean closed) {
    return Procedure.eachWay(cohort -> new Borrowing(cohort, tests).run(closed));
  }

  private Side run(boolean closed) {
    int count = cohort.subgroups().count();
    double total = closed ? (1 << count) - 1 : count;
    List<List<Tally>> bySubgroup = new ArrayList<>();
    int finished = 0;
    for (int k = 0; k < count; k++) {
      int sets = closed ? 1 << (count - 1 - k) : 1;
      int before = finished;
      bySubgroup.add(
          testSets(k, sets, done -> cohort.work().report("testing", (before + done) / total)));
      finished += sets;
    }
    return new Side(bySubgroup, cohort.sizes(), details, List.of());
  }

  /** Tests a subgroup once for each choice of later members, on the same draws. */
  private List<Tally> testSets(int subgroup, int sets, DoubleConsumer progress) {
    Redraw redraw = cohort.redraw(subgroup, unit -> true);
    List<Tally> results = new ArrayList<>();
    int batch = Math.max(1, UNITS_PER_BATCH / cohort.subgroups().size(subgroup));
    while (results.size() < sets) {
      int first = results.size();
      List<Tally> tallies =
          cohort.work().map(Math.min(batch, sets - first), i -> test(redraw, subgroup, first + i));
      tests.run(tallies, done -> progress.accept(first + done * tallies.size()));
      if (sets > batch) {
        // The weights of several batches would not fit.
        tallies.forEach(Tally::release);
      }
      results.addAll(tallies);
    }
    return results;
  }

  private Tally test(Redraw redraw, int subgroup, int laterMembers) {
    BorrowedWeights.Weights weights = borrowed.of(subgroup, ledger.without(subgroup, laterMembers));
    if (laterMembers == 0) {
      keep(Detail.TAU, subgroup, weights.effect());
      keep(Detail.WEIGHT, subgroup, weights.weight());
      keep(Detail.MIRROR_WEIGHT, subgroup, weights.mirrored());
    }
    return new Tally(
        redraw,
        Mirrored.of(
            redraw.sum(cohort.weighted(subgroup, weights.weight())),
            redraw.sum(cohort.weighted(subgroup, weights.mirrored())),
            HANDICAP * weights.agreement()));
  }

  private void keep(Detail detail, int subgroup, double[] values) {
    System.arraycopy(
        values, 0, details.get(detail), cohort.subgroups().start(subgroup), values.length);
  }
}
