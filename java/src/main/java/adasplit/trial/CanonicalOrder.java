package adasplit.trial;

import adasplit.numeric.Dense;
import adasplit.numeric.Hashing;
import adasplit.numeric.KeySort;
import adasplit.numeric.Ranges;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Orders units by what they hold, with subgroups, strata and clusters contiguous. Files are often
 * sorted by arm and clusters numbered by arm, so row and cluster numbers only order twins: units or
 * clusters that are equal in all but treatment. Even hashed, that order can follow the arms, so
 * only a random choice may tell twins apart.
 *
 * @param rows each unit's row in the data
 * @param kinds for each unit, a number from 0 that only its twins share
 */
record CanonicalOrder(int[] rows, int[] kinds) {
  static CanonicalOrder of(Columns data) {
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
    int[] kinds = new int[order.length];
    Arrays.setAll(kinds, ties::at);
    CanonicalOrder units = new CanonicalOrder(order, kinds);
    return cluster == null ? units : units.groupClusters(data, cluster, salt);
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

  /** Gives each trial its own hash, so that a random split with a habitual seed favours no arm. */
  private static long salt(Ranges ties) {
    long salt = 0;
    for (int run = 0; run < ties.count(); run++) {
      salt = Hashing.mix(salt + ties.size(run));
    }
    return salt;
  }

  private CanonicalOrder groupClusters(Columns data, int[] cluster, long salt) {
    Map<Integer, Long> contents = new HashMap<>();
    for (int unit = 0; unit < rows.length; unit++) {
      contents.merge(cluster[rows[unit]], Hashing.mix(kinds[unit]), Long::sum);
    }
    int[] positions =
        new KeySort(rows.length)
            .thenBy(unit -> data.subgroup()[rows[unit]])
            .thenBy(unit -> data.stratum()[rows[unit]])
            .thenBy(unit -> contents.getOrDefault(cluster[rows[unit]], 0L))
            .thenBy(unit -> Hashing.mix(salt, cluster[rows[unit]]))
            .order();
    return new CanonicalOrder(Columns.gather(rows, positions), Columns.gather(kinds, positions));
  }
}
