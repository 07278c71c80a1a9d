package adasplit.design;

import adasplit.guard.Require;
import adasplit.numeric.KeySort;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The blocks and clusters of the rows, coded from 0 to below the number of rows.
 *
 * @param strata null for one stratum
 * @param clusters null where units were randomized one by one
 */
public record Grouping(int @Nullable [] strata, int @Nullable [] clusters) {
  public int stratum(int row) {
    return strata == null ? 0 : strata[row];
  }

  public int cluster(int row) {
    return clusters == null ? row : clusters[row];
  }

  public boolean isStratified() {
    return strata != null;
  }

  public boolean isClustered() {
    return clusters != null;
  }

  /** Whether a cluster holds units of two subgroups. A negative code is no subgroup. */
  public boolean spans(int[] subgroups) {
    return !isShared(row -> subgroups[row] < 0 ? Double.NaN : subgroups[row]);
  }

  /** Some rows, with their codes in the same order and none skipped. */
  public Grouping select(int[] rows) {
    return new Grouping(recode(strata, rows), recode(clusters, rows));
  }

  private static int @Nullable [] recode(int @Nullable [] codes, int[] rows) {
    return codes == null ? null : new KeySort(rows.length).thenBy(i -> codes[rows[i]]).ranks();
  }

  public void checkShared(IntToDoubleFunction property, String problem) {
    Require.that(isShared(property), problem);
  }

  /** Rows where the property is NaN do not count. */
  private boolean isShared(IntToDoubleFunction property) {
    if (clusters == null) {
      return true;
    }
    double[] seen = new double[clusters.length];
    Arrays.fill(seen, Double.NaN);
    for (int row = 0; row < clusters.length; row++) {
      double value = property.applyAsDouble(row);
      if (Double.isNaN(seen[clusters[row]])) {
        seen[clusters[row]] = value;
      } else if (!Double.isNaN(value) && value != seen[clusters[row]]) {
        return false;
      }
    }
    return true;
  }

  /** By stratum, how many clusters have one of the rows. */
  public int[] clustersByStratum(int[] rows, IntPredicate counted) {
    int last = 0;
    for (int i = 0; strata != null && i < rows.length; i++) {
      last = Math.max(last, strata[rows[i]]);
    }
    int[] counts = new int[last + 1];
    BitSet seen = new BitSet();
    for (int row : rows) {
      if (counted.test(row) && (clusters == null || !seen.get(clusters[row]))) {
        counts[stratum(row)]++;
        if (clusters != null) {
          seen.set(clusters[row]);
        }
      }
    }
    return counts;
  }
}
