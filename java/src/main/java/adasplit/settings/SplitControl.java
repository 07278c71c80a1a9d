package adasplit.settings;

import adasplit.guard.Require;

/**
 * Settings of the splits.
 *
 * @param initial the share of units revealed first
 * @param maxNuisance the largest share of any subgroup that may be revealed
 * @param tolerance the change in tau below which a refit counts as settled
 * @param window how many settled refits in a row end the search
 * @param batch units revealed between refits, or 0 to choose by the trial's size
 * @param positiveOnly under selection by certainty, whether to give no weight to tested units whose
 *     fitted effect is not positive; without that, harm can pass for benefit
 */
public record SplitControl(
    double initial,
    double maxNuisance,
    double tolerance,
    int window,
    int batch,
    Selection selection,
    BarSettings bar,
    boolean positiveOnly) {
  public static final SplitControl DEFAULT =
      new SplitControl(0.05, 0.5, 0.01, 50, 0, Selection.CERTAINTY, BarSettings.DEFAULT, true);

  private static final double LINEAR_BATCHES = 500;
  private static final double BOOSTED_BATCHES = 20;

  /** Which units are revealed first: those of least certain treatment, or of smallest residual. */
  public enum Selection {
    CERTAINTY,
    RESIDUAL
  }

  public SplitControl {
    Require.between(initial, 0, 1, "initial");
    Require.between(maxNuisance, 0, 1, "max_nuisance");
    Require.between(tolerance, 0, Double.MAX_VALUE, "tolerance");
    Require.between(window, 1, Integer.MAX_VALUE, "window");
    Require.between(batch, 0, Integer.MAX_VALUE, "batch");
  }

  public int batchFor(int units) {
    double batches = bar.learner() instanceof Learner.Boost ? BOOSTED_BATCHES : LINEAR_BATCHES;
    return batch > 0 ? Math.min(batch, units) : (int) Math.ceil(units / batches);
  }
}
