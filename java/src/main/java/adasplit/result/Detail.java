package adasplit.result;

/** What an analysis can say about each unit. */
public enum Detail {
  /** The fitted outcome. */
  MU,
  RESIDUAL,
  /** When a split revealed it, from 0. */
  STEP,
  /** The score by which a split or borrowing sorted the units. It is no estimate of the effect. */
  TAU,
  /** Its chance of treatment, given its outcome. */
  POSTERIOR,
  /** Its borrowed weight, with a mean of 1 in the subgroup. */
  WEIGHT,
  MIRROR_WEIGHT
}
