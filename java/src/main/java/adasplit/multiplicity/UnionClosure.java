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

  /** Two rows, the larger first. */
  public record Pair(int larger, int smaller) {}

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
  }

  /** A test of the whole trial that also counts the rows' own p-values, as a set's test does. */
  public static double withBonferroni(double whole, double[] p) {
    double least = Arrays.stream(p).min().orElse(1);
    return Math.min(1, Math.min(whole / UNION_SHARE, p.length * least / (1 - UNION_SHARE)));
  }

  public double[] adjust(double[] p, Unions unions) {
    double[] adjusted = p.clone();
    if (p.length > 1 && Arrays.stream(levels).anyMatch(count -> count <= p.length)) {
      double whole = unions.whole();
      Arrays.setAll(adjusted, row -> Math.max(p[row], whole));
    }
    int[] byP = KeySort.ascending(Dense.scaled(-1, p));
    boolean[] later = new boolean[p.length];
    List<Pair> pairs = new ArrayList<>();
    List<double[]> bounds = new ArrayList<>();
    // Small unions come first: they are the cheapest, and the hardest to reject.
    for (int second = p.length - 1; second > 0; second--) {
      for (int first = second - 1; first >= 0; first--) {
        Pair pair = new Pair(bySize[first], bySize[second]);
        double[] bound = bonferroni(pair, later, p, byP);
        if (IntStream.range(0, p.length).anyMatch(row -> bound[row] > adjusted[row])) {
          pairs.add(pair);
          bounds.add(bound);
        }
        if (pairs.size() == BATCH) {
          settle(pairs, bounds, unions, adjusted);
        }
      }
      later[bySize[second]] = true;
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
  private double[] bonferroni(Pair pair, boolean[] later, double[] p, int[] descending) {
    double[] bound = new double[p.length];
    if (completesTerm(pair, pair.larger())) {
      return bound;
    }
    int[] taken = new int[levels.length];
    double[] hardest = new double[p.length + 1];
    int size = 0;
    int ofPair = 0;
    for (int i = 0; i < p.length; i++) {
      int row = descending[i];
      boolean inPair = row == pair.larger() || row == pair.smaller();
      if (inPair || later[row]) {
        ofPair += inPair ? 1 : 0;
        size += ++taken[terms[row]] == levels[terms[row]] ? 0 : 1;
        hardest[i] = ofPair == 2 ? Math.min(1, size * p[row] / (1 - UNION_SHARE)) : 0;
      }
    }
    for (int i = p.length - 1; i >= 0; i--) {
      int row = descending[i];
      hardest[i] = Math.max(hardest[i], hardest[i + 1]);
      boolean eligible = row == pair.larger() || row == pair.smaller() || later[row];
      bound[row] = eligible && !completesTerm(pair, row) ? hardest[i] : 0;
    }
    return bound;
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
