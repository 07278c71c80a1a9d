package adasplit.multiplicity;

import adasplit.draw.Reading;
import adasplit.multiplicity.UnionClosure.Bonferroni;
import adasplit.multiplicity.UnionClosure.Pair;
import adasplit.numeric.Dense;
import adasplit.numeric.KeySort;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * A {@link UnionClosure} that gives a test more draws only while they could change an adjusted
 * p-value. Every set is covered by a {@link Reading}, which is valid wherever its draws stop, so
 * the choices made here affect the time and the precision, never the level.
 */
public final class LazyClosure {
  /** Stands for the whole trial among the pairs. */
  public static final Pair WHOLE = new Pair(-1, -1);

  /** Tests that draw at once. It is fixed, so that the threads change no result. */
  private static final int BATCH = 8;

  private final UnionClosure closure;
  private final Tests tests;
  private final Range range;

  /** The tests of one direction. */
  public interface Tests {
    /** Of a row, as precise as Bonferroni's inequality needs. */
    Reading row(int row);

    Reading union(Pair pair);

    /** A rough z-value, which only sets the order of the tests. */
    double guess(Pair pair);

    void advanceRows(List<Integer> rows);

    void advanceUnions(List<Pair> pairs);

    /** These will have no more draws for now. */
    void release(List<Pair> pairs);
  }

  /**
   * The adjusted p-values whose size matters.
   *
   * @param ceiling from here on, one is reported as 1
   */
  public record Range(double negligible, double ceiling) {}

  /** The sets that one union tests, with its share of their level. */
  private record Sets(Pair pair, double share, Bonferroni bounds) {}

  public LazyClosure(UnionClosure closure, Tests tests, Range range) {
    this.closure = closure;
    this.tests = tests;
    this.range = range;
  }

  /** What turns a row's p-value into that of a set, at most. */
  public static double rowFactor(int rows) {
    return rows / (1 - UnionClosure.UNION_SHARE);
  }

  /** The same for a union's. */
  public static double unionFactor() {
    return 1 / UnionClosure.UNION_SHARE;
  }

  /**
   * Adjusts the rows' p-values.
   *
   * @param wholeShares whether the whole trial's test shares its level with Bonferroni's
   */
  public double[] adjust(double[] own, boolean wholeShares) {
    // The largest p-values decide, and once they are known the rest need few draws.
    List<Pair> pairs = closure.pairs();
    int[] order = KeySort.ascending(pairs.stream().mapToDouble(tests::guess).toArray());
    while (true) {
      Pass pass = new Pass(own);
      for (int index : order) {
        pass.add(pairs.get(index));
      }
      pass.settle();
      if (closure.reachesWhole()) {
        pass.addWhole(wholeShares);
      }
      List<Integer> rough = pass.roughRows();
      if (rough.isEmpty()) {
        return Arrays.stream(pass.adjusted).map(p -> p >= range.ceiling() ? 1 : p).toArray();
      }
      // A pass costs more than a stage of draws.
      for (int stage = 0; stage < 2; stage++) {
        tests.advanceRows(rough.stream().filter(row -> !tests.row(row).settled()).toList());
      }
    }
  }

  /** One visit to every set, with the rows' p-values as they stand. */
  private final class Pass {
    private final List<Reading> rows;
    private final double[] p;
    private final int[] descending;
    private final double[] adjusted;

    /** By row, the sets that give its adjusted p-value, unless its own p-value does. */
    private final Map<Integer, Sets> deciding = new HashMap<>();

    private final List<Sets> batch = new ArrayList<>();

    Pass(double[] own) {
      rows = IntStream.range(0, own.length).mapToObj(tests::row).toList();
      p = rows.stream().mapToDouble(Reading::pValue).toArray();
      descending = KeySort.ascending(Dense.scaled(-1, p));
      adjusted = own.clone();
    }

    void add(Pair pair) {
      Sets sets = new Sets(pair, UnionClosure.UNION_SHARE, closure.bonferroni(pair, p, descending));
      if (needsDraws(sets, adjusted)) {
        batch.add(sets);
      } else {
        count(sets);
      }
      if (batch.size() == BATCH) {
        settle();
      }
    }

    void addWhole(boolean shares) {
      int[] least = new int[p.length];
      Arrays.fill(least, descending[p.length - 1]);
      double bound = shares ? rowFactor(p.length) * p[least[0]] : Double.POSITIVE_INFINITY;
      Bonferroni bounds = new Bonferroni(Dense.filled(p.length, bound), least);
      batch.add(new Sets(WHOLE, shares ? UnionClosure.UNION_SHARE : 1, bounds));
      settle();
    }

    void settle() {
      while (true) {
        double[] floors = adjusted.clone();
        for (Sets sets : batch) {
          double lower = tests.union(sets.pair()).lower() / sets.share();
          for (int row = 0; row < floors.length; row++) {
            floors[row] = Math.max(floors[row], Math.min(lower, sets.bounds().p()[row]));
          }
        }
        List<Pair> open =
            batch.stream().filter(sets -> needsDraws(sets, floors)).map(Sets::pair).toList();
        if (open.isEmpty()) {
          break;
        }
        tests.advanceUnions(open);
      }
      batch.forEach(this::count);
      tests.release(batch.stream().map(Sets::pair).toList());
      batch.clear();
    }

    /** Whether the union's p-value might be what decides a row that is at least at its floor. */
    private boolean needsDraws(Sets sets, double[] floors) {
      Reading union = tests.union(sets.pair());
      for (int row = 0; row < floors.length && !union.settled(); row++) {
        double bound = Math.min(sets.bounds().p()[row], range.ceiling());
        double floor = Math.max(floors[row], range.negligible());
        if (Math.min(union.pValue() / sets.share(), bound) > floor
            && union.lower() / sets.share() < bound) {
          return true;
        }
      }
      return false;
    }

    private void count(Sets sets) {
      double union = Math.min(range.ceiling(), tests.union(sets.pair()).pValue() / sets.share());
      for (int row = 0; row < adjusted.length; row++) {
        double value = Math.min(union, sets.bounds().p()[row]);
        if (value > adjusted[row]) {
          adjusted[row] = value;
          deciding.put(row, sets);
        }
      }
    }

    /** Those whose further draws could lower an adjusted p-value. */
    List<Integer> roughRows() {
      return IntStream.range(0, p.length)
          .filter(other -> !rows.get(other).settled())
          .filter(other -> deciding.keySet().stream().anyMatch(row -> mayLower(other, row)))
          .boxed()
          .toList();
    }

    /** Any member of the deciding set may turn out to have its smallest p-value. */
    private boolean mayLower(int other, int row) {
      Sets sets = Objects.requireNonNull(deciding.get(row));
      double least = p[sets.bounds().sources()[row]];
      return adjusted[row] > range.negligible()
          && p[other] >= least
          && (sets.pair().equals(WHOLE) || closure.mayJoin(sets.pair(), other))
          && sets.bounds().p()[row] * rows.get(other).lower() < adjusted[row] * least;
    }
  }
}
