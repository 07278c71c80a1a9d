package adasplit.numeric;

import adasplit.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Nearest neighbours: exact on small data, and otherwise the nearest among those that share a leaf
 * in a few random projection trees, which takes time n log n.
 */
public final class Neighbours {
  private static final int EXACT_LIMIT = 2048;
  private static final int LEAF_SIZE = 128;
  private static final int TREES = 3;

  private final double[][] points;
  private final int wanted;
  private final long[][] nearest;

  private Neighbours(double[][] points, int wanted) {
    this.points = points;
    this.wanted = wanted;
    nearest = new long[points.length][0];
  }

  /** For each point, the nearest others. Coordinates should have about unit variance. */
  public static int[][] of(double[][] points, int wanted, Work work) {
    Neighbours search = new Neighbours(points, wanted);
    int[] all = IntStream.range(0, points.length).toArray();
    boolean exact = points.length <= EXACT_LIMIT;
    for (int tree = 0; tree < (exact ? 1 : TREES); tree++) {
      List<int[]> leaves = new ArrayList<>();
      search.divide(all, exact ? EXACT_LIMIT : LEAF_SIZE, new SplittableRandom(tree), leaves, work);
      work.forEach(leaves.size(), leaf -> search.compareWithin(leaves.get(leaf), work));
    }
    return Arrays.stream(search.nearest)
        .map(keys -> Arrays.stream(keys).mapToInt(ScoreKey::index).toArray())
        .toArray(int[][]::new);
  }

  private void divide(
      int[] members, int leafSize, SplittableRandom random, List<int[]> leaves, Work work) {
    work.checkCancelled();
    if (members.length <= leafSize) {
      leaves.add(members);
      return;
    }
    double[] direction = random.doubles(points[0].length, -1, 1).toArray();
    int[] sorted =
        Arrays.stream(members)
            .mapToLong(i -> ScoreKey.of(ScoreKey.squash(Dense.dot(points[i], direction), 1), i))
            .sorted()
            .mapToInt(ScoreKey::index)
            .toArray();
    int half = sorted.length / 2;
    divide(Arrays.copyOf(sorted, half), leafSize, random, leaves, work);
    divide(Arrays.copyOfRange(sorted, half, sorted.length), leafSize, random, leaves, work);
  }

  private void compareWithin(int[] leaf, Work work) {
    for (int i : leaf) {
      work.checkCancelled();
      long[] earlier = nearest[i];
      Smallest best = new Smallest(wanted);
      Arrays.stream(earlier).forEach(best::offer);
      long worst = earlier.length == wanted ? earlier[wanted - 1] : Long.MAX_VALUE;
      for (int j : leaf) {
        long key = ScoreKey.of(ScoreKey.squash(squaredDistance(points[i], points[j]), 1), j);
        if (j != i && key < worst && Arrays.binarySearch(earlier, key) < 0) {
          best.offer(key);
        }
      }
      nearest[i] = best.sorted();
    }
  }

  private static double squaredDistance(double[] a, double[] b) {
    double sum = 0;
    for (int c = 0; c < a.length; c++) {
      sum += (a[c] - b[c]) * (a[c] - b[c]);
    }
    return sum;
  }
}
