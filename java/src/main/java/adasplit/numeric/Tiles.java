package adasplit.numeric;

import adasplit.work.Work;
import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * A tall matrix in tiles of consecutive rows, each stored by column. A tile fits the cache, and its
 * columns share their indices, which lets the JIT vectorise.
 */
public final class Tiles {
  public static final int HEIGHT = 512;

  private final int rows;
  private final int columns;
  private final double[][][] tiles;

  /** Writes the part of a column that starts at a row. */
  @FunctionalInterface
  public interface ColumnWriter {
    void read(int column, int firstRow, double[] target);
  }

  /** Writes a value for each row of a tile. */
  @FunctionalInterface
  public interface Values {
    void write(int tile, double[] target);
  }

  private Tiles(int rows, int columns, double[][][] tiles) {
    this.rows = rows;
    this.columns = columns;
    this.tiles = tiles;
  }

  public static Tiles of(int rows, int columns, ColumnWriter source, Work work) {
    Tiles matrix = new Tiles(rows, columns, new double[count(rows)][][]);
    matrix.forEach(
        work,
        tile -> {
          matrix.tiles[tile] = new double[columns][matrix.height(tile)];
          for (int c = 0; c < columns; c++) {
            source.read(c, tile * HEIGHT, matrix.tiles[tile][c]);
          }
        });
    return matrix;
  }

  public static int count(int rows) {
    return (rows + HEIGHT - 1) / HEIGHT;
  }

  public static Values values(double[] vector) {
    return (tile, target) ->
        System.arraycopy(
            vector, tile * HEIGHT, target, 0, Math.min(HEIGHT, vector.length - tile * HEIGHT));
  }

  public static double[] collect(Values values, int rows, Work work) {
    double[] vector = new double[rows];
    work.forRanges(
        count(rows),
        (from, to) -> {
          double[] part = new double[HEIGHT];
          for (int tile = from; tile < to; tile++) {
            values.write(tile, part);
            System.arraycopy(
                part, 0, vector, tile * HEIGHT, Math.min(HEIGHT, rows - tile * HEIGHT));
          }
        });
    return vector;
  }

  public int rows() {
    return rows;
  }

  public int columns() {
    return columns;
  }

  private int height(int tile) {
    return Math.min(HEIGHT, rows - tile * HEIGHT);
  }

  public double get(int row, int column) {
    return tiles[row / HEIGHT][column][row % HEIGHT];
  }

  public double[] row(int row) {
    double[] values = new double[columns];
    for (int c = 0; c < columns; c++) {
      values[c] = get(row, c);
    }
    return values;
  }

  public Tiles slice(int from, int to, Work work) {
    ColumnWriter source =
        (column, firstRow, target) -> {
          int tile = (from + firstRow) / HEIGHT;
          int offset = (from + firstRow) % HEIGHT;
          int head = Math.min(target.length, HEIGHT - offset);
          System.arraycopy(tiles[tile][column], offset, target, 0, head);
          if (head < target.length) {
            System.arraycopy(tiles[tile + 1][column], 0, target, head, target.length - head);
          }
        };
    return of(to - from, columns, source, work);
  }

  public void multiply(int tile, double[] coefficients, double[] target) {
    Arrays.fill(target, 0);
    for (int c = 0; c < columns; c++) {
      if (coefficients[c] != 0) {
        Dense.addScaled(target, coefficients[c], tiles[tile][c]);
      }
    }
  }

  public double[] multiply(double[] coefficients, Work work) {
    return collect((tile, target) -> multiply(tile, coefficients, target), rows, work);
  }

  /** X'v, with v made a tile at a time so that one pass over memory serves both. */
  public double[] transposeMultiply(Values values, Work work) {
    return work.sum(
        tiles.length,
        columns,
        (from, to, sums) -> {
          double[] part = new double[HEIGHT];
          for (int tile = from; tile < to; tile++) {
            values.write(tile, part);
            for (int c = 0; c < columns; c++) {
              sums[c] += Dense.dot(tiles[tile][c], part);
            }
          }
        });
  }

  public double[] gram(Work work) {
    return gram((tile, weights) -> Arrays.fill(weights, 1), work);
  }

  /** X' diag(weights) X. */
  public double[] gram(Values weights, Work work) {
    double[] gram =
        work.sum(
            tiles.length,
            columns * columns,
            (from, to, sums) -> {
              double[] weight = new double[HEIGHT];
              double[] weighted = new double[HEIGHT];
              for (int tile = from; tile < to; tile++) {
                work.checkCancelled();
                weights.write(tile, weight);
                for (int c = 0; c < columns; c++) {
                  double[] column = tiles[tile][c];
                  for (int i = 0; i < column.length; i++) {
                    weighted[i] = weight[i] * column[i];
                  }
                  for (int d = 0; d <= c; d++) {
                    sums[c * columns + d] += Dense.dot(tiles[tile][d], weighted);
                  }
                }
              }
            });
    for (int c = 0; c < columns; c++) {
      for (int d = 0; d < c; d++) {
        gram[d * columns + c] = gram[c * columns + d];
      }
    }
    return gram;
  }

  /** The squared length of each row. */
  public double[] squaredNorms(Work work) {
    double[] norms = new double[rows];
    forEach(
        work,
        tile -> {
          for (double[] column : tiles[tile]) {
            for (int i = 0; i < column.length; i++) {
              norms[tile * HEIGHT + i] += column[i] * column[i];
            }
          }
        });
    return norms;
  }

  /** Turns each row x into the solution of L f = x, less the skipped columns. Consumes this. */
  public Tiles whiten(Cholesky factor, Work work) {
    forEach(
        work,
        tile -> {
          double[][] block = tiles[tile];
          double[][] kept = new double[factor.rank()][];
          int count = 0;
          for (int c = 0; c < columns; c++) {
            if (factor.keeps(c)) {
              double[] column = block[c];
              for (int d = 0; d < c; d++) {
                Dense.addScaled(column, -factor.get(c, d), block[d]);
              }
              double inverse = 1 / factor.get(c, c);
              for (int i = 0; i < column.length; i++) {
                column[i] *= inverse;
              }
              kept[count++] = column;
            }
          }
          tiles[tile] = kept;
        });
    return new Tiles(rows, factor.rank(), tiles);
  }

  private void forEach(Work work, IntConsumer task) {
    work.forRanges(
        tiles.length,
        (from, to) -> {
          for (int tile = from; tile < to; tile++) {
            work.checkCancelled();
            task.accept(tile);
          }
        });
  }
}
