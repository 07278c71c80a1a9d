package adasplit.numeric;

/**
 * Factors a positive semi-definite matrix as L L'. Unlike the library's, it skips each column that
 * depends on earlier ones, whose coefficient in a solution is then zero.
 */
public final class Cholesky {
  private static final double DEPENDENT = 1e-10;
  private static final double TINY_RIDGE = 1e-6;

  private final int size;
  private final double[] lower;
  private final int rank;

  public Cholesky(double[] matrix, int size) {
    this.size = size;
    lower = new double[size * size];
    int kept = 0;
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        double rest = matrix[i * size + j];
        for (int k = 0; k < j; k++) {
          rest -= lower[i * size + k] * lower[j * size + k];
        }
        if (j < i) {
          lower[i * size + j] = keeps(j) ? rest / get(j, j) : 0;
        } else if (rest > DEPENDENT * Math.abs(matrix[i * size + i])) {
          lower[i * size + i] = Math.sqrt(rest);
          kept++;
        }
      }
    }
    rank = kept;
  }

  /** Solves normal equations in columns of like scale, with a tiny ridge if they are singular. */
  public static double[] solveRidged(double[] matrix, double[] right) {
    int size = right.length;
    double trace = 0;
    for (int i = 0; i < size; i++) {
      trace += matrix[i * size + i];
    }
    Cholesky plain = new Cholesky(matrix, size);
    boolean singular = false;
    for (int i = 0; i < size; i++) {
      singular |= plain.get(i, i) * plain.get(i, i) <= DEPENDENT * trace;
    }
    if (!singular) {
      return plain.solve(right);
    }
    double[] ridged = matrix.clone();
    Dense.addToDiagonal(ridged, size, TINY_RIDGE * trace / size);
    return new Cholesky(ridged, size).solve(right);
  }

  public int rank() {
    return rank;
  }

  public boolean keeps(int column) {
    return lower[column * size + column] > 0;
  }

  public double get(int row, int column) {
    return lower[row * size + column];
  }

  public double logDeterminant() {
    double sum = 0;
    for (int i = 0; i < size; i++) {
      sum += keeps(i) ? 2 * Math.log(get(i, i)) : 0;
    }
    return sum;
  }

  public double[] solve(double[] right) {
    return solveUpper(solveLower(right));
  }

  /** Solves L x = right. */
  private double[] solveLower(double[] right) {
    double[] x = new double[size];
    for (int i = 0; i < size; i++) {
      double rest = right[i];
      for (int k = 0; k < i; k++) {
        rest -= get(i, k) * x[k];
      }
      x[i] = keeps(i) ? rest / get(i, i) : 0;
    }
    return x;
  }

  /** Solves L' x = right. */
  public double[] solveUpper(double[] right) {
    double[] x = right.clone();
    for (int i = size - 1; i >= 0; i--) {
      x[i] = keeps(i) ? x[i] / get(i, i) : 0;
      for (int k = 0; k < i; k++) {
        x[k] -= get(i, k) * x[i];
      }
    }
    return x;
  }

  /** For a matrix of full rank: the sum of the outer products of the rows of L's inverse. */
  public double[] inverse() {
    double[] inverse = new double[size * size];
    double[][] rows = new double[size][];
    for (int i = 0; i < size; i++) {
      double[] row = new double[i + 1];
      row[i] = 1;
      for (int k = 0; k < i; k++) {
        Dense.addScaled(row, -get(i, k), rows[k]);
      }
      rows[i] = Dense.scaled(1 / get(i, i), row);
    }
    for (int i = 0; i < size; i++) {
      double[] sums = new double[i + 1];
      for (int k = i; k < size; k++) {
        double factor = rows[k][i];
        for (int j = 0; j <= i; j++) {
          sums[j] += factor * rows[k][j];
        }
      }
      for (int j = 0; j <= i; j++) {
        inverse[i * size + j] = sums[j];
        inverse[j * size + i] = sums[j];
      }
    }
    return inverse;
  }
}
