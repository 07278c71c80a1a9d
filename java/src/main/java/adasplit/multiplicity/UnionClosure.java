package adasplit.multiplicity;

import adasplit.numeric.Dense;
import adasplit.numeric.KeySort;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Closed testing of overlapping subgroups. That no row of a set has an effect is the sharp null of
 * their union, so a set of several is tested by the union of its two largest rows and by
 * Bonferroni's inequality. A set that holds every level of a term is the whole trial.
 */
public final class UnionClosure {
  /** Each pair of rows may need a test. */
  public static final int MAX_ROWS = 200;

  /** The part of the level that goes to the union's test; Bonferroni's gets the rest. */
  static final double UNION_SHARE = 0.6;

  /** Pairs tested at once. A small batch lets their results spare more of the rest. */
  private static final int BATCH = 16;

  private final int[] terms;
  private final int[] levels;
  private final int[] bySize;

  /** By row, its place among them. */
  private final int[] places;

  /** Two rows, the larger first. */
  public record Pair(int larger, int smaller) {}

  /** By row, a Bonferroni p-value and the row whose own p-value it multiplies. */
  record Bonferroni(double[] p, int[] sources) {}

  /** The p-values of unions, which are computed only on demand. */
  public interface Unions {
    double whole();

    double[] pairs(List<Pair> pairs);
  }

  /**
   * Describes a family.
   *
   * @param sizes by row, its units
   * @param terms by row, its term
   * @param complete by term, whether it holds every unit that is in any row
   */
  public UnionClosure(int[] sizes, int[] terms, boolean[] complete) {
    this.terms = terms;
    levels = new int[complete.length];
    for (int term : terms) {
      levels[term] = complete[term] ? levels[term] + 1 : Integer.MAX_VALUE;
    }
    bySize = new KeySort(sizes.length).thenBy(row -> -sizes[row]).order();
    places = new int[sizes.length];
    for (int place = 0; place < places.length; place++) {
      places[bySize[place]] = place;
    }
  }

  /** The most rows in a set that is not the whole trial. */
  public int largestSet() {
    return terms.length
        - (int) Arrays.stream(levels).filter(count -> count <= terms.length).count();
  }

  boolean reachesWhole() {
    return terms.length > 1 && largestSet() < terms.length;
  }

  /** Small unions come first: they are the cheapest, and the hardest to reject. */
  List<Pair> pairs() {
    List<Pair> pairs = new ArrayList<>();
    for (int second = bySize.length - 1; second > 0; second--) {
      for (int first = second - 1; first >= 0; first--) {
        pairs.add(new Pair(bySize[first], bySize[second]));
      }
    }
    return pairs;
  }

  /** A test of the whole trial that also counts the rows' own p-values, as a set's test does. */
  public static double withBonferroni(double whole, double[] p) {
    double least = Arrays.stream(p).min().orElse(1);
    return Math.min(1, Math.min(whole / UNION_SHARE, p.length * least / (1 - UNION_SHARE)));
  }

  public double[] adjust(double[] p, Unions unions) {
    double[] adjusted = p.clone();
    if (reachesWhole()) {
      double whole = unions.whole();
      Arrays.setAll(adjusted, row -> Math.max(p[row], whole));
    }
    int[] byP = KeySort.ascending(Dense.scaled(-1, p));
    List<Pair> pairs = new ArrayList<>();
    List<double[]> bounds = new ArrayList<>();
    for (Pair pair : pairs()) {
      double[] bound = bonferroni(pair, p, byP).p();
      if (IntStream.range(0, p.length).anyMatch(row -> bound[row] > adjusted[row])) {
        pairs.add(pair);
        bounds.add(bound);
      }
      if (pairs.size() == BATCH) {
        settle(pairs, bounds, unions, adjusted);
      }
    }
    settle(pairs, bounds, unions, adjusted);
    return adjusted;
  }

  private static void settle(
      List<Pair> pairs, List<double[]> bounds, Unions unions, double[] adjusted) {
    double[] p = unions.pairs(pairs);
    for (int i = 0; i < p.length; i++) {
      for (int row = 0; row < adjusted.length; row++) {
        adjusted[row] = Math.max(adjusted[row], Math.min(p[i] / UNION_SHARE, bounds.get(i)[row]));
      }
    }
    pairs.clear();
    bounds.clear();
  }

  /**
   * By row, the largest Bonferroni p-value of the sets that hold it and whose two largest rows are
   * the pair, or 0 if there is none. Given its smallest p-value, the hardest set takes every row
   * that it can, less one level of each term that it would complete.
   */
  Bonferroni bonferroni(Pair pair, double[] p, int[] descending) {
    Bonferroni bounds = new Bonferroni(new double[p.length], new int[p.length]);
    if (completesTerm(pair, pair.larger())) {
      return bounds;
    }
    int[] taken = new int[levels.length];
    double[] sets = new double[p.length];
    int size = 0;
    int ofPair = 0;
    for (int i = 0; i < p.length; i++) {
      int row = descending[i];
      if (mayJoin(pair, row)) {
        ofPair += places[row] <= places[pair.smaller()] ? 1 : 0;
        size += ++taken[terms[row]] == levels[terms[row]] ? 0 : 1;
        sets[i] = ofPair == 2 ? Math.min(1, size * p[row] / (1 - UNION_SHARE)) : 0;
      }
    }
    int hardest = p.length - 1;
    for (int i = p.length - 1; i >= 0; i--) {
      int row = descending[i];
      hardest = sets[i] > sets[hardest] ? i : hardest;
      bounds.p()[row] = mayJoin(pair, row) && !completesTerm(pair, row) ? sets[hardest] : 0;
      bounds.sources()[row] = descending[hardest];
    }
    return bounds;
  }

  /** Whether a row is one of the pair, or smaller than both. */
  boolean mayJoin(Pair pair, int row) {
    return row == pair.larger() || places[row] >= places[pair.smaller()];
  }

  /** Whether the pair and a row, which may be one of the two, hold every level of a term. */
  private boolean completesTerm(Pair pair, int row) {
    int[] rows =
        row == pair.larger() || row == pair.smaller()
            ? new int[] {pair.larger(), pair.smaller()}
            : new int[] {pair.larger(), pair.smaller(), row};
    for (int one : rows) {
      int count = 0;
      for (int other : rows) {
        count += terms[other] == terms[one] ? 1 : 0;
      }
      if (count == levels[terms[one]]) {
        return true;
      }
    }
    return false;
  }
}
