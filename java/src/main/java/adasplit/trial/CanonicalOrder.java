package adasplit.trial;

import adasplit.numeric.Dense;
import adasplit.numeric.Hashing;
import adasplit.numeric.KeySort;
import adasplit.numeric.Ranges;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Orders units by what they hold, with subgroups, strata and clusters contiguous. Files are often
 * sorted by arm and clusters numbered by arm, so row and cluster numbers enter only through a hash.
 */
final class CanonicalOrder {
  private CanonicalOrder() {}

  static int[] of(Columns data) {
    KeySort sort =
        new KeySort(data.rows()).thenBy(i -> data.subgroup()[i]).thenBy(i -> data.stratum()[i]);
    for (double[] column : data.x()) {
      sort.thenBy(column);
    }
    double sign = orientation(data.outcome());
    sort.thenBy(i -> KeySort.key(sign * data.outcome()[i]));
    Stream.of(data.events(), data.probability()).filter(Objects::nonNull).forEach(sort::thenBy);
    double[] mu = data.mu();
    if (mu != null) {
      sort.thenBy(i -> KeySort.key(sign * mu[i]));
    }
    Ranges ties = sort.ties();
    long salt = salt(ties);
    int[] order = sort.thenBy(row -> Hashing.mix(salt, row)).order();
    int[] cluster = data.cluster();
    return cluster == null ? order : groupClusters(data, cluster, order, ties, salt);
  }

  /** The sign of the skewness, so that negating the outcome leaves the order as it is. */
  private static double orientation(double[] outcome) {
    double mean = Dense.mean(outcome, 0, outcome.length);
    double cubes = 0;
    double absoluteCubes = 0;
    for (double value : outcome) {
      double cube = (value - mean) * (value - mean) * (value - mean);
      cubes += cube;
      absoluteCubes += Math.abs(cube);
    }
    return cubes < -1e-9 * absoluteCubes ? -1 : 1;
  }

  /**
   * Any one hash favours one half of the row numbers a little, and would do so in every trial of
   * that size that is sorted by arm. The pattern of ties gives each trial its own hash.
   */
  private static long salt(Ranges ties) {
    long salt = 0;
    for (int run = 0; run < ties.count(); run++) {
      salt = Hashing.mix(salt + ties.size(run));
    }
    return salt;
  }

  private static int[] groupClusters(
      Columns data, int[] cluster, int[] order, Ranges ties, long salt) {
    Map<Integer, Long> contents = new HashMap<>();
    for (int run = 0; run < ties.count(); run++) {
      for (int position = ties.start(run); position < ties.end(run); position++) {
        contents.merge(cluster[order[position]], Hashing.mix(run), Long::sum);
      }
    }
    int[] positions =
        new KeySort(order.length)
            .thenBy(p -> data.subgroup()[order[p]])
            .thenBy(p -> data.stratum()[order[p]])
            .thenBy(p -> contents.getOrDefault(cluster[order[p]], 0L))
            .thenBy(p -> Hashing.mix(salt, cluster[order[p]]))
            .order();
    return Columns.gather(order, positions);
  }
}
