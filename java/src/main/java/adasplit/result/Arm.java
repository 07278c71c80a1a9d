package adasplit.result;

/**
 * Crude figures for one arm of a subgroup, with NaN for those that do not apply.
 *
 * @param events for a binary, counted or timed outcome; for a risk, those by the horizon
 * @param mean for a numeric, binary or counted outcome
 * @param median Kaplan and Meier's, where the curve falls that far
 * @param exposure the time at risk, in all
 * @param risk of the event by the horizon
 * @param medianLow with {@code medianHigh}, where Greenwood's limits of the log curve cross a half
 */
public record Arm(
    int units,
    double events,
    double mean,
    double median,
    double sd,
    double exposure,
    double risk,
    double medianLow,
    double medianHigh) {
  private static final double NONE = Double.NaN;

  public Arm(int units, double events, double mean, double median) {
    this(units, events, mean, median, NONE, NONE, NONE, NONE, NONE);
  }

  /** One whose events, if any, came over a time at risk. */
  public static Arm of(int units, double events, double exposure) {
    return new Arm(units, events, NONE, NONE, NONE, exposure, NONE, NONE, NONE);
  }

  public Arm withMean(double value, double deviation) {
    return new Arm(units, events, value, median, deviation, exposure, risk, medianLow, medianHigh);
  }

  public Arm withMedian(double value, double low, double high) {
    return new Arm(units, events, mean, value, sd, exposure, risk, low, high);
  }

  public Arm withRisk(double value) {
    return new Arm(units, events, mean, median, sd, exposure, value, medianLow, medianHigh);
  }
}
