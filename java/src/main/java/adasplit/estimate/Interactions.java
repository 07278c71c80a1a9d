package adasplit.estimate;

import adasplit.numeric.Cholesky;
import adasplit.numeric.Dense;
import adasplit.result.Effect;
import adasplit.result.Interaction;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;

/** Wald tests that the subgroups of a term share one effect. */
public final class Interactions {
  private Interactions() {}

  /** Its statistic is referred to an F distribution after it is multiplied by the factor. */
  private record Wald(double statistic, double factor, double freedom, double gapVariance) {}

  /** Spanning says that clusters tie the levels' errors together. */
  public static Interaction of(List<Estimate> levels, boolean spanning, Estimates.Request request) {
    Predicate<Estimate> usable =
        level -> Double.isFinite(level.value()) && level.variance().value() > 0;
    List<Boolean> compared = levels.stream().map(usable::test).toList();
    List<Estimate> used = levels.stream().filter(usable).toList();
    if (used.size() < 2) {
      return new Interaction(compared, Double.NaN, Double.NaN, Effect.NONE);
    }
    boolean tied = spanning || used.stream().anyMatch(level -> level.influence().sharesStrata());
    Wald wald = tied ? correlated(used) : independent(used);
    double numerator = used.size() - 1;
    double scaled = wald.statistic() * wald.factor();
    double p =
        Double.isInfinite(wald.freedom())
            ? Gamma.regularizedGammaQ(numerator / 2, scaled / 2)
            : Beta.regularizedBeta(
                wald.freedom() / (wald.freedom() + scaled), wald.freedom() / 2, numerator / 2);
    Effect contrast = Effect.NONE;
    if (used.size() == 2) {
      double gap = used.get(1).value() - used.get(0).value();
      double margin = new Variance(wald.gapVariance(), wald.freedom()).margin(request.confidence());
      DoubleUnaryOperator shown = request.measure().isRatio() ? Math::exp : value -> value;
      contrast =
          new Effect(
              shown.applyAsDouble(gap),
              Math.sqrt(wald.gapVariance()),
              shown.applyAsDouble(gap - margin),
              shown.applyAsDouble(gap + margin));
    }
    return new Interaction(compared, wald.statistic(), p, contrast);
  }

  /** Cochran's Q, with Welch's allowance for the error of the variances. */
  private static Wald independent(List<Estimate> levels) {
    double total = 0;
    double mean = 0;
    for (Estimate level : levels) {
      total += 1 / level.variance().value();
      mean += (level.value() - mean) / level.variance().value() / total;
    }
    double statistic = 0;
    double doubt = 0;
    for (Estimate level : levels) {
      double weight = 1 / level.variance().value();
      statistic += weight * (level.value() - mean) * (level.value() - mean);
      doubt += (1 - weight / total) * (1 - weight / total) / level.variance().freedom();
    }
    double span = (double) levels.size() * levels.size() - 1;
    return new Wald(
        statistic,
        1 / (1 + 2 * (levels.size() - 2) * doubt / span),
        span / (3 * doubt),
        levels.get(0).variance().value() + levels.get(1).variance().value());
  }

  /** Hotelling's test of each level against the first. */
  private static Wald correlated(List<Estimate> levels) {
    int size = levels.size() - 1;
    double[][] covariance = covariance(levels);
    double[] gaps = new double[size];
    double[] ofGaps = new double[size * size];
    for (int i = 1; i <= size; i++) {
      gaps[i - 1] = levels.get(i).value() - levels.get(0).value();
      for (int j = 1; j <= size; j++) {
        ofGaps[(i - 1) * size + j - 1] =
            covariance[i][j] - covariance[i][0] - covariance[0][j] + covariance[0][0];
      }
    }
    double freedom =
        levels.stream().mapToDouble(level -> level.variance().freedom()).min().orElseThrow();
    Cholesky factor = new Cholesky(ofGaps, size);
    boolean testable = factor.rank() == size && freedom > size - 1;
    return new Wald(
        testable ? Dense.dot(gaps, factor.solve(gaps)) : Double.NaN,
        1 - (size - 1) / freedom,
        freedom - size + 1,
        ofGaps[0]);
  }

  private static double[][] covariance(List<Estimate> levels) {
    Set<Integer> small = new HashSet<>();
    for (Estimate level : levels) {
      level.influence().cells().stream().filter(Cell::isSmall).forEach(c -> small.add(c.stratum()));
    }
    List<Map<Integer, Double>> terms =
        levels.stream().map(level -> level.influence().independentTerms(small)).toList();
    double[] scales = new double[levels.size()];
    Arrays.setAll(
        scales, i -> Math.sqrt(levels.get(i).variance().value() / dot(terms.get(i), terms.get(i))));
    double[][] covariance = new double[scales.length][scales.length];
    for (int i = 0; i < scales.length; i++) {
      for (int j = 0; j < i; j++) {
        double shared = dot(terms.get(i), terms.get(j));
        covariance[i][j] = shared == 0 ? 0 : shared * scales[i] * scales[j];
        covariance[j][i] = covariance[i][j];
      }
      covariance[i][i] = levels.get(i).variance().value();
    }
    return covariance;
  }

  private static double dot(Map<Integer, Double> first, Map<Integer, Double> second) {
    double sum = 0;
    for (Map.Entry<Integer, Double> entry : first.entrySet()) {
      sum += entry.getValue() * second.getOrDefault(entry.getKey(), 0.0);
    }
    return sum;
  }
}
