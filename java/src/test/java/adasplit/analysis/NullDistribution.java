package adasplit.analysis;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Map;
import java.util.TreeMap;

/** The p-values of a true null over all of a design's assignments. */
final class NullDistribution {
  private final TreeMap<Double, Double> masses = new TreeMap<>();
  private double total;

  void add(double p, double mass) {
    masses.merge(p, mass, Double::sum);
    total += mass;
  }

  /** At every level, the chance of rejecting is at most that level, and it is not always 0. */
  void assertValid(String what) {
    assertTrue(masses.firstKey() < 0.5, what + " never rejects");
    double reached = 0;
    for (Map.Entry<Double, Double> entry : masses.entrySet()) {
      reached += entry.getValue();
      double size = reached / total;
      assertTrue(size <= entry.getKey() + 1e-12, what + ": " + size + " at " + entry.getKey());
    }
  }
}
