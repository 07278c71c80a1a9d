package adasplit.estimate;

import adasplit.design.Grouping;
import adasplit.numeric.Dense;
import adasplit.numeric.Indices;
import adasplit.numeric.Ranges;
import adasplit.trial.Layout;
import adasplit.trial.OrderedTrial;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An estimate's error as a sum over clusters, laid out by the design's cells. */
record Influence(List<Cell> cells, boolean clustered) {
  /** How a cell enters the error. */
  enum Role {
    /** Given its own counts of treated and controls. */
    APART,
    /** By its total, since the estimate does not fix its counts. */
    SHARED,
    /** With other such cells, as if there were no strata. */
    POOLED
  }

  /** Takes a term for each unit of the subgroup. */
  static Influence of(ArmWeights weights, int subgroup, double[] terms, IntFunction<Role> roles) {
    OrderedTrial trial = weights.trial();
    Layout layout = trial.units().layout();
    Ranges clusters = layout.clusters();
    Grouping grouping = trial.study().design().grouping();
    List<Cell> cells = new ArrayList<>();
    IntStream.Builder pooled = IntStream.builder();
    int from = layout.subgroups().start(subgroup);
    int to = layout.subgroups().end(subgroup);
    for (int cell = layout.cells().at(from); cell < layout.cells().at(to); cell++) {
      int first = layout.cells().start(cell);
      int[] members = Indices.between(clusters.at(first), clusters.at(layout.cells().end(cell)));
      for (int i = 0; i < members.length; i++) {
        members[i] = clusters.start(members[i]);
      }
      Role role = roles.apply(cell);
      if (role == Role.POOLED) {
        Arrays.stream(members).forEach(pooled);
      } else {
        cells.add(
            cell(
                grouping.stratum(trial.rows()[first]),
                role,
                members,
                weights,
                unit -> terms[unit - from]));
      }
    }
    cells.add(cell(-1, Role.POOLED, pooled.build().toArray(), weights, unit -> terms[unit - from]));
    cells.removeIf(cell -> cell.share() == 0);
    return new Influence(cells, trial.study().hasSharedClusters());
  }

  /** Takes the first unit of each cluster. */
  private static Cell cell(
      int stratum, Role role, int[] leaders, ArmWeights weights, IntToDoubleFunction terms) {
    int[] counted = Indices.filter(leaders, unit -> weights.shares()[unit] > 0);
    List<int[]> arms = Indices.split(counted, weights.trial().treated());
    return new Cell(
        stratum,
        role == Role.SHARED,
        part(arms.get(1), weights, terms),
        part(arms.get(0), weights, terms));
  }

  private static Cell.Part part(int[] leaders, ArmWeights weights, IntToDoubleFunction terms) {
    double[] own = new double[leaders.length];
    Arrays.setAll(own, i -> terms.applyAsDouble(leaders[i]));
    OrderedTrial trial = weights.trial();
    Cell.Part part =
        new Cell.Part(
            Indices.gather(trial.rows(), leaders), Dense.gather(weights.shares(), leaders), own);
    Grouping grouping = trial.study().design().grouping();
    Ranges clusters = trial.units().layout().clusters();
    for (int i = 0; grouping.isClustered() && i < leaders.length; i++) {
      part.codes()[i] = grouping.cluster(part.codes()[i]);
      int end = clusters.end(clusters.at(leaders[i]));
      for (int unit = leaders[i] + 1; unit < end; unit++) {
        part.shares()[i] += weights.shares()[unit];
        part.terms()[i] += terms.applyAsDouble(unit);
      }
    }
    return part;
  }

  /**
   * The independent parts, under keys that other subgroups share: each cluster's term, or the total
   * of a stratum that is too small to centre them.
   *
   * @param spreads for scores at the true effect, as in {@link Cell#centred(int, double[])}
   */
  Summands independentTerms(Set<Integer> smallStrata, double @Nullable [] spreads) {
    int[] keys = new int[clusters()];
    double[] values = new double[keys.length];
    int count = 0;
    for (Cell cell : cells) {
      if (smallStrata.contains(cell.stratum())) {
        keys[count] = -2 - cell.stratum();
        values[count++] = cell.total() / Math.sqrt(clustered ? 1 - cell.leverage() : 1);
        continue;
      }
      for (int arm = 0; arm < 2; arm++) {
        double[] centred = spreads == null ? cell.centred(arm) : cell.centred(arm, spreads);
        System.arraycopy(cell.arm(arm).codes(), 0, keys, count, centred.length);
        System.arraycopy(centred, 0, values, count, centred.length);
        count += centred.length;
      }
    }
    return new Summands(Arrays.copyOf(keys, count), Arrays.copyOf(values, count));
  }

  /** The variance of the total of scores at no effect, over shuffles within the cells. */
  double shuffledVariance() {
    double variance = 0;
    for (Cell cell : cells) {
      double odds = (double) cell.treated().count() / cell.control().count();
      for (int arm = 0; arm < 2 && odds > 0 && Double.isFinite(odds); arm++) {
        double[] centred = cell.centred(arm, new double[] {1, 1});
        variance += Dense.dot(centred, centred) * (arm == 1 ? odds : 1 / odds);
      }
    }
    return variance;
  }

  boolean sharesStrata() {
    return cells.stream().anyMatch(Cell::shared);
  }

  int clusters() {
    return cells.stream().mapToInt(cell -> cell.treated().count() + cell.control().count()).sum();
  }
}
