package adasplit.estimate;

import adasplit.numeric.Logit;

/** The scale on which two arms' means are compared. */
enum Link {
  IDENTITY,
  LOG,
  LOGIT;

  double of(double mean) {
    return switch (this) {
      case IDENTITY -> mean;
      case LOG -> Math.log(mean);
      case LOGIT -> Math.log(mean / (1 - mean));
    };
  }

  double inverse(double value) {
    return switch (this) {
      case IDENTITY -> value;
      case LOG -> Math.exp(value);
      case LOGIT -> Logit.inverse(value);
    };
  }

  double slope(double mean) {
    return switch (this) {
      case IDENTITY -> 1;
      case LOG -> 1 / mean;
      case LOGIT -> 1 / (mean * (1 - mean));
    };
  }
}
