package adasplit.trial;

import adasplit.design.Grouping;
import adasplit.numeric.Hashing;
import adasplit.numeric.Indices;
import adasplit.numeric.KeySort;
import adasplit.numeric.Ranges;
import java.util.HashMap;
import java.util.Map;

/**
 * Orders a cohort's units with subgroups, strata and clusters contiguous. Files are often sorted by
 * arm, and clusters and strata numbered by their arms' pattern, so for all that shapes a test those
 * numbers only order twins: units, clusters or cells that are equal in all but treatment. Nothing
 * may then tell twins apart.
 */
final class CanonicalOrder {
  private final Ranges subgroups;
  private final Grouping grouping;
  private final int[] rows;
  private final boolean[] treated;

  /**
   * Positions in the cohort, in canonical order.
   *
   * @param cellKeys by position in the cohort, a hash that twin cells share; empty without strata
   */
  record Blind(int[] order, long[] cellKeys) {}

  CanonicalOrder(Study study, Cohort cohort) {
    subgroups = cohort.subgroups();
    grouping = study.design().grouping();
    rows = cohort.rows();
    treated = study.treated();
  }

  /** The order for learners and splitters. */
  Blind blind(ContentOrder contents) {
    if (!grouping.isStratified()) {
      return new Blind(
          byCluster(contents.order(), subgroups, contents.kinds(), false), new long[0]);
    }
    int[] order = byStratum(contents.order());
    Ranges cells = cells(order);
    order = byCluster(order, cells, contents.kinds(), false);
    long[] keys = new long[rows.length];
    int[] first = new int[cells.count()];
    for (int cell = 0; cell < cells.count(); cell++) {
      long key = cellKey(order, cells.start(cell), cells.end(cell), contents.kinds());
      for (int i = cells.start(cell); i < cells.end(cell); i++) {
        keys[order[i]] = key;
      }
      first[cell] = order[cells.start(cell)];
    }
    int[] sorted = new int[rows.length];
    int next = 0;
    for (int cell :
        new KeySort(first.length)
            .thenBy(c -> subgroups.at(first[c]))
            .thenBy(c -> keys[first[c]])
            .order()) {
      System.arraycopy(order, cells.start(cell), sorted, next, cells.size(cell));
      next += cells.size(cell);
    }
    return new Blind(sorted, keys);
  }

  /**
   * The order in which clusters take the bits of a draw. It shapes no test, since the draws favour
   * no order, so it may use strata's numbers and put twins by arm. That keeps seeded p-values the
   * same for any order of the rows, and the draws the same for every null.
   */
  int[] drawn(ContentOrder contents) {
    int[] kinds = contents.kinds();
    int[] sorted = contents.order();
    Ranges twins = Ranges.cut(sorted.length, i -> kinds[sorted[i]] != kinds[sorted[i - 1]]);
    int[] byArm = new KeySort(twins).thenBy(i -> treated[rows[sorted[i]]] ? 1 : 0).order();
    int[] order = byStratum(Indices.gather(sorted, byArm));
    if (!grouping.isClustered()) {
      return order;
    }
    Ranges cells = cells(order);
    Ranges inCells = cells.refine(i -> kinds[order[i]] != kinds[order[i - 1]]);
    int[] kindsInCells = new int[order.length];
    for (int i = 0; i < order.length; i++) {
      kindsInCells[order[i]] = inCells.at(i);
    }
    return byCluster(order, cells, kindsInCells, true);
  }

  private int[] byStratum(int[] order) {
    return grouping.isStratified()
        ? Indices.gather(
            order, new KeySort(subgroups).thenBy(i -> grouping.stratum(rows[order[i]])).order())
        : order;
  }

  private Ranges cells(int[] order) {
    return subgroups.refine(
        i -> grouping.stratum(rows[order[i]]) != grouping.stratum(rows[order[i - 1]]));
  }

  private int[] byCluster(int[] order, Ranges cells, int[] kinds, boolean twinsByArm) {
    if (!grouping.isClustered()) {
      return order;
    }
    Map<Integer, Long> contents = new HashMap<>();
    for (int unit = 0; unit < rows.length; unit++) {
      contents.merge(grouping.cluster(rows[unit]), Hashing.mix(kinds[unit]), Long::sum);
    }
    return Indices.gather(
        order,
        new KeySort(cells)
            .thenBy(i -> contents.getOrDefault(grouping.cluster(rows[order[i]]), 0L))
            .thenBy(i -> twinsByArm && treated[rows[order[i]]] ? 1 : 0)
            .thenBy(i -> grouping.cluster(rows[order[i]]))
            .order());
  }

  /** Hashes a cell's clusters and its treated count, which every re-draw keeps. */
  private long cellKey(int[] order, int from, int to, int[] kinds) {
    long key = 0;
    int ones = 0;
    for (int i = from; i < to; i++) {
      int row = rows[order[i]];
      boolean leads = i == from || grouping.cluster(row) != grouping.cluster(rows[order[i - 1]]);
      ones += leads && treated[row] ? 1 : 0;
      key = Hashing.mix(key + 2L * kinds[order[i]] + (leads ? 1 : 0));
    }
    return Hashing.mix(key, ones);
  }
}
