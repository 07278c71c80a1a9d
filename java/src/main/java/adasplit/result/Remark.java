package adasplit.result;

/** What a reader should know of one row. Later releases may add more. */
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
  LONG_TAIL
}
