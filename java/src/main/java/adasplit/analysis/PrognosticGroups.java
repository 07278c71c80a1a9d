package adasplit.analysis;

import adasplit.learn.Residuals;
import adasplit.numeric.Dense;
import adasplit.numeric.KeySort;
import adasplit.numeric.Ranges;
import adasplit.numeric.Ties;
import adasplit.settings.Learner;
import adasplit.trial.Units;
import adasplit.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Groups of like prognosis, by a fit of the outcome with the arms pooled. */
final class PrognosticGroups {
  // The groups, and the clusters in each. A large trial needs many, since it can detect even the
  // little prognosis that is left inside one.
  private static final int USUAL_GROUPS = 10;
  private static final int LEAST_GROUP = 20;
  private static final int LARGEST_GROUP = 400;

  // A column's square enters if its chi-squared, and its share beside the lines' fit, are so large.
  private static final double CLEAR_CURVE = 12;
  private static final double LARGE_CURVE = 0.15;

  // In standard deviations of all: a group as wide as the first is halved until within the second.
  private static final double WIDE = 0.6;
  private static final double NARROW = 0.25;
  private static final int LEAST_HALF = 8;

  private PrognosticGroups() {}

  /** By cluster, a number that its group shares. */
  static double[] of(Units units, Work work) {
    Ranges clusters = units.layout().clusters();
    double[] fitted = fitted(withCurves(units, work), work);
    double[] means = new double[clusters.count()];
    Arrays.setAll(means, c -> Dense.mean(fitted, clusters.start(c), clusters.end(c)));
    double[] ranks = Ties.quantiles(means, 0, means.length, 1e-9 * Dense.largest(units.y()));
    int wanted = Math.max(USUAL_GROUPS, means.length / LARGEST_GROUP);
    int count = Math.max(1, Math.min(wanted, means.length / LEAST_GROUP));
    double[] groups = new double[means.length];
    Arrays.setAll(groups, c -> Math.floor(count * ranks[c]));
    KeySort sort = new KeySort(groups.length).thenBy(groups);
    Ranges ties = sort.ties();
    double spread = deviation(means);
    for (int g = 0; g < ties.count(); g++) {
      int[] members = Arrays.copyOfRange(sort.order(), ties.start(g), ties.end(g));
      if (deviation(Dense.gather(means, members)) > WIDE * spread) {
        halve(members, ranks, means, NARROW * spread, groups);
      }
    }
    return groups;
  }

  /** A skewed predictor leaves most of its prognosis inside the last group. */
  private static void halve(
      int[] members, double[] ranks, double[] means, double narrow, double[] groups) {
    double middle = Arrays.stream(members).mapToDouble(c -> ranks[c]).average().orElseThrow();
    int[] lower = Arrays.stream(members).filter(c -> ranks[c] <= middle).toArray();
    int[] upper = Arrays.stream(members).filter(c -> ranks[c] > middle).toArray();
    if (Math.min(lower.length, upper.length) >= LEAST_HALF
        && deviation(Dense.gather(means, members)) > narrow) {
      // No other group has this number, as the ranks lie between 0 and 1.
      Arrays.stream(upper).forEach(c -> groups[c] = middle);
      halve(lower, ranks, means, narrow, groups);
      halve(upper, ranks, means, narrow, groups);
    }
  }

  private static Units withCurves(Units units, Work work) {
    double[] residuals = Residuals.of(units, null, new Learner.Linear(), work);
    double left = Dense.dot(residuals, residuals);
    double explained = units.count() * Math.pow(deviation(units.y()), 2) - left;
    List<double[]> columns = new ArrayList<>(List.of(units.x()));
    for (double[] column : units.x()) {
      double[] square = centred(Arrays.stream(centred(column)).map(x -> x * x).toArray());
      double gain = Math.pow(Dense.dot(square, residuals), 2) / Dense.dot(square, square);
      if (gain > Math.max(CLEAR_CURVE * left / units.count(), LARGE_CURVE * explained)) {
        columns.add(square);
      }
    }
    double[][] x = columns.toArray(double[][]::new);
    return new Units(x, units.y(), units.e(), units.kinds(), units.layout());
  }

  private static double[] fitted(Units units, Work work) {
    double[] residuals = Residuals.of(units, null, new Learner.Linear(), work);
    return IntStream.range(0, units.count())
        .mapToDouble(i -> units.y()[i] - residuals[i])
        .toArray();
  }

  private static double[] centred(double[] values) {
    return Ranges.whole(values.length).centre(values);
  }

  private static double deviation(double[] values) {
    return Math.sqrt(Dense.meanSquare(centred(values)));
  }
}
