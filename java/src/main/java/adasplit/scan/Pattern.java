package adasplit.scan;

import adasplit.result.Responders;

/** A way in which the effect might vary with a covariate's rank u, which lies between 0 and 1. */
enum Pattern {
  RAMP(0.45, Responders.Form.RISING, Responders.Form.FALLING),
  LOW_STEP(0.2, Responders.Form.ABOVE, Responders.Form.AT_MOST),
  HIGH_STEP(0.2, Responders.Form.ABOVE, Responders.Form.AT_MOST),
  BOWL(0.15, Responders.Form.OUTSIDE, Responders.Form.BETWEEN),
  /** The only one for a covariate with two values, whose higher has a rank above 1/2. */
  GROUP(1, Responders.Form.ABOVE, Responders.Form.AT_MOST);

  private final double share;
  private final Responders.Form upward;
  private final Responders.Form downward;

  Pattern(double share, Responders.Form upward, Responders.Form downward) {
    this.share = share;
    this.upward = upward;
    this.downward = downward;
  }

  /** Its part of the covariate's prior. */
  double share() {
    return share;
  }

  Responders.Form form(boolean up) {
    return up ? upward : downward;
  }

  double value(double u) {
    return switch (this) {
      case RAMP -> u;
      case LOW_STEP -> u > 1 / 3.0 ? 1 : 0;
      case HIGH_STEP -> u >= 2 / 3.0 ? 1 : 0;
      case BOWL -> Math.abs(u - 0.5) > 0.25 ? 1 : 0;
      case GROUP -> u > 0.5 ? 1 : 0;
    };
  }

  /** Never negative, so that harm cannot pass for benefit. */
  double weight(double u, boolean up) {
    if (this == RAMP) {
      return Math.max(up ? u - 1 / 3.0 : 2 / 3.0 - u, 0);
    }
    return up ? value(u) : 1 - value(u);
  }
}
