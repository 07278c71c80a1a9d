package adasplit.estimate;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.special.Erf;

/** A robust variance with its Satterthwaite degrees of freedom; NaN where there is none. */
record SamplingVariance(double value, double freedom) {
  static final SamplingVariance UNKNOWN = new SamplingVariance(Double.NaN, Double.NaN);

  /** A small cell with more than this part of the variance cannot be judged from the others. */
  private static final double HEAVY = 0.1;

  /** Small cells within this factor of the average are alike, as matched sets are. */
  private static final double ALIKE = 1.5;

  /**
   * Cells with two clusters in each arm give their own variances. Small cells are judged by how
   * they scatter, unless one is so heavy that it sets the estimate: its lone cluster then gets the
   * variance of other clusters.
   */
  static SamplingVariance of(Influence influence) {
    List<Cell> cells = influence.cells();
    double load = 0;
    boolean allSmall = true;
    for (Cell cell : cells) {
      load += cell.load();
      allSmall &= cell.isSmall();
    }
    if (allSmall && cells.size() < 2) {
      return UNKNOWN;
    }
    double heavy = load * Math.max(HEAVY, allSmall ? ALIKE / cells.size() : 0);
    List<SamplingVariance> parts = new ArrayList<>();
    List<Cell> scattered = new ArrayList<>();
    double[] loneLoads = new double[2];
    for (Cell cell : cells) {
      if (cell.isSmall() && !(cell.load() > heavy && perCluster(cells, 0, 1).freedom() > 0)) {
        scattered.add(cell);
        continue;
      }
      for (int arm = 0; arm < 2; arm++) {
        Cell.Part part = cell.arm(arm);
        if (part.count() > 1) {
          parts.add(new SamplingVariance(part.variance(), part.freedom()));
        } else {
          loneLoads[arm] += part.load();
        }
      }
    }
    for (int arm = 0; arm < 2; arm++) {
      if (loneLoads[arm] > 0) {
        parts.add(ofLoneClusters(cells, arm, loneLoads[arm]));
      }
    }
    parts.add(scatter(scattered, scattered.size() == cells.size(), influence.clustered()));
    return sum(parts);
  }

  private static SamplingVariance ofLoneClusters(List<Cell> cells, int arm, double load) {
    SamplingVariance own = perCluster(cells, arm, arm);
    SamplingVariance each = own.freedom() >= 2 ? own : perCluster(cells, 0, 1);
    return new SamplingVariance(each.value() * load, each.freedom());
  }

  /** The variance of one cluster's mean, pooled over a range of arms. */
  private static SamplingVariance perCluster(List<Cell> cells, int firstArm, int lastArm) {
    double total = 0;
    double freedom = 0;
    for (Cell cell : cells) {
      for (int arm = firstArm; arm <= lastArm; arm++) {
        Cell.Part part = cell.arm(arm);
        if (part.count() > 1) {
          total += part.freedom() * part.variance() / part.load();
          freedom += part.freedom();
        }
      }
    }
    return new SamplingVariance(total / freedom, freedom);
  }

  private static SamplingVariance scatter(List<Cell> cells, boolean alone, boolean clustered) {
    double variance = 0;
    double load = 0;
    double squaredLoads = 0;
    for (Cell cell : cells) {
      variance += cell.total() * cell.total() / (1 - cell.share());
      load += cell.load();
      squaredLoads += cell.load() * cell.load();
    }
    double count = clustered && load > 0 ? load * load / squaredLoads : cells.size();
    return new SamplingVariance(variance, Math.max(1, alone ? count - 1 : count));
  }

  static SamplingVariance sum(List<SamplingVariance> parts) {
    double total = 0;
    double spread = 0;
    for (SamplingVariance part : parts) {
      total += part.value();
    }
    for (SamplingVariance part : parts) {
      spread += (part.value() / total) * (part.value() / total) / part.freedom();
    }
    return new SamplingVariance(total, 1 / spread);
  }

  /** Half the width of a large-sample interval. Data that do not vary give none. */
  double margin(double level) {
    return value > 0 && freedom > 0 ? Math.sqrt(value) * quantile(level, freedom) : Double.NaN;
  }

  /** The two-sided critical value of Student's t. */
  static double quantile(double level, double freedom) {
    return Double.isInfinite(freedom)
        ? Math.sqrt(2) * Erf.erfInv(level)
        : new TDistribution(null, freedom).inverseCumulativeProbability((1 + level) / 2);
  }
}
