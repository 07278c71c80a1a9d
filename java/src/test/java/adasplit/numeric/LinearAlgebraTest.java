package adasplit.numeric;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import adasplit.work.Work;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;

class LinearAlgebraTest {
  private final Work work = new Work(2);

  private static double[][] normal(long seed, int rows, int columns) {
    Random random = new Random(seed);
    return IntStream.range(0, rows)
        .mapToObj(
            i -> IntStream.range(0, columns).mapToDouble(j -> random.nextGaussian()).toArray())
        .toArray(double[][]::new);
  }

  private static double[] flat(RealMatrix matrix) {
    return Arrays.stream(matrix.getData()).flatMapToDouble(Arrays::stream).toArray();
  }

  @Property(seed = "1", tries = 50)
  void choleskyAgreesWithTheLibrary(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 12) int size) {
    RealMatrix x = MatrixUtils.createRealMatrix(normal(seed, 3 * size + 5, size));
    RealMatrix gram = x.transpose().multiply(x);
    LUDecomposition library = new LUDecomposition(gram);
    Cholesky ours = new Cholesky(flat(gram), size);
    assertArrayEquals(flat(library.getSolver().getInverse()), ours.inverse(), 1e-10);
    assertArrayEquals(
        library.getSolver().solve(x.getRowVector(0)).toArray(), ours.solve(x.getRow(0)), 1e-10);
    assertEquals(Math.log(library.getDeterminant()), ours.logDeterminant(), 1e-9);
  }

  @Test
  void theBasisIsOrthogonalAndDropsDependentColumns() {
    int n = 1300;
    double[][] free = normal(1, 2, n);
    double[][] x = {
      Dense.scaled(1e-9, free[0]),
      new double[n],
      Dense.scaled(1e9, free[1]),
      MathArrays.ebeAdd(free[0], free[1])
    };
    Tiles basis = new Basis(x, n, work).vectors();
    assertArrayEquals(new double[] {n, 0, 0, 0, n, 0, 0, 0, n}, basis.gram(work), 1e-8);
    assertArrayEquals(basis.row(1100), basis.slice(500, 1200, work).row(600));
  }

  @Test
  void neighboursAreExactOnSmallData() {
    assertEquals(1, recall(normal(1, 300, 4)));
  }

  @Test
  void mostNeighboursAreFoundOnLargeData() {
    assertTrue(recall(normal(1, 10_000, 4)) > 0.8);
  }

  private double recall(double[][] points) {
    int[][] found = Neighbours.of(points, 9, work);
    return IntStream.range(0, 100)
            .mapToLong(
                i ->
                    IntStream.range(0, points.length)
                        .filter(j -> j != i)
                        .boxed()
                        .sorted(
                            Comparator.comparingDouble(
                                j -> MathArrays.distance(points[i], points[j])))
                        .limit(9)
                        .filter(j -> Arrays.stream(found[i]).anyMatch(k -> k == j))
                        .count())
            .sum()
        / 900.0;
  }
}
