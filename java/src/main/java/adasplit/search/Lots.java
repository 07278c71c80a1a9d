package adasplit.search;

import adasplit.numeric.Dense;
import adasplit.numeric.Hashing;
import adasplit.numeric.Indices;
import adasplit.numeric.KeySort;
import adasplit.numeric.Ranges;
import adasplit.numeric.Ties;
import adasplit.trial.Units;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Sets of units that are revealed as one, in an order that is a hash of the blinded trial. A lot is
 * a unit, cluster or pair with its twins, which only their treatments could tell apart.
 */
final class Lots {
  /**
   * Twins share their outcome, so to reveal many at once is to select by outcome, which would bias
   * the estimate. Beyond so many, all with the same baseline values go together.
   */
  private static final double MOST_TWINS = 4;

  private Lots() {}

  /** Each lot's clusters. Those of a stratum with one arm teach nothing, and are in none. */
  static List<int[]> of(Units units) {
    Ranges twins = units.layout().twins();
    Ranges clusters = units.layout().clusters();
    long[] keys = keys(units);
    long salt = salt(units);
    int[] useful =
        Indices.filter(Indices.upTo(clusters.count()), c -> units.precision(clusters.start(c)) > 0);
    KeySort sort =
        new KeySort(useful.length)
            .thenBy(i -> Hashing.mix(salt, keys[twins.at(clusters.start(useful[i]))]));
    int[] order = Indices.gather(useful, sort.order());
    Ranges lots = sort.ties();
    return IntStream.range(0, lots.count())
        .mapToObj(lot -> Arrays.copyOfRange(order, lots.start(lot), lots.end(lot)))
        .toList();
  }

  /** By set of twins, a number that those of one lot share. */
  private static long[] keys(Units units) {
    Ranges twins = units.layout().twins();
    Ranges bundles = units.layout().bundles();
    KeySort sort = new KeySort(units.count());
    Arrays.stream(units.x()).forEach(sort::thenBy);
    int[] baselines = sort.ranks();
    long[] keys = new long[twins.count()];
    Map<Long, Double> crowding = new HashMap<>();
    for (int t = 0; t < keys.length; t++) {
      int first = bundles.at(twins.start(t));
      for (int unit = bundles.start(first); unit < bundles.end(first); unit++) {
        keys[t] += Hashing.mix(baselines[unit]);
      }
      double copies = bundles.at(twins.end(t)) - first;
      // Positive in total where the average unit is one of too many.
      crowding.merge(keys[t], copies * (copies - MOST_TWINS), Double::sum);
    }
    Arrays.setAll(keys, t -> crowding.getOrDefault(keys[t], 0.0) > 0 ? keys[t] : t);
    return keys;
  }

  /** Without it, one place in the canonical order would be revealed in every trial. */
  private static long salt(Units units) {
    double[] y = units.y();
    double[] ranks = Ties.quantiles(y, 0, y.length, 1e-12 * Dense.largest(y));
    long salt = 0;
    for (int unit = 0; unit < y.length; unit++) {
      // The distance from the middle rank is the same in any units, and for either sign.
      long rank = Math.round(Math.abs(2 * ranks[unit] - 1) * y.length);
      salt += Hashing.mix(units.kinds()[unit], rank);
    }
    return salt;
  }
}
