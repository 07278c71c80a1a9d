package adasplit.shrink;

import adasplit.estimate.ScaledEstimate;
import adasplit.guard.Require;
import adasplit.result.Effect;
import adasplit.shrink.Departures.Departure;
import adasplit.work.Work;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.jspecify.annotations.Nullable;

/**
 * Pulls each subgroup's estimate toward the overall one. A unit's effect is the overall effect plus
 * a deviation for its level of each term, and a subgroup's is the mean over its units by their
 * information, so subgroups that overlap move together.
 *
 * <p>All is reckoned in standard errors of the overall estimate. A trial is sized for the effect
 * that it expects, so that unit suits every measure, and no change of units moves a result.
 */
public final class Shrinkage {
  /** Time and memory grow with the square of their number, and more. */
  private static final int MAX_SUBGROUPS = 500;

  private final List<Departures> terms;
  private final ScaledEstimate overall;
  private final int[] starts;
  private final List<Departure> levels = new ArrayList<>();

  private Shrinkage(List<Departures> terms, ScaledEstimate overall) {
    this.terms = terms;
    this.overall = overall;
    starts = new int[terms.size() + 1];
    for (int t = 0; t < terms.size(); t++) {
      levels.addAll(terms.get(t).levels());
      starts[t + 1] = levels.size();
    }
    Require.that(
        levels.size() <= MAX_SUBGROUPS,
        "Shrinkage takes at most " + MAX_SUBGROUPS + " subgroups, not " + levels.size() + ".");
  }

  /** By term and level. There is none where the overall estimate has no interval. */
  public static List<List<Effect>> of(List<Departures> terms, ScaledEstimate overall, Work work) {
    Shrinkage shrinkage = new Shrinkage(terms, overall);
    List<List<Effect>> effects = new ArrayList<>();
    Posterior posterior = overall.isKnown() ? shrinkage.fit(work) : null;
    for (int t = 0; t < terms.size(); t++) {
      effects.add(
          posterior == null
              ? Collections.nCopies(terms.get(t).levels().size(), Effect.NONE)
              : shrinkage.effects(t, posterior));
    }
    return effects;
  }

  private Posterior fit(Work work) {
    Overlap overlap = Overlap.of(terms, starts, work);
    int size = levels.size();
    double[] gaps = new double[size];
    double[] errors = new double[size];
    for (int r = 0; r < size; r++) {
      gaps[r] = levels.get(r).gap() / overall.error();
      errors[r] = Math.sqrt(levels.get(r).variance()) / overall.error();
    }
    RealMatrix spread = MatrixUtils.createRealDiagonalMatrix(errors);
    RealMatrix contrasts = contrasts();
    RealMatrix precision = MatrixUtils.createRealMatrix(size, size);
    if (contrasts != null) {
      RealMatrix noise = Posterior.product(contrasts, spread, work);
      RealMatrix half = Posterior.product(noise, overlap.correlations(), work);
      RealMatrix product = Posterior.product(noise, half.transpose(), work);
      // Rounding can give a zero opposite signs across the diagonal, which the library refuses.
      RealMatrix covariance = product.add(product.transpose()).scalarMultiply(0.5);
      RealMatrix solved = new CholeskyDecomposition(covariance, 0, 0).getSolver().solve(contrasts);
      precision = Posterior.product(contrasts.transpose(), solved, work);
    }
    RealMatrix weighted = Posterior.product(overlap.shares().transpose(), precision, work);
    return Posterior.of(
        Posterior.product(weighted, overlap.shares(), work),
        weighted.operate(gaps),
        Posterior.product(centring(), overlap.shares(), work),
        starts,
        work);
  }

  /** Each level that is known against its term's most precise; null if there are none. */
  private @Nullable RealMatrix contrasts() {
    List<double[]> contrasts = new ArrayList<>();
    for (int t = 0; t < terms.size(); t++) {
      int base = starts[t];
      for (int r = starts[t]; r < starts[t + 1]; r++) {
        base = levels.get(r).weight() > levels.get(base).weight() ? r : base;
      }
      for (int r = starts[t]; r < starts[t + 1]; r++) {
        if (r != base && levels.get(r).isKnown()) {
          double[] contrast = new double[levels.size()];
          contrast[r] = 1;
          contrast[base] = -1;
          contrasts.add(contrast);
        }
      }
    }
    return contrasts.isEmpty()
        ? null
        : MatrixUtils.createRealMatrix(contrasts.toArray(double[][]::new));
  }

  /** Takes from each level its term's common effect. */
  private RealMatrix centring() {
    RealMatrix centring = MatrixUtils.createRealIdentityMatrix(levels.size());
    for (int t = 0; t < terms.size(); t++) {
      for (int r = starts[t]; r < starts[t + 1]; r++) {
        for (int s = starts[t]; s < starts[t + 1]; s++) {
          centring.addToEntry(r, s, -levels.get(s).weight());
        }
      }
    }
    return centring;
  }

  /**
   * A term's levels need not average to the overall effect: some units may lack the term, and odds
   * and hazard ratios do not collapse. As far as that is clear, they are centred on their own. So
   * are levels that plainly disagree, since each keeps its whole gap from their common effect.
   */
  private List<Effect> effects(int term, Posterior posterior) {
    Departures own = terms.get(term);
    double unit = overall.error();
    double centre = overall.value();
    double centreVariance = unit * unit;
    if (!Double.isNaN(own.common())) {
      double offset = own.common() - centre;
      double clear =
          Math.max(own.discord(), offset * offset / (offset * offset + own.commonVariance()));
      centre += clear * offset;
      centreVariance += clear * (own.commonVariance() - centreVariance);
      centreVariance += clear * (1 - clear) * offset * offset;
    }
    List<Effect> effects = new ArrayList<>();
    for (int r = starts[term]; r < starts[term + 1]; r++) {
      Departure level = levels.get(r);
      double variance = posterior.variances()[r] * unit * unit;
      // Where levels differ in spread, the part of a gap that is kept errs with the centre.
      double kept =
          level.isKnown() && level.weight() < 1
              ? Math.min(1, variance / gapVariance(own, level))
              : 0;
      double total = centreVariance + variance + 2 * kept * level.covariance();
      // That sum takes the centre to err as the common effect does, and falls short if it errs
      // less.
      double error = Math.sqrt(Math.max(total, kept * level.variance()));
      effects.add(overall.effect(centre + posterior.means()[r] * unit, error));
    }
    return effects;
  }

  private static double gapVariance(Departures term, Departure level) {
    return level.variance() * (1 - 2 * level.weight())
        + term.levels().stream().mapToDouble(l -> l.weight() * l.weight() * l.variance()).sum();
  }
}
