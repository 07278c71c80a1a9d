package adasplit.borrow;

import adasplit.numeric.Dense;
import adasplit.numeric.Work;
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

  private final int size;
  private final List<Pool> pools = new ArrayList<>();

  /**
   * The first two moments of the coefficients in a new subgroup, and the probability that all
   * subgroups share their slopes.
   */
  record Prediction(double[] mean, double[] covariance, double agreement) {}

  /**
   * The subgroups' evidence under one variance of their own slopes. Sums are built up from both
   * ends, since subtracting a subgroup from a total would leave its trace in the rounding.
   */
  private record Pool(
      double slopeVariance, List<Evidence> each, Evidence[] before, Evidence[] from) {
    Evidence without(int subgroup, int laterOmitted) {
      int window = Integer.SIZE - Integer.numberOfLeadingZeros(laterOmitted);
      Evidence sum = before[subgroup].plus(from[subgroup + 1 + window]);
      for (int i = 0; i < window; i++) {
        if ((laterOmitted >> i & 1) == 0) {
          sum = sum.plus(each.get(subgroup + 1 + i));
        }
      }
      return sum;
    }
  }

  SharedEffectModel(List<Evidence> subgroups, Work work) {
    size = subgroups.get(0).shift().length;
    int count = subgroups.size();
    for (double variance : OWN_SLOPE_VARIANCES) {
      double[] deviations = deviations(OWN_INTERCEPT_VARIANCE, variance);
      List<Evidence> each = work.map(count, k -> subgroups.get(k).blurred(deviations));
      Evidence[] before = new Evidence[count + 1];
      Evidence[] from = new Evidence[count + 1];
      before[0] = Evidence.none(size);
      from[count] = Evidence.none(size);
      for (int k = 0; k < count; k++) {
        before[k + 1] = before[k].plus(each.get(k));
        from[count - 1 - k] = from[count - k].plus(each.get(count - 1 - k));
      }
      pools.add(new Pool(variance, each, before, from));
    }
  }

  /** Learns from every subgroup but this one and the later ones in the mask. */
  Prediction predict(int subgroup, int laterOmitted, Work work) {
    double[] priorMean = new double[size];
    priorMean[0] = SHARED_INTERCEPT_MEAN;
    List<Evidence.Posterior> parts = new ArrayList<>();
    for (Pool pool : pools) {
      Evidence evidence = pool.without(subgroup, laterOmitted);
      double[] own = deviations(OWN_INTERCEPT_VARIANCE, pool.slopeVariance());
      for (double shared : SHARED_SLOPE_VARIANCES) {
        work.checkCancelled();
        Evidence.Posterior part =
            evidence.update(priorMean, deviations(SHARED_INTERCEPT_VARIANCE, shared));
        for (int i = 0; i < size; i++) {
          part.covariance()[i * size + i] += own[i] * own[i];
        }
        double logPrior = logPrior(shared) + logPrior(pool.slopeVariance());
        parts.add(
            new Evidence.Posterior(
                part.mean(), part.covariance(), part.logLikelihood() + logPrior));
      }
    }
    return matchMoments(parts);
  }

  private Prediction matchMoments(List<Evidence.Posterior> parts) {
    double best = parts.stream().mapToDouble(Evidence.Posterior::logLikelihood).max().orElseThrow();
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
    // The first pool is the one in which no subgroup has slopes of its own.
    double agreement = Arrays.stream(shares, 0, SHARED_SLOPE_VARIANCES.length).sum();
    return new Prediction(mean, covariance, agreement);
  }

  private static double logPrior(double slopeVariance) {
    return slopeVariance == 0 ? Math.log(PRIOR_ODDS_ON_NO_SLOPES) : 0;
  }

  /** The slopes share their variance equally. */
  private double[] deviations(double interceptVariance, double slopeVariance) {
    double[] deviations = new double[size];
    Arrays.setAll(
        deviations, i -> Math.sqrt(i == 0 ? interceptVariance : slopeVariance / (size - 1)));
    return deviations;
  }
}
