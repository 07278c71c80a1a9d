package adasplit.estimate;

import adasplit.result.Effect;
import java.util.List;

/** A subgroup's effect, with what is needed to compare it with another's. */
public final class Estimate {
  static final Estimate NONE =
      new Estimate(Effect.NONE, Double.NaN, Variance.UNKNOWN, new Influence(List.of(), false));

  private final Effect effect;
  private final double value;
  private final Variance variance;
  private final Influence influence;

  /** The value and the variance are on the scale of contrasts: the logarithm, for a ratio. */
  Estimate(Effect effect, double value, Variance variance, Influence influence) {
    this.effect = effect;
    this.value = value;
    this.variance = variance;
    // Nothing else can tie two subgroups' errors together.
    boolean tied = influence.clustered() || influence.sharesStrata();
    this.influence = tied ? influence : new Influence(List.of(), false);
  }

  public Effect effect() {
    return effect;
  }

  double value() {
    return value;
  }

  Variance variance() {
    return variance;
  }

  Influence influence() {
    return influence;
  }
}
