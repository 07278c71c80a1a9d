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
  /** The outcome is too skewed for an arm of this size to have a nearly normal mean. */
  SKEWED,
  /** One arm is too small, beside the other, for its studentized test to hold for the average. */
  LOPSIDED,
  /** An arm has too few units or clusters for a robust interval of this measure in this design. */
  FEW_UNITS
}
