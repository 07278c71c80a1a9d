package adasplit.estimate;

import adasplit.result.Effect;
import adasplit.result.Link;

/**
 * An estimate on the scale of its measure's scores, and the way back from that scale.
 *
 * @param quantile how many errors its interval reaches to either side
 */
public record ScaledEstimate(Effect shown, double quantile) {
  /** Whether it has a value and an interval. */
  public boolean isKnown() {
    return Double.isFinite(value() + error() + quantile);
  }

  public double value() {
    return shown.scale().link().of(shown.estimate());
  }

  public double error() {
    return Math.sqrt(shown.variance());
  }

  /** Another value on this scale as the measure shows it, with this one's degrees of freedom. */
  public Effect effect(double other, double otherError) {
    Link link = shown.scale().link();
    double estimate = link.inverse(other);
    return new Effect(
        estimate,
        otherError / (link == Link.LOGIT ? link.slope(estimate) : 1),
        link.inverse(other - quantile * otherError),
        link.inverse(other + quantile * otherError),
        shown.scale(),
        shown.freedom());
  }
}
