package adasplit.trial;

import adasplit.design.Design;
import adasplit.design.Grouping;
import adasplit.numeric.Ranges;
import java.util.Arrays;

/**
 * How the units, in canonical order, nest.
 *
 * @param cells a stratum within a subgroup: a shuffle stays inside it
 * @param twins what a split reveals as one: bundles or cells that are equal in all but treatment
 * @param bundles a cluster, or a matched pair of them, since either member gives the other's
 *     treatment away
 * @param clusters what was randomized as one; single units in most trials
 */
public record Layout(
    Ranges subgroups, Ranges cells, Ranges twins, Ranges bundles, Ranges clusters) {
  /** The arrays are by unit. Twin cells share a key. */
  static Layout of(Design design, Ranges subgroups, int[] rows, int[] kinds, long[] cellKeys) {
    Grouping grouping = design.grouping();
    Ranges cells =
        subgroups.refine(i -> grouping.stratum(rows[i]) != grouping.stratum(rows[i - 1]));
    Ranges clusters =
        Ranges.cut(rows.length, i -> grouping.cluster(rows[i]) != grouping.cluster(rows[i - 1]));
    boolean[] secondOfPair = new boolean[rows.length];
    boolean paired = false;
    for (int cell = 0; design.fixesCounts() && cell < cells.count(); cell++) {
      int first = clusters.at(cells.start(cell));
      if (clusters.at(cells.end(cell)) - first == 2) {
        secondOfPair[clusters.end(first)] = true;
        paired = true;
      }
    }
    Ranges bundles = paired ? clusters.join(i -> secondOfPair[i]) : clusters;
    return new Layout(
        subgroups, cells, joinTwins(cells, bundles, kinds, cellKeys), bundles, clusters);
  }

  private static Ranges joinTwins(Ranges cells, Ranges bundles, int[] kinds, long[] cellKeys) {
    boolean[] joined = new boolean[kinds.length];
    for (int b = 1; b < bundles.count(); b++) {
      int start = bundles.start(b);
      joined[start] =
          kinds[bundles.start(b - 1)] == kinds[start]
              && Arrays.equals(kinds, bundles.start(b - 1), start, kinds, start, bundles.end(b));
    }
    for (int cell = 1; cell < cells.count(); cell++) {
      joined[cells.start(cell)] = false;
    }
    for (int cell = 1; cellKeys.length > 0 && cell < cells.count(); cell++) {
      if (cellKeys[cells.start(cell)] == cellKeys[cells.start(cell - 1)]) {
        Arrays.fill(joined, cells.start(cell - 1) + 1, cells.end(cell), true);
      }
    }
    return bundles.join(i -> joined[i]);
  }
}
