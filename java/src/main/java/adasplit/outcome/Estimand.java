package adasplit.outcome;

import adasplit.result.Link;
import adasplit.result.Scale;
import adasplit.settings.Measure;

/** What a measure means for one kind of outcome. Each has one estimator. */
public enum Estimand {
  MEAN_DIFFERENCE(Measure.DIFFERENCE, 1, Timing.NONE),
  RISK_DIFFERENCE(Measure.DIFFERENCE, 1, Timing.NONE),
  RISK_RATIO(Measure.RISK_RATIO, 1, Timing.NONE),
  ODDS_RATIO(Measure.ODDS_RATIO, 1, Timing.NONE),
  RATE_RATIO(Measure.RATE_RATIO, 1, Timing.NONE),
  WIN_PROBABILITY(Measure.WIN_PROBABILITY, 1, Timing.NONE),
  WIN_ODDS(Measure.WIN_ODDS, 1, Timing.NONE),
  COMMON_ODDS(Measure.ODDS_RATIO, 1, Timing.NONE),
  RMST(Measure.RMST, 1, Timing.ESTIMATE),
  HAZARD_RATIO(Measure.HAZARD_RATIO, -1, Timing.NONE),
  RECURRENCE_RATIO(Measure.HAZARD_RATIO, -1, Timing.NONE),
  DIFFERENCE_BY_HORIZON(Measure.DIFFERENCE, -1, Timing.TEST),
  RATIO_BY_HORIZON(Measure.RISK_RATIO, -1, Timing.TEST);

  /** What it does with a horizon. */
  public enum Timing {
    NONE,
    /** Its estimate stops there, and the data can choose one. */
    ESTIMATE,
    /** Its test stops there too, so the data must not. */
    TEST
  }

  private final Measure measure;
  private final int direction;
  private final Timing timing;

  Estimand(Measure measure, int direction, Timing timing) {
    this.measure = measure;
    this.direction = direction;
    this.timing = timing;
  }

  public Measure measure() {
    return measure;
  }

  public Timing timing() {
    return timing;
  }

  public Scale scale() {
    if (this == WIN_PROBABILITY) {
      return new Scale(Link.LOGIT, 0.5, direction);
    }
    return measure.isRatio()
        ? new Scale(Link.LOG, 1, direction)
        : new Scale(Link.IDENTITY, 0, direction);
  }

  /** Whether it compares counts, of which one patient can have many. */
  public boolean isOfRates() {
    return this == RATE_RATIO || this == RECURRENCE_RATIO;
  }

  /** The outcome as it reads it, so that a star and an estimate answer alike. */
  public Outcome reading(Outcome outcome, double horizon) {
    return timing == Timing.TEST ? new Risks((FirstEvent) outcome, horizon) : outcome;
  }
}
