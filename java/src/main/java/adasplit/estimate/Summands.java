package adasplit.estimate;

import adasplit.numeric.Dense;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The independent parts of a sum. Other sums have parts with the same keys, which ties them. */
record Summands(int[] keys, double[] values) {
  /** Strata that are small in one of the sums enter all of them by their totals. */
  static List<Summands> of(List<Influence> sums, double @Nullable [] spreads, boolean tied) {
    Set<Integer> anywhere = new HashSet<>();
    List<Set<Integer>> small = new ArrayList<>();
    for (Influence sum : sums) {
      Set<Integer> own = tied ? anywhere : new HashSet<>();
      sum.cells().stream().filter(Cell::isSmall).forEach(cell -> own.add(cell.stratum()));
      small.add(own);
    }
    return IntStream.range(0, sums.size())
        .mapToObj(i -> sums.get(i).independentTerms(small.get(i), spreads))
        .toList();
  }

  /** The correlations of some sums, as a square matrix. */
  static double[] correlations(List<Summands> sums) {
    int size = sums.size();
    double[] matrix = new double[size * size];
    for (int i = 0; i < size; i++) {
      Map<Integer, Double> own = new HashMap<>();
      for (int at = 0; at < sums.get(i).keys.length; at++) {
        own.put(sums.get(i).keys[at], sums.get(i).values[at]);
      }
      for (int j = 0; j < i; j++) {
        Summands other = sums.get(j);
        double shared = 0;
        for (int at = 0; at < other.keys.length; at++) {
          shared += other.values[at] * own.getOrDefault(other.keys[at], 0.0);
        }
        matrix[i * size + j] =
            shared == 0
                ? 0
                : shared / Math.sqrt(sums.get(i).squares()) / Math.sqrt(other.squares());
        matrix[j * size + i] = matrix[i * size + j];
      }
      matrix[i * size + i] = 1;
    }
    return matrix;
  }

  double squares() {
    return Dense.dot(values, values);
  }

  /**
   * The sum of the squared shares of a variance: one over the number of equal parts that it is
   * worth.
   */
  double concentration(double variance) {
    double sum = 0;
    for (double value : values) {
      sum += (value * value / variance) * (value * value / variance);
    }
    return sum;
  }
}
