package adasplit.borrow;

import adasplit.numeric.Dense;
import adasplit.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Predicts the effect's coefficients in one subgroup from other subgroups. Each has the shared
 * coefficients plus a deviation of its own; how large the shared slopes and the deviations are is
 * averaged over a grid. The unit is the standard error of one subgroup's average effect.
 */
final class SharedEffectModel {
  private static final double SHARED_INTERCEPT_MEAN = 2;
  private static final double SHARED_INTERCEPT_VARIANCE = 4;
  private static final double OWN_INTERCEPT_VARIANCE = 1;
  private static final double[] SHARED_SLOPE_VARIANCES = {0, 1, 4, 16, 64};
  private static final double[] OWN_SLOPE_VARIANCES = {0, 4, 16};
  private static final double PRIOR_ODDS_ON_NO_SLOPES = 4;

  private SharedEffectModel() {}

  /**
   * The first two moments of the coefficients in a new subgroup, and the probability that all
   * subgroups share their slopes. The evidence is the log Bayes factor of the whole grid against no
   * slopes.
   */
  record Prediction(double[] mean, double[] covariance, double agreement, double evidence) {}

  /** The standard deviations of a subgroup's own coefficients, at each point of the grid. */
  static List<double[]> ownDeviations(int size) {
    return Arrays.stream(OWN_SLOPE_VARIANCES)
        .mapToObj(variance -> deviations(size, OWN_INTERCEPT_VARIANCE, variance))
        .toList();
  }

  static Prediction predict(Lenders lenders, Work work) {
    int size = lenders.evidence().get(0).shift().length;
    double[] priorMean = new double[size];
    priorMean[0] = SHARED_INTERCEPT_MEAN;
    List<double[]> ownDeviations = ownDeviations(size);
    List<Evidence.Normal> parts = new ArrayList<>();
    for (int point = 0; point < OWN_SLOPE_VARIANCES.length; point++) {
      Evidence evidence = lenders.evidence().get(point);
      double[] own = ownDeviations.get(point);
      for (double shared : SHARED_SLOPE_VARIANCES) {
        work.checkCancelled();
        Evidence.Normal part =
            evidence.update(priorMean, deviations(size, SHARED_INTERCEPT_VARIANCE, shared));
        for (int i = 0; i < size; i++) {
          part.covariance()[i * size + i] += own[i] * own[i];
        }
        double logPrior = logPrior(shared) + logPrior(OWN_SLOPE_VARIANCES[point]);
        parts.add(
            new Evidence.Normal(part.mean(), part.covariance(), part.logLikelihood() + logPrior));
      }
    }
    return matchMoments(parts);
  }

  private static Prediction matchMoments(List<Evidence.Normal> parts) {
    int size = parts.get(0).mean().length;
    double best = parts.stream().mapToDouble(Evidence.Normal::logLikelihood).max().orElseThrow();
    double[] odds =
        parts.stream().mapToDouble(part -> Math.exp(part.logLikelihood() - best)).toArray();
    double[] shares = Dense.scaled(1 / Arrays.stream(odds).sum(), odds);
    double[] mean = new double[size];
    double[] covariance = new double[size * size];
    for (int i = 0; i < shares.length; i++) {
      Dense.addScaled(mean, shares[i], parts.get(i).mean());
    }
    for (int i = 0; i < shares.length; i++) {
      double[] gap = parts.get(i).mean().clone();
      Dense.addScaled(gap, -1, mean);
      Dense.addScaled(covariance, shares[i], parts.get(i).covariance());
      Dense.addOuter(covariance, shares[i], gap);
    }
    // The first parts are those in which no subgroup has slopes of its own.
    double agreement = Arrays.stream(shares, 0, SHARED_SLOPE_VARIANCES.length).sum();
    double priorOfNone =
        PRIOR_ODDS_ON_NO_SLOPES
            / (PRIOR_ODDS_ON_NO_SLOPES + SHARED_SLOPE_VARIANCES.length - 1)
            * PRIOR_ODDS_ON_NO_SLOPES
            / (PRIOR_ODDS_ON_NO_SLOPES + OWN_SLOPE_VARIANCES.length - 1);
    double evidence = best - parts.get(0).logLikelihood() + Math.log(Dense.sum(odds) * priorOfNone);
    return new Prediction(mean, covariance, agreement, evidence);
  }

  private static double logPrior(double slopeVariance) {
    return slopeVariance == 0 ? Math.log(PRIOR_ODDS_ON_NO_SLOPES) : 0;
  }

  /** The slopes share their variance equally. */
  private static double[] deviations(int size, double interceptVariance, double slopeVariance) {
    double[] deviations = new double[size];
    Arrays.setAll(
        deviations, i -> Math.sqrt(i == 0 ? interceptVariance : slopeVariance / (size - 1)));
    return deviations;
  }
}
