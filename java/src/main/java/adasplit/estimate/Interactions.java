package adasplit.estimate;

import adasplit.numeric.Cholesky;
import adasplit.numeric.Dense;
import adasplit.result.Effect;
import adasplit.result.Interaction;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;
import org.jspecify.annotations.Nullable;

/**
 * Score tests that the subgroups of a term share one effect. Their variances are taken under that
 * common effect, so a small level cannot look precise by chance, and one with no events in an arm
 * still counts.
 */
public final class Interactions {
  /** The least share of a chi-squared's variance that the statistic is taken to have. */
  private static final double LEAST_SPREAD = 0.25;

  private final double[] totals;
  private final double[] information;

  private final double[] concentrations;
  private final boolean tied;
  private final @Nullable Cholesky correlation;

  private Interactions(List<Level> levels, List<UnitScores> scores, boolean spanning) {
    int size = levels.size();
    List<Influence> influences =
        IntStream.range(0, size).mapToObj(k -> levels.get(k).influence(scores.get(k))).toList();
    tied = spanning || influences.stream().anyMatch(Influence::sharesStrata);
    NullVariances variances = NullVariances.of(scores, influences, tied);
    totals = new double[size];
    information = new double[size];
    for (int k = 0; k < size; k++) {
      double deviation = Math.sqrt(variances.values()[k]);
      totals[k] = scores.get(k).total() / deviation;
      information[k] = scores.get(k).totalInformation() / deviation;
    }
    concentrations = variances.concentrations();
    correlation = tied ? new Cholesky(Terms.correlations(variances.terms()), size) : null;
  }

  /** Spanning says that clusters tie the levels' errors together. */
  public static Interaction of(List<Level> levels, boolean spanning, Request request) {
    double effect = CommonEffect.of(levels);
    List<Boolean> compared = new ArrayList<>();
    List<Level> used = new ArrayList<>();
    List<UnitScores> scores = new ArrayList<>();
    for (Level level : levels) {
      UnitScores own = Double.isNaN(effect) ? UnitScores.none(0) : level.scores(effect);
      compared.add(own.variance() > 0);
      if (own.variance() > 0) {
        used.add(level);
        scores.add(own);
      }
    }
    if (used.size() < 2) {
      return new Interaction(compared, Double.NaN, Double.NaN, Effect.NONE);
    }

    Interactions test = new Interactions(used, scores, spanning);
    double statistic = test.statistic();
    Effect contrast =
        used.size() == 2
            ? Contrast.of(used.get(0).estimate(), used.get(1).estimate(), test.tied, request)
            : Effect.NONE;
    return new Interaction(compared, statistic, test.pValue(statistic), contrast);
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

  private double statistic() {
    double[] rest = withoutCommon(totals);
    return correlation != null && correlation.rank() < rest.length ? Double.NaN : inner(rest, rest);
  }

  /** A sum over its own root sum of squares varies less than a normal one, the fewer its terms. */
  private double pValue(double statistic) {
    double freedom = totals.length - 1;
    double all = Dense.dot(information, information);
    double lost = 0;
    for (int k = 0; k < totals.length; k++) {
      double part = 1 - information[k] * information[k] / all;
      lost += part * part * concentrations[k];
    }
    double scale = Math.max(LEAST_SPREAD, 1 - lost / freedom);
    return Double.isNaN(statistic)
        ? statistic
        : Gamma.regularizedGammaQ(freedom / (2 * scale), statistic / (2 * scale));
  }
}
