package adasplit.result;

/**
 * What a reader should know of one row. One on a whole comparison is on each of its subgroups.
 * Later releases may add more.
 */
public enum Remark {
  /** Its error is Cox's own, which assumes proportional hazards. */
  MODEL_BASED,
  /** Closed testing of unions rejects it, and Holm's procedure would not. */
  BEYOND_HOLM,
  /** Its estimate is so far in the direction that was not tested that a test of it would reject. */
  OTHER_DIRECTION,
  /** Its arms are censored unequally, which this method can take for an effect. */
  UNEQUAL_CENSORING,
  /** The outcome is too tied or skewed for this test of a margin to speak of the means. */
  DOUBTFUL_SHIFT,
  /** The outcome is so skewed that, with arms of these sizes, the estimate is not nearly normal. */
  SKEWED,
  /** One arm is too small, beside the other, for its studentized test to hold for the average. */
  LOPSIDED,
  /** It has too few units for a rate's interval in strata or pairs. */
  FEW_UNITS,
  /** Its treated are followed for less time than its controls, beyond chance. */
  TREATED_LEAVE_SOONER,
  CONTROLS_LEAVE_SOONER,
  /** So few units have an event, or leave a bound, that its interval is Newcombe's. */
  SPARSE,
  /** The outcome's tail is too long for a studentized test to hold for the average. */
  LONG_TAIL,
  /** None of its treatments can be re-drawn, so its p-value is 1. */
  FROZEN,
  /** It has no estimate, or no standard error. */
  NO_ESTIMATE,
  /** The smaller arm has the larger spread, and the test is not studentized. */
  UNEQUAL_SPREADS,
  /** It is rejected, but its estimate points the other way. */
  OPPOSED,
  /** Its randomization interval holds a null that the test rejects. */
  GAP,
  /** The default horizon leaves over a quarter of the events out of the estimates. */
  SHORT_HORIZON,
  /** The replayed design would hardly have given the actual treatments. */
  UNLIKELY_TREATMENTS,
  /** That design is so nearly deterministic that no p-value can be small. */
  FEW_ASSIGNMENTS,
  /** Monte-Carlo error could change a decision; {@link Cautions#draws} says how many to use. */
  FEW_DRAWS,
  /** A search could reveal the patients only in a few large groups. */
  COARSE_SEARCH,
  /** A search selects the patients, and their arms are censored unequally. */
  CENSORED_SEARCH
}
