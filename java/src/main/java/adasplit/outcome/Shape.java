package adasplit.outcome;

import adasplit.numeric.Dense;
import adasplit.numeric.Indices;
import adasplit.numeric.Ranges;
import java.util.Arrays;
import org.apache.commons.math3.stat.descriptive.moment.Kurtosis;
import org.apache.commons.math3.stat.descriptive.moment.Skewness;

/**
 * How far some values are from those to which a treatment could add a constant. Ranks of shifted
 * values speak of the means only where it could.
 *
 * @param ties the chance that two of them are equal
 * @param skew the mean less the median, over the mean distance from the median
 */
public record Shape(int count, double ties, double skew) {
  /** A count, or a score of up to about 20 points. */
  private static final double COARSE = 0.05;

  // Standard errors by which a shift that breaks the ties may move a rank test.
  private static final double NOTICEABLE = 0.15;
  private static final double GRAVE = 0.5;

  private static final double LEAST_SKEW = 0.1;
  private static final double CLEAR = 2.5;

  /** Times the variance of a Poisson count. */
  private static final double OVERDISPERSED = 3;

  // Beyond these, BaR-learner's effects were a tenth or more too large or too small.
  private static final double BELL_SKEWNESS = 0.7;
  private static final double BELL_EXCESS_KURTOSIS = 2;

  public static Shape of(double[] values) {
    int n = values.length;
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    double median = (sorted[(n - 1) / 2] + sorted[n / 2]) / 2;
    double pairs = 0;
    double signed = 0;
    double distance = Double.MIN_NORMAL;
    int run = 0;
    for (int i = 0; i < n; i++) {
      run = i > 0 && sorted[i] == sorted[i - 1] ? run + 1 : 0;
      pairs += run;
      signed += sorted[i] - median;
      distance += Math.abs(sorted[i] - median);
    }
    return new Shape(n, pairs / Math.max(1, n * (n - 1.0) / 2), signed / distance);
  }

  /** Whether they are no more skewed and heavy-tailed than BaR-learner's normal model can bear. */
  public static boolean isBellShaped(double[] values) {
    double noise = Math.sqrt(6.0 / values.length);
    return skewness(values) <= Math.max(BELL_SKEWNESS, 3 * noise)
        && !(new Kurtosis().evaluate(values) > Math.max(BELL_EXCESS_KURTOSIS, 6 * noise));
  }

  /** The size of the third standardised moment. */
  static double skewness(double[] values) {
    double skewness = Math.abs(new Skewness().evaluate(values));
    return Double.isFinite(skewness) ? skewness : 0;
  }

  /** The same for the scores of counted events, or 0 unless they are overdispersed. */
  static double skewnessOfCounts(Outcome outcome) {
    int rows = outcome.values().length;
    double events = outcome.summary(Indices.upTo(rows), Double.NaN).events();
    double[] scores = outcome.scores(Ranges.whole(rows));
    return Dense.dot(scores, scores) < OVERDISPERSED * events ? 0 : skewness(scores);
  }

  /** Tied pairs count half, and a shift makes them count all or nothing. */
  private double distortion() {
    return ties * Math.sqrt(3.0 * count) / 2;
  }

  public boolean isCoarse() {
    return ties >= COARSE && distortion() > GRAVE;
  }

  public boolean isShiftable() {
    return distortion() <= NOTICEABLE
        && Math.abs(skew) <= Math.max(LEAST_SKEW, CLEAR / Math.sqrt(count));
  }
}
