package adasplit.learn;

import adasplit.guard.Require;
import adasplit.numeric.Dense;
import adasplit.numeric.Ranges;
import adasplit.settings.Learner;
import adasplit.trial.Units;
import adasplit.work.Work;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The outcome less a fit of it that saw no treatment. */
public final class Residuals {
  private static final double NOISE_OF_FIT = 1e-9;
  private static final double NOISE_OF_STORAGE = 8 * Math.ulp(1.0);

  private Residuals() {}

  /** From the caller's own fitted values if there are any, otherwise from the learner's. */
  public static double[] of(Units units, double @Nullable [] mu, Learner learner, Work work) {
    return mu == null ? fit(units, learner, work) : from(units, mu);
  }

  private static double[] fit(Units units, Learner learner, Work work) {
    work.report("fitting mu", 0);
    if (learner instanceof Learner.Boost boost) {
      return from(units, units.averageOverTwins(boosted(units, boost, work)));
    }
    if (learner instanceof Learner.Logistic) {
      Require.that(
          Dense.isBinary(units.y()), "A logistic learner needs an outcome of zeros and ones.");
      return from(units, LogisticRidge.fitted(units, work));
    }
    Ranges subgroups = units.layout().subgroups();
    double[] residuals = subgroups.centre(units.y());
    Ridge ridge = new Ridge(units.x(), subgroups, work);
    Dense.addScaled(residuals, -1, ridge.design().multiply(ridge.fit(residuals).slopes(), work));
    return withoutNoise(units, residuals);
  }

  private static double[] from(Units units, double[] mu) {
    double[] residuals = units.y().clone();
    Dense.addScaled(residuals, -1, mu);
    return withoutNoise(units, residuals);
  }

  public static double[] fromSubgroupMeans(Units units) {
    return withoutNoise(units, units.layout().subgroups().centre(units.y()));
  }

  private static double[] boosted(Units units, Learner.Boost boost, Work work) {
    boolean binary = Dense.isBinary(units.y());
    Require.that(
        binary || boost.loss() != Learner.Loss.LOGISTIC,
        "Logistic loss needs an outcome of zeros and ones.");
    double[][] features = Arrays.copyOf(units.x(), units.x().length + 1);
    features[units.x().length] = new double[units.count()];
    Arrays.setAll(features[units.x().length], units.layout().subgroups()::at);
    double[] weights = new double[units.count()];
    Arrays.fill(weights, 1);
    Booster booster = new Booster(features, units.layout().clusters(), boost, work);
    return booster
        .fit(
            units.y(),
            weights,
            binary && boost.loss() != Learner.Loss.SQUARED,
            done -> work.report("fitting mu", done))
        .heldOut();
  }

  /** Zeroes each subgroup whose outcome is constant or perfectly fitted: it holds no evidence. */
  private static double[] withoutNoise(Units units, double[] residuals) {
    Ranges subgroups = units.layout().subgroups();
    for (int k = 0; k < subgroups.count(); k++) {
      double least = Double.POSITIVE_INFINITY;
      double most = Double.NEGATIVE_INFINITY;
      double largestResidual = 0;
      for (int i = subgroups.start(k); i < subgroups.end(k); i++) {
        least = Math.min(least, units.y()[i]);
        most = Math.max(most, units.y()[i]);
        largestResidual = Math.max(largestResidual, Math.abs(residuals[i]));
      }
      double storage = NOISE_OF_STORAGE * Math.max(Math.abs(least), Math.abs(most));
      if (most - least <= storage || largestResidual <= NOISE_OF_FIT * (most - least) + storage) {
        Arrays.fill(residuals, subgroups.start(k), subgroups.end(k), 0);
      }
    }
    return residuals;
  }
}
