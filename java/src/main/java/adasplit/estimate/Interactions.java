package adasplit.estimate;

import adasplit.numeric.Cholesky;
import adasplit.numeric.Dense;
import adasplit.result.Effect;
import adasplit.result.Interaction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.special.Gamma;
import org.jspecify.annotations.Nullable;

/** Score tests that the subgroups of a term share one effect: against any other, and a trend. */
public final class Interactions {
  /** The least share of a chi-squared's variance that the statistic is taken to have. */
  private static final double LEAST_SPREAD = 0.25;

  private final CommonScores common;

  // Both are over the standard deviations of the totals.
  private final double[] totals;
  private final double[] information;

  private final @Nullable Cholesky correlation;

  private Interactions(CommonScores common) {
    this.common = common;
    int size = common.compared().length;
    totals = new double[size];
    information = new double[size];
    for (int k = 0; k < size; k++) {
      double deviation = Math.sqrt(common.variances()[k]);
      totals[k] = common.scores().get(k).total() / deviation;
      information[k] = common.scores().get(k).totalInformation() / deviation;
    }
    correlation = common.isTied() ? new Cholesky(common.correlations(), size) : null;
  }

  public static Interaction of(CommonScores common, Request request) {
    List<Level> levels = common.levels();
    int[] used = common.compared();
    List<Boolean> compared = new ArrayList<>(Collections.nCopies(levels.size(), false));
    Arrays.stream(used).forEach(k -> compared.set(k, true));
    if (used.length < 2) {
      return new Interaction(compared, Double.NaN, Double.NaN, Effect.NONE);
    }
    Effect contrast =
        used.length == 2
            ? Contrast.of(
                levels.get(used[0]).estimate(),
                levels.get(used[1]).estimate(),
                common.isTied(),
                request)
            : Effect.NONE;
    return new Interactions(common).test(compared, contrast);
  }

  private Interaction test(List<Boolean> compared, Effect contrast) {
    double[] rest = withoutCommon(totals);
    double statistic = inner(rest, rest);
    if (Double.isNaN(statistic) || (correlation != null && correlation.rank() < rest.length)) {
      return new Interaction(compared, Double.NaN, Double.NaN, contrast);
    }
    double all = Dense.dot(information, information);
    double pValue =
        pValue(statistic, rest.length - 1, k -> 1 - information[k] * information[k] / all);
    return new Interaction(
        compared, statistic, pValue, contrast, compared.size() > 2 ? trend() : Double.NaN);
  }

  /** Against an effect that changes by one step from each level to the next. */
  private double trend() {
    double[] steps = new double[totals.length];
    Arrays.setAll(steps, k -> common.compared()[k] * information[k]);
    double[] slope = withoutCommon(steps);
    double score = inner(slope, totals);
    double all = Dense.dot(slope, slope);
    return pValue(score * score / inner(slope, slope), 1, k -> slope[k] * slope[k] / all);
  }

  /** The inner product of two standardised vectors, allowing for the levels' correlation. */
  private double inner(double[] first, double[] second) {
    return Dense.dot(first, correlation == null ? second : correlation.solve(second));
  }

  /**
   * A vector less its part along the information, which a change of the common effect would absorb.
   */
  private double[] withoutCommon(double[] vector) {
    double[] rest = vector.clone();
    Dense.addScaled(
        rest, -inner(information, vector) / inner(information, information), information);
    return rest;
  }

  /**
   * A sum over its own root sum of squares varies less than a normal one, the fewer its terms.
   *
   * @param parts each level's part of the degrees of freedom
   */
  private double pValue(double statistic, double freedom, IntToDoubleFunction parts) {
    double lost = 0;
    for (int k = 0; k < totals.length; k++) {
      lost += parts.applyAsDouble(k) * parts.applyAsDouble(k) * common.concentrations()[k];
    }
    double scale = Math.max(LEAST_SPREAD, 1 - lost / freedom);
    return Gamma.regularizedGammaQ(freedom / (2 * scale), statistic / (2 * scale));
  }
}
