package adasplit.search;

import adasplit.numeric.Dense;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * The effect, averaged over all rules by their posterior chances.
 *
 * @param sizes by cluster, its units
 * @param fitted by cluster
 * @param overall its mean over the trial
 */
record Gains(Rules rules, double[] sizes, double[] fitted, double overall) {
  /** Standard errors from 0 within which the overall effect is taken to be 0. */
  private static final double CLEAR = 1.75;

  /** A rule aims to leave out those who gain less than this part of a clear overall effect. */
  private static final double WORTHWHILE = 0.5;

  /** What a condition must add to a rule, as a part of all that there is to win or lose. */
  private static final double PRICE = 0.02;

  private static final double TIED = 1e-9;

  /** The scores and their information are by cluster, and 0 for one that is hidden. */
  static Gains of(
      Rules rules, double[] priors, double[] scores, double[] information, double[] sizes) {
    double total = Dense.sum(information);
    if (total == 0) {
      return new Gains(rules, sizes, new double[scores.length], 0);
    }
    double overall = Dense.sum(scores) / total;
    double[] centred = scores.clone();
    Dense.addScaled(centred, -overall, information);
    RuleScore[] contrasts = RuleScore.of(rules, rules.count(), centred, information);
    double[] gains =
        RuleScore.fitted(rules, contrasts, RuleScore.posterior(contrasts, k -> priors[k]));
    double offset = Dense.dot(gains, sizes) / Dense.sum(sizes);
    // An overall effect that may be chance would drown the faint pattern of a failed trial.
    boolean clear = (overall + offset) * total > CLEAR * Math.sqrt(Dense.dot(centred, centred));
    Arrays.setAll(gains, c -> gains[c] + (clear ? overall : -offset));
    return new Gains(rules, sizes, gains, clear ? overall + offset : 0);
  }

  /**
   * The side with the largest total of worthwhile gain, as {@link Rules#side} numbers them. Of
   * equals, everyone or else the first is taken.
   */
  int best(IntPredicate allowed) {
    double[] worth = new double[sizes.length];
    Arrays.setAll(worth, c -> sizes[c] * (fitted[c] - WORTHWHILE * overall));
    double[] totals = rules.bySide(worth);
    double scale = Arrays.stream(worth).map(Math::abs).sum();
    int best = rules.everyone();
    double most = allowed.test(best) ? totals[best] : Double.NEGATIVE_INFINITY;
    for (int side = 0; side < rules.everyone(); side++) {
      double total = totals[side] - PRICE * scale * rules.rule(side / 2).conditions().size();
      if (allowed.test(side) && total > most + TIED * scale) {
        most = total;
        best = side;
      }
    }
    return best;
  }
}
