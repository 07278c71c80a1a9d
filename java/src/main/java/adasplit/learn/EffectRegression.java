package adasplit.learn;

import adasplit.numeric.Tiles;
import adasplit.result.EffectModel;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The two weighted regressions that BaR-learner alternates between. */
interface EffectRegression {
  /** A fitted effect: its values on the trial's units, and the model behind them. */
  record Fitted(Tiles.Values values, Supplier<EffectModel> model) {}

  /**
   * The R-learner, which minimises the sum of v (r - (z - e) tau)^2 over the revealed units.
   *
   * @param weights v by unit, or null for all ones
   */
  Fitted fitRevealed(double @Nullable [] weights);

  /**
   * The regression of r (q - e) / (e (1 - e)) on all units, with weight c e (1 - e).
   *
   * @param moments the target times its weight
   */
  Fitted fitAll(Tiles.Values moments);
}
