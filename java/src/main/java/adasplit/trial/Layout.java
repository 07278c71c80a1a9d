package adasplit.trial;

import adasplit.numeric.Ranges;
import java.util.Arrays;

/**
 * How the units, in canonical order, nest. Each kind of range lies within one of the kind before.
 *
 * @param cells a stratum within a subgroup: a shuffle stays inside it
 * @param twins bundles that are equal in all but treatment, which only chance may tell apart
 * @param bundles what a split reveals as one: a cluster, or a matched pair of them, since either
 *     member gives the other's treatment away
 * @param clusters what was randomized as one; single units in most trials
 * @param shuffled whether the treated counts were fixed, rather than left to independent coins
 */
public record Layout(
    Ranges subgroups,
    Ranges cells,
    Ranges twins,
    Ranges bundles,
    Ranges clusters,
    boolean shuffled) {

  static Layout of(Columns sorted, int[] kinds) {
    int n = sorted.rows();
    int[] subgroup = sorted.subgroup();
    int[] stratum = sorted.stratum();
    int[] cluster = sorted.cluster();
    boolean shuffled = sorted.probability() == null;
    Ranges cells =
        Ranges.cut(n, i -> subgroup[i] != subgroup[i - 1] || stratum[i] != stratum[i - 1]);
    Ranges clusters = Ranges.cut(n, i -> cluster == null || cluster[i] != cluster[i - 1]);
    boolean[] secondOfPair = new boolean[n];
    for (int cell = 0; shuffled && cell < cells.count(); cell++) {
      int first = clusters.at(cells.start(cell));
      if (clusters.at(cells.end(cell)) - first == 2) {
        secondOfPair[clusters.end(first)] = true;
      }
    }
    Ranges bundles =
        Ranges.cut(n, i -> (cluster == null || cluster[i] != cluster[i - 1]) && !secondOfPair[i]);
    Ranges subgroups = Ranges.cut(n, i -> subgroup[i] != subgroup[i - 1]);
    return new Layout(subgroups, cells, joinTwins(bundles, kinds), bundles, clusters, shuffled);
  }

  private static Ranges joinTwins(Ranges bundles, int[] kinds) {
    boolean[] starts = new boolean[kinds.length];
    for (int b = 1; b < bundles.count(); b++) {
      starts[bundles.start(b)] =
          !Arrays.equals(
              kinds,
              bundles.start(b - 1),
              bundles.start(b),
              kinds,
              bundles.start(b),
              bundles.end(b));
    }
    return Ranges.cut(kinds.length, i -> starts[i]);
  }
}
