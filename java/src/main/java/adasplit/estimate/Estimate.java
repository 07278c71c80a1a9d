package adasplit.estimate;

import adasplit.result.Effect;
import java.util.List;

/** A subgroup's effect, with what is needed to compare it with another's. */
public final class Estimate {
  static final Estimate NONE = bare(Effect.NONE);

  private final Effect effect;
  private final double value;
  private final SamplingVariance variance;
  private final Influence influence;
  private final Footing basis;

  /** What the interval rests on. */
  public enum Footing {
    ROBUST,
    /** The information of a model, which must then be right. */
    MODEL,
    /** A score interval, since events are few. */
    SCORE,
    /** A score interval for so few events that the standard error is no guide. */
    SPARSE
  }

  /** The value and the variance are on the scale of contrasts: the logarithm, for a ratio. */
  Estimate(
      Effect effect, double value, SamplingVariance variance, Influence influence, Footing basis) {
    this.effect = effect;
    this.value = value;
    this.variance = variance;
    this.influence = influence;
    this.basis = basis;
  }

  /** One that cannot be compared. */
  static Estimate bare(Effect effect) {
    return new Estimate(
        effect,
        Double.NaN,
        SamplingVariance.UNKNOWN,
        new Influence(List.of(), false),
        Footing.ROBUST);
  }

  public Effect effect() {
    return effect;
  }

  public Footing basis() {
    return basis;
  }

  double value() {
    return value;
  }

  SamplingVariance variance() {
    return variance;
  }

  Influence influence() {
    return influence;
  }
}
