package adasplit.method;

import adasplit.draw.Reading;
import adasplit.draw.Schedule;
import adasplit.draw.Tally;
import adasplit.multiplicity.LazyClosure;
import adasplit.multiplicity.UnionClosure.Pair;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** One direction's tests of rows and unions, which get their draws stage by stage. */
public final class LazyUnions implements LazyClosure.Tests {
  /** Below this an adjusted p-value may be only an upper bound. */
  private static final double NEGLIGIBLE = 0.001;

  private final UnionTests unions;
  private final Testing testing;
  private final int direction;
  private final List<Tally> rows;

  /** By row, whether tilted draws find the small p-values that Bonferroni's inequality needs. */
  private final List<Boolean> tilted;

  private final Schedule forRows;
  private final Schedule forUnions;
  private final LazyClosure.Range range;
  private final Map<Pair, Tally> tallies = new HashMap<>();

  /** The factor is what the directions and the treated arms multiply an adjusted p-value by. */
  public LazyUnions(
      UnionTests unions,
      Testing testing,
      int direction,
      List<Tally> rows,
      double alpha,
      int factor) {
    this.unions = unions;
    this.testing = testing;
    this.direction = direction;
    this.rows = rows;
    tilted = rows.stream().map(Tally::suitsTilt).toList();
    forRows = Schedule.of(alpha, factor * LazyClosure.rowFactor(unions.largestSet()));
    forUnions = Schedule.of(alpha, factor * LazyClosure.unionFactor());
    range = new LazyClosure.Range(Math.min(NEGLIGIBLE, alpha / 10) / factor, 1.0 / factor);
  }

  public double[] adjust() {
    double[] own = rows.stream().mapToDouble(row -> row.result().pValue()).toArray();
    return new LazyClosure(unions.closure(), this, range).adjust(own, unions.rowsKnowMore());
  }

  @Override
  public Reading row(int row) {
    return tilted.get(row) ? rows.get(row).readWithTilt(forRows) : rows.get(row).read(forRows);
  }

  @Override
  public Reading union(Pair pair) {
    Tally tally = tallies.get(pair);
    return tally == null ? Reading.UNKNOWN : tally.read(forUnions);
  }

  @Override
  public double guess(Pair pair) {
    return testing.signs().get(direction) * unions.guess(pair);
  }

  @Override
  public void advanceRows(List<Integer> wanted) {
    testing
        .tests()
        .advance(wanted.stream().filter(row -> !tilted.get(row)).map(rows::get).toList());
    wanted.stream()
        .filter(tilted::get)
        .forEach(row -> testing.tests().advanceWithTilt(rows.get(row), forRows));
  }

  /** A test that is new may be settled by its bound, so it is first only prepared. */
  @Override
  public void advanceUnions(List<Pair> pairs) {
    double possible = rows.size() * (rows.size() - 1) / 2.0 + 1;
    testing.work().report("testing unions", tallies.size() / possible);
    List<Pair> unready =
        pairs.stream()
            .filter(pair -> !tallies.containsKey(pair) || !tally(pair).canDraw())
            .toList();
    if (unready.isEmpty()) {
      testing.tests().advance(pairs.stream().map(this::tally).toList());
    }
    List<Tally> fresh =
        testing.work().map(unready.size(), i -> unions.prepare(unready.get(i), direction));
    for (int i = 0; i < fresh.size(); i++) {
      tallies.merge(unready.get(i), fresh.get(i), Tally::resumedFrom);
    }
  }

  @Override
  public void release(List<Pair> pairs) {
    pairs.stream().map(tallies::get).filter(Objects::nonNull).forEach(Tally::release);
  }

  private Tally tally(Pair pair) {
    return Objects.requireNonNull(tallies.get(pair));
  }
}
