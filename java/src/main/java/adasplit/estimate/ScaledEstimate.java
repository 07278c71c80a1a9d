package adasplit.estimate;

import adasplit.result.Effect;

/** An estimate on the scale of its measure's scores, and the way back from that scale. */
public final class ScaledEstimate {
  private final Link link;
  private final double value;
  private final double error;
  private final double quantile;

  ScaledEstimate(Estimate estimate, Request request, boolean logarithmic) {
    // A probability is scored in its log odds.
    link = !logarithmic ? Link.IDENTITY : request.measure().isRatio() ? Link.LOG : Link.LOGIT;
    Effect effect = estimate.effect();
    value = link.of(effect.estimate());
    error = effect.standardError() * (link == Link.LOGIT ? link.slope(effect.estimate()) : 1);
    Variance variance = estimate.variance();
    quantile = variance.margin(request.confidence()) / Math.sqrt(variance.value());
  }

  /** Whether it has a value and an interval. */
  public boolean isKnown() {
    return Double.isFinite(value + error + quantile);
  }

  public double value() {
    return value;
  }

  public double error() {
    return error;
  }

  /** Another value on this scale as the measure shows it, with this one's degrees of freedom. */
  public Effect effect(double other, double otherError) {
    double estimate = link.inverse(other);
    return new Effect(
        estimate,
        otherError / (link == Link.LOGIT ? link.slope(estimate) : 1),
        link.inverse(other - quantile * otherError),
        link.inverse(other + quantile * otherError));
  }
}
