package adasplit.estimate;

import adasplit.design.Grouping;
import adasplit.numeric.Dense;
import adasplit.numeric.Indices;
import adasplit.numeric.Ranges;
import adasplit.trial.Layout;
import adasplit.trial.OrderedTrial;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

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

  /** Takes each unit's term, by unit of the cohort. */
  static Influence of(ArmWeights weights, int subgroup, double[] terms) {
    return of(weights, subgroup, terms, cell -> Role.APART);
  }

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
        cells.add(cell(grouping.stratum(trial.rows()[first]), role, members, weights, terms));
      }
    }
    cells.add(cell(-1, Role.POOLED, pooled.build().toArray(), weights, terms));
    cells.removeIf(cell -> cell.share() == 0);
    return new Influence(cells, trial.study().hasSharedClusters());
  }

  /** Takes the first unit of each cluster. */
  private static Cell cell(
      int stratum, Role role, int[] leaders, ArmWeights weights, double[] terms) {
    int[] counted = Indices.filter(leaders, unit -> weights.shares()[unit] > 0);
    List<int[]> arms = Indices.split(counted, weights.trial().treated());
    return new Cell(
        stratum,
        role == Role.SHARED,
        part(arms.get(1), weights, terms),
        part(arms.get(0), weights, terms));
  }

  private static Cell.Part part(int[] leaders, ArmWeights weights, double[] terms) {
    OrderedTrial trial = weights.trial();
    Cell.Part part =
        new Cell.Part(
            Indices.gather(trial.rows(), leaders),
            Dense.gather(weights.shares(), leaders),
            Dense.gather(terms, leaders));
    Grouping grouping = trial.study().design().grouping();
    Ranges clusters = trial.units().layout().clusters();
    for (int i = 0; grouping.isClustered() && i < leaders.length; i++) {
      part.codes()[i] = grouping.cluster(part.codes()[i]);
      int end = clusters.end(clusters.at(leaders[i]));
      for (int unit = leaders[i] + 1; unit < end; unit++) {
        part.shares()[i] += weights.shares()[unit];
        part.terms()[i] += terms[unit];
      }
    }
    return part;
  }

  /**
   * The error's independent parts, under keys that other subgroups share: each cluster's term about
   * its arm's mean in the cell, or the total of a stratum that is too small for that.
   */
  Map<Integer, Double> independentTerms(Set<Integer> smallStrata) {
    Map<Integer, Double> terms = new LinkedHashMap<>();
    for (Cell cell : cells) {
      if (smallStrata.contains(cell.stratum())) {
        terms.put(-2 - cell.stratum(), cell.total());
        continue;
      }
      for (Cell.Part part : List.of(cell.treated(), cell.control())) {
        double mean = Dense.mean(part.terms(), 0, part.count());
        for (int c = 0; c < part.count(); c++) {
          terms.put(part.codes()[c], part.terms()[c] - mean);
        }
      }
    }
    return terms;
  }

  boolean sharesStrata() {
    return cells.stream().anyMatch(Cell::shared);
  }

  int clusters() {
    return cells.stream().mapToInt(cell -> cell.treated().count() + cell.control().count()).sum();
  }
}
