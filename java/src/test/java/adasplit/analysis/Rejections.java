package adasplit.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.math3.distribution.BinomialDistribution;

/**
 * Counts the rejections of true nulls in each cell of a simulation, and in every margin. A cell
 * shows a large fault in one setting, and a margin a small one in many.
 */
final class Rejections {
  /** The chance that one check of a valid test fails; there are a few thousand. */
  private static final double FALSE_ALARM = 1e-5;

  private final Map<String, Count> counts = new TreeMap<>();

  private record Count(int rejected, int tests) {
    Count plus(Count other) {
      return new Count(rejected + other.rejected, tests + other.tests);
    }

    boolean exceeds(double alpha) {
      return rejected > alpha * tests
          && new BinomialDistribution(null, tests, alpha).cumulativeProbability(rejected - 1)
              > 1 - FALSE_ALARM;
    }
  }

  void count(String rate, boolean rejected, Object... settings) {
    for (int kept = 0; kept < 1 << settings.length; kept++) {
      StringBuilder key = new StringBuilder(rate);
      for (int i = 0; i < settings.length; i++) {
        key.append(' ').append((kept >> i & 1) == 1 ? settings[i] : "*");
      }
      counts.merge(key.toString(), new Count(rejected ? 1 : 0, 1), Count::plus);
    }
  }

  /** The cells and margins whose rate is clearly above the level. */
  List<String> above(double alpha) {
    List<String> found = new ArrayList<>();
    counts.forEach(
        (key, count) -> {
          if (count.exceeds(alpha)) {
            found.add(key + ": " + count);
          }
        });
    return found;
  }

  /** Those of one rate that have no rejection. */
  List<String> never(String rate) {
    return counts.entrySet().stream()
        .filter(entry -> entry.getKey().startsWith(rate) && entry.getValue().rejected() == 0)
        .map(Map.Entry::getKey)
        .toList();
  }
}
