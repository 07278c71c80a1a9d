package adasplit.numeric;

import java.util.Arrays;

/** Kernels on vectors and on small square matrices, which are stored row by row in one array. */
public final class Dense {
  private Dense() {}

  /** The dot product over the length of the first vector. */
  public static double dot(double[] a, double[] b) {
    // Four sums, since the JIT may not reorder a single one.
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = 0;
    for (; i + 3 < a.length; i += 4) {
      s0 += a[i] * b[i];
      s1 += a[i + 1] * b[i + 1];
      s2 += a[i + 2] * b[i + 2];
      s3 += a[i + 3] * b[i + 3];
    }
    for (; i < a.length; i++) {
      s0 += a[i] * b[i];
    }
    return (s0 + s1) + (s2 + s3);
  }

  /** Adds a multiple of the source over the length of the source. */
  public static void addScaled(double[] target, double factor, double[] source) {
    for (int i = 0; i < source.length; i++) {
      target[i] += factor * source[i];
    }
  }

  public static double[] scaled(double factor, double[] values) {
    double[] result = new double[values.length];
    addScaled(result, factor, values);
    return result;
  }

  /** Adds weight * v v' to a square matrix. */
  public static void addOuter(double[] matrix, double weight, double[] v) {
    for (int i = 0; i < v.length; i++) {
      double factor = weight * v[i];
      for (int j = 0; j < v.length; j++) {
        matrix[i * v.length + j] += factor * v[j];
      }
    }
  }

  public static void addToDiagonal(double[] matrix, int size, double value) {
    for (int i = 0; i < size; i++) {
      matrix[i * size + i] += value;
    }
  }

  public static double[] multiply(double[] matrix, double[] v) {
    double[] product = new double[v.length];
    for (int i = 0; i < v.length; i++) {
      for (int j = 0; j < v.length; j++) {
        product[i] += matrix[i * v.length + j] * v[j];
      }
    }
    return product;
  }

  /** The mean of a range, exact when its values are equal. */
  public static double mean(double[] values, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += values[i] - values[from];
    }
    return values[from] + sum / (to - from);
  }

  public static double meanSquare(double[] values) {
    return dot(values, values) / values.length;
  }

  public static double[] gather(double[] values, int[] positions) {
    double[] result = new double[positions.length];
    for (int i = 0; i < positions.length; i++) {
      result[i] = values[positions[i]];
    }
    return result;
  }

  public static double[] filled(int length, double value) {
    double[] values = new double[length];
    Arrays.fill(values, value);
    return values;
  }

  /** The largest absolute value. */
  public static double largest(double[] values) {
    double largest = 0;
    for (double value : values) {
      largest = Math.abs(value) > largest ? Math.abs(value) : largest;
    }
    return largest;
  }

  public static boolean isBinary(double[] values) {
    for (double value : values) {
      if (value != 0 && value != 1) {
        return false;
      }
    }
    return true;
  }

  public static double sum(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum;
  }

  /** Writes a multiple of the values to their positions in the target. */
  public static void scatter(double[] values, double factor, int[] positions, double[] target) {
    for (int i = 0; i < positions.length; i++) {
      target[positions[i]] = factor * values[i];
    }
  }
}
