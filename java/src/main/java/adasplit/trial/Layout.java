package adasplit.trial;

import adasplit.numeric.Ranges;

/**
 * How the units, in canonical order, nest. Each kind of range lies within one of the kind before.
 *
 * @param cells a stratum within a subgroup: a shuffle stays inside it
 * @param bundles what a split reveals as one: a cluster, or a matched pair of them, since either
 *     member gives the other's treatment away
 * @param clusters what was randomized as one; single units in most trials
 * @param shuffled whether the treated counts were fixed, rather than left to independent coins
 */
public record Layout(
    Ranges subgroups, Ranges cells, Ranges bundles, Ranges clusters, boolean shuffled) {

  static Layout of(Columns sorted) {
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
    return new Layout(
        Ranges.cut(n, i -> subgroup[i] != subgroup[i - 1]), cells, bundles, clusters, shuffled);
  }
}
