package adasplit.settings;

import adasplit.guard.Require;

/**
 * Settings of BaR-learner.
 *
 * @param lambda the weight of a unit whose treatment is imputed; 0 gives the R-learner
 * @param passes how many times to impute and refit
 * @param reweight whether to weight revealed units against their chance of being revealed
 */
public record BarSettings(
    Learner learner, double lambda, int passes, Variance variance, boolean reweight) {
  public static final BarSettings DEFAULT =
      new BarSettings(new Learner.Linear(), 1, 2, Variance.TOTAL, false);

  /** Whence the noise variance comes: all residuals, or the fit on the revealed fold. */
  public enum Variance {
    TOTAL,
    FOLD
  }

  public BarSettings {
    Require.that(!(learner instanceof Learner.Logistic), "tau cannot be a logistic learner.");
    Require.between(lambda, 0, 1e6, "lambda");
    Require.between(passes, 1, 1000, "passes");
  }
}
