package adasplit.numeric;

import adasplit.work.Work;

/** Centres columns within groups of rows and scales them by their overall standard deviation. */
public final class Standardiser {
  /** A column whose spread is this small a part of its size is constant but for rounding. */
  private static final double CONSTANT = 1e-14;

  private final double[][] columns;
  private final Ranges groups;
  private final double[][] means;
  private final double[] factors;

  public Standardiser(double[][] columns, Ranges groups, Work work) {
    this.columns = columns;
    this.groups = groups;
    means = new double[columns.length][groups.count()];
    factors = new double[columns.length];
    work.forEach(
        columns.length,
        c -> {
          for (int g = 0; g < groups.count(); g++) {
            means[c][g] = Dense.mean(columns[c], groups.start(g), groups.end(g));
          }
          double mean = Dense.mean(columns[c], 0, columns[c].length);
          double squares = 0;
          for (double value : columns[c]) {
            squares += (value - mean) * (value - mean);
          }
          double deviation = Math.sqrt(squares / columns[c].length);
          factors[c] = deviation > CONSTANT * Math.abs(mean) ? 1 / deviation : 0;
        });
  }

  public double mean(int column, int group) {
    return means[column][group];
  }

  /** One over the standard deviation, or 0 for a constant column. */
  public double factor(int column) {
    return factors[column];
  }

  public void read(int column, int firstRow, double[] target) {
    int group = groups.at(firstRow);
    for (int i = 0; i < target.length; i++) {
      if (firstRow + i == groups.end(group)) {
        group++;
      }
      target[i] = (columns[column][firstRow + i] - means[column][group]) * factors[column];
    }
  }

  public Tiles tiles(Work work) {
    return Tiles.of(groups.end(groups.count() - 1), columns.length, this::read, work);
  }
}
