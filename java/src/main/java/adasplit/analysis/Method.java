package adasplit.analysis;

/** Which units a subgroup's test uses and how it weights them. Fix it before unblinding. */
public enum Method {
  /** All units, by their residuals from a fit on the covariates. */
  ADJUSTED,
  /** All units, by their outcomes less the subgroup's mean. */
  UNADJUSTED,
  /** A random half, after the effect is learned from the other half. */
  RANDOM_SPLIT,
  /** The units that AdaSplit (Zhang and Gao 2025) keeps for inference. */
  ADASPLIT,
  /** All units, by the gain that the other subgroups predict for them. Not peer reviewed. */
  BORROW,
  /** All units, by the average evidence of many guesses at who gains. Not peer reviewed. */
  SCAN;

  boolean weightsAllAlike() {
    return this == ADJUSTED || this == UNADJUSTED;
  }

  /** Whether it cannot run without treatments that it holds fixed. */
  boolean needsConditioning() {
    return this == RANDOM_SPLIT || this == ADASPLIT || this == BORROW;
  }

  /** Whether a subgroup's test may learn from the others' treatments. */
  boolean borrows() {
    return this == BORROW || this == SCAN;
  }
}
