package adasplit.estimate;

import adasplit.numeric.Dense;
import adasplit.numeric.Ranges;
import adasplit.trial.Layout;
import adasplit.trial.OrderedTrial;
import java.util.ArrayList;
import java.util.List;

/**
 * The design's own estimate of a subgroup's average effect: differences within cells, weighted by
 * their size. Cells with one arm are left out.
 */
final class DifferenceInMeans {
  private DifferenceInMeans() {}

  /** One arm's weighted mean, its CR2 variance and that variance's degrees of freedom. */
  private record Arm(int clusters, double mean, double variance, double freedom) {}

  private record Cell(int size, Arm treated, Arm control) {
    double difference() {
      return treated.mean() - control.mean();
    }

    /** An arm of one cluster has no variance of its own. */
    boolean isSmall() {
      return treated.clusters() == 1 || control.clusters() == 1;
    }
  }

  static Estimate of(OrderedTrial trial, double[] values, int subgroup) {
    Layout layout = trial.units().layout();
    List<Cell> cells = new ArrayList<>();
    int end = layout.cells().at(layout.subgroups().end(subgroup));
    for (int c = layout.cells().at(layout.subgroups().start(subgroup)); c < end; c++) {
      Cell cell =
          new Cell(
              layout.cells().size(c), arm(trial, values, c, true), arm(trial, values, c, false));
      if (cell.treated().clusters() > 0 && cell.control().clusters() > 0) {
        cells.add(cell);
      }
    }
    return cells.isEmpty() ? Estimate.NONE : pool(cells, layout.clusters().count() < values.length);
  }

  private static Estimate pool(List<Cell> cells, boolean clustered) {
    double units = cells.stream().mapToInt(Cell::size).sum();
    double effect =
        cells.stream().mapToDouble(cell -> cell.size() / units * cell.difference()).sum();
    int small = (int) cells.stream().filter(Cell::isSmall).count();
    boolean allSmall = small == cells.size();
    if (allSmall && small == 1) {
      return new Estimate(effect, Double.NaN, Double.NaN);
    }
    double within = 0;
    double between = 0;
    double satterthwaite = 0;
    for (Cell cell : cells) {
      double share = cell.size() / units;
      if (!cell.isSmall()) {
        for (Arm arm : List.of(cell.treated(), cell.control())) {
          within += share * share * arm.variance();
          satterthwaite += Math.pow(share * share * arm.variance(), 2) / arm.freedom();
        }
      } else if (allSmall && clustered) {
        // Imai, King and Nall (2009), for pairs of clusters.
        between += Math.pow(share * cell.difference() - effect / small, 2) * small / (small - 1);
      } else {
        between += Math.pow(share * (cell.difference() - effect), 2) / (1 - share);
      }
    }
    satterthwaite += between * between / Math.max(1, allSmall ? small - 1 : small);
    double variance = within + between;
    return new Estimate(effect, Math.sqrt(variance), variance * variance / satterthwaite);
  }

  private static Arm arm(OrderedTrial trial, double[] values, int cell, boolean treated) {
    Layout layout = trial.units().layout();
    Ranges clusters = layout.clusters();
    int first = clusters.at(layout.cells().start(cell));
    int end = clusters.at(layout.cells().end(cell));
    double[] weights = new double[end - first];
    double[] means = new double[end - first];
    int count = 0;
    double total = 0;
    double mean = 0;
    for (int c = first; c < end; c++) {
      int unit = clusters.start(c);
      if (trial.treated()[unit] == treated) {
        weights[count] = clusters.size(c) / trial.chanceOfOwnArm(unit);
        means[count] = Dense.mean(values, unit, clusters.end(c));
        total += weights[count];
        mean += (means[count] - mean) * (weights[count] / total);
        count++;
      }
    }
    double variance = 0;
    double squaredShares = 0;
    double inflated = 0;
    double inflatedSquares = 0;
    for (int i = 0; i < count && count > 1; i++) {
      double share = weights[i] / total;
      double factor = share * share / (1 - share);
      variance += factor * (means[i] - mean) * (means[i] - mean);
      squaredShares += share * share;
      inflated += factor;
      inflatedSquares += factor * factor;
    }
    // Bell and McCaffrey's degrees of freedom, which are count - 1 for equal weights.
    return new Arm(
        count, mean, variance, 1 / (squaredShares + inflated * inflated - inflatedSquares));
  }
}
