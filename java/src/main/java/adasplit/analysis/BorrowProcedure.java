package adasplit.analysis;

import adasplit.borrow.BorrowedWeights;
import adasplit.draw.RandomizationTests;
import adasplit.draw.Statistic;
import adasplit.draw.SubgroupDraws;
import adasplit.multiplicity.AdjustedP;
import adasplit.numeric.Basis;
import adasplit.numeric.Ranges;
import adasplit.numeric.Work;
import adasplit.result.TestResult;
import adasplit.trial.BlindedTrial;
import adasplit.trial.OrderedTrial;
import adasplit.trial.Units;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/**
 * The borrowing test. Within a set of subgroups, each member is weighted from those outside the set
 * and the members before it, so its p-value is valid given theirs.
 */
final class BorrowProcedure {
  /** Closed testing needs 2^K - 1 tests. */
  static final int MAX_CLOSED_SUBGROUPS = 10;

  /** Bounds the weights held at once, in units. */
  private static final int UNITS_PER_BATCH = 1 << 20;

  /**
   * How far the mirrored sum must lead, in standard deviations, when the subgroups learned from
   * surely share their slopes. It guards against slopes that run the other way in this subgroup.
   */
  private static final double HANDICAP = 1.25;

  private final OrderedTrial trial;
  private final Ranges subgroups;
  private final double[] residuals;
  private final BorrowedWeights borrowed;
  private final RandomizationTests tests;
  private final Work work;
  private final Map<Side.Detail, double[]> details;

  BorrowProcedure(OrderedTrial trial, double[] residuals, RandomizationTests tests, Work work) {
    this.trial = trial;
    this.residuals = residuals;
    this.tests = tests;
    this.work = work;
    Units units = trial.units();
    int n = units.count();
    subgroups = units.layout().subgroups();
    work.report("borrowing", 0);
    borrowed = new BorrowedWeights(trial.blind(), residuals, new Basis(units.x(), n, work), work);
    details =
        Map.of(
            Side.Detail.TAU,
            new double[n],
            Side.Detail.WEIGHT,
            new double[n],
            Side.Detail.MIRROR_WEIGHT,
            new double[n]);
  }

  Side run(Multiplicity multiplicity) {
    int count = subgroups.count();
    boolean closed = multiplicity.isClosedTesting();
    double total = closed ? (1 << count) - 1 : count;
    List<TestResult> raw = new ArrayList<>();
    double[][] p = new double[count][];
    BlindedTrial nothingRevealed = trial.blind();
    int finished = 0;
    for (int k = 0; k < count; k++) {
      int sets = closed ? 1 << (count - 1 - k) : 1;
      int before = finished;
      List<TestResult> results =
          testSets(
              new SubgroupDraws(trial, nothingRevealed, k),
              k,
              sets,
              done -> work.report("testing", (before + done) / total));
      raw.add(results.get(0));
      p[k] = results.stream().mapToDouble(TestResult::pValue).toArray();
      finished += sets;
    }
    int[] tested = IntStream.range(0, count).map(subgroups::size).toArray();
    return new Side(
        raw,
        tested,
        details,
        List.of(),
        closed ? AdjustedP.closedInSequence(p, multiplicity.combination()) : null);
  }

  /** Tests a subgroup once for each choice of later members, on the same draws. */
  private List<TestResult> testSets(
      SubgroupDraws draws, int subgroup, int sets, DoubleConsumer progress) {
    List<TestResult> results = new ArrayList<>();
    int batch = Math.max(1, UNITS_PER_BATCH / subgroups.size(subgroup));
    while (results.size() < sets) {
      int first = results.size();
      List<Statistic> statistics =
          work.map(Math.min(batch, sets - first), i -> statistic(subgroup, first + i));
      List<RandomizationTests.Request> request =
          List.of(new RandomizationTests.Request(draws, statistics));
      results.addAll(tests.run(request, done -> progress.accept(first + done * statistics.size())));
    }
    return results;
  }

  private Statistic statistic(int subgroup, int laterMembers) {
    BorrowedWeights.Weights weights = borrowed.of(subgroup, laterMembers);
    if (laterMembers == 0) {
      Map.of(
              Side.Detail.TAU,
              weights.effect(),
              Side.Detail.WEIGHT,
              weights.weight(),
              Side.Detail.MIRROR_WEIGHT,
              weights.mirrored())
          .forEach(
              (detail, values) ->
                  System.arraycopy(
                      values, 0, details.get(detail), subgroups.start(subgroup), values.length));
    }
    return new Statistic(
        weighted(subgroup, weights.weight()),
        weighted(subgroup, weights.mirrored()),
        HANDICAP * weights.agreement());
  }

  private double[] weighted(int subgroup, double[] gains) {
    int first = subgroups.start(subgroup);
    double[] weights = new double[gains.length];
    Arrays.setAll(
        weights, i -> residuals[first + i] * gains[i] * trial.units().precision(first + i));
    return weights;
  }
}
