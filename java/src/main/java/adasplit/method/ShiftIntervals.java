package adasplit.method;

import adasplit.draw.RandomizationTests;
import adasplit.learn.ShiftedResiduals;
import adasplit.numeric.Dense;
import adasplit.numeric.Ranges;
import adasplit.result.Effect;
import adasplit.trial.OrderedTrial;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import org.apache.commons.math3.special.Erf;

/**
 * Intervals that invert the test: from the least to the greatest shift that neither one-sided test
 * rejects. They are exact where every unit of the subgroup gains the same.
 *
 * @param adjusted whether the test uses the covariates
 * @param nullShift is never on the wrong side of a limit by rounding; but an interval spans any
 *     gaps among the shifts that are kept, so in a very small subgroup it may hold a rejected one
 */
public record ShiftIntervals(
    Scoring scoring,
    boolean adjusted,
    double confidence,
    double nullShift,
    RandomizationTests tests) {
  /** A shift this many standard errors away stands for an infinite one. */
  private static final double FARTHEST = 1e6;

  /** In a subgroup with this many clusters, a p-value only falls as the shift moves away. */
  private static final int MANY_CLUSTERS = 60;

  private static final int GRID_POINTS = 400;
  private static final double PRECISION = 1e-8;

  /** Lets a p-value that equals half of 1 - confidence reject, as it does at that level. */
  private static final double ROUNDING = 1e-12;

  /** The same effects, with these limits. */
  public List<Effect> around(List<Effect> effects, ScoredCohort cohort) {
    OrderedTrial trial = cohort.trial();
    cohort.work().report("inverting the tests", 0);
    ShiftedResiduals residuals =
        new ShiftedResiduals(
            adjusted ? trial.units().x() : new double[0][],
            trial.subgroups(),
            trial.outcome().values(),
            trial.arms(),
            cohort.work());
    return cohort.work().map(effects.size(), k -> around(effects.get(k), cohort, k, residuals));
  }

  private Effect around(
      Effect effect, ScoredCohort cohort, int subgroup, ShiftedResiduals residuals) {
    if (Double.isNaN(effect.estimate())) {
      return effect;
    }
    double level = (1 - confidence) / 2 + ROUNDING;
    ShiftedTest test = new ShiftedTest(cohort, subgroup, scoring, residuals, tests, level);
    Ranges clusters = cohort.units().layout().clusters();
    int from = cohort.subgroups().start(subgroup);
    int to = cohort.subgroups().end(subgroup);
    boolean large = clusters.at(to) - clusters.at(from) >= MANY_CLUSTERS;
    double size = Dense.largest(Arrays.copyOfRange(cohort.trial().outcome().values(), from, to));
    double step = effect.standardError() > 0 ? effect.standardError() : size > 0 ? size : 1;
    double[] limits = new double[2];
    for (int end = 0; end < 2; end++) {
      double outward = 2 * end - 1;
      DoublePredicate kept =
          shift -> {
            cohort.work().checkCancelled();
            return test.keeps(shift, -outward);
          };
      limits[end] = limit(kept, effect.estimate(), outward * step, large);
    }
    return new Effect(
        effect.estimate(),
        effect.standardError(),
        limits[0],
        limits[1],
        effect.scale(),
        effect.freedom());
  }

  /**
   * With covariates or few clusters the shifts that are kept need not be contiguous, so a small
   * subgroup is searched from the outside in, on a grid that is densest near the estimate.
   */
  private double limit(DoublePredicate kept, double estimate, double step, boolean large) {
    double near = estimate + step * (Math.sqrt(2) * Erf.erfInv(confidence) + 1);
    if (large && !kept.test(near) && kept.test(estimate)) {
      return bisect(kept, estimate, near, step);
    }
    double outer = estimate + FARTHEST * step;
    if (kept.test(outer)) {
      return Math.copySign(Double.POSITIVE_INFINITY, step);
    }
    int points = large || scoring.ranked() ? GRID_POINTS / 10 : GRID_POINTS;
    for (int point = 1; point < points; point++) {
      double shift = estimate + 2 * step / Math.tan(Math.PI * point / points);
      if (kept.test(shift)) {
        return bisect(kept, shift, outer, step);
      }
      outer = shift;
    }
    return bisect(kept, estimate - FARTHEST * step, outer, step);
  }

  /** Ends on the side that is rejected, so that a shift which is just kept stays inside. */
  private double bisect(DoublePredicate kept, double start, double end, double step) {
    double inside = start;
    double outside = end;
    double next = (nullShift - start) * (end - nullShift) > 0 ? nullShift : (start + end) / 2;
    while (Math.abs(outside - inside) > PRECISION * Math.abs(step)
        && next != inside
        && next != outside) {
      if (kept.test(next)) {
        inside = next;
      } else {
        outside = next;
      }
      next = (inside + outside) / 2;
    }
    return outside == nullShift ? next : outside;
  }
}
