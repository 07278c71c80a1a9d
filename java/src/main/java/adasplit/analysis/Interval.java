package adasplit.analysis;

/** Where a subgroup's interval comes from. */
public enum Interval {
  /** From the estimate and its robust error; the default. */
  LARGE_SAMPLE,
  /**
   * The shifts of a numeric outcome that the test does not reject. It is exact for an effect that
   * is constant in the subgroup and, if studentized, covers the average effect in large samples.
   */
  RANDOMIZATION
}
