package adasplit.result;

import adasplit.numeric.Logit;

/** A transformation, under which an estimate is nearly normal. */
public enum Link {
  IDENTITY,
  LOG,
  LOGIT;

  public double of(double mean) {
    return switch (this) {
      case IDENTITY -> mean;
      case LOG -> Math.log(mean);
      case LOGIT -> Math.log(mean / (1 - mean));
    };
  }

  public double inverse(double value) {
    return switch (this) {
      case IDENTITY -> value;
      case LOG -> Math.exp(value);
      case LOGIT -> Logit.inverse(value);
    };
  }

  public double slope(double mean) {
    return switch (this) {
      case IDENTITY -> 1;
      case LOG -> 1 / mean;
      case LOGIT -> 1 / (mean * (1 - mean));
    };
  }
}
