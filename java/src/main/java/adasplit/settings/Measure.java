package adasplit.settings;

/** How a subgroup's effect is expressed, treated against control. Ratios are marginal. */
public enum Measure {
  /** In means, or in risks, which for a time are by a horizon. */
  DIFFERENCE,
  RISK_RATIO,
  /** For an ordinal outcome, the common odds of a higher grade. */
  ODDS_RATIO,
  /** The difference in restricted mean survival time; the default for a survival outcome. */
  RMST,
  /** Cox's, with Efron's treatment of ties. */
  HAZARD_RATIO,
  /** That a treated unit does better than a control, ties counting half; the ordinal default. */
  WIN_PROBABILITY,
  /** The odds of that. */
  WIN_ODDS,
  /** Of events over exposure; the default where there is an exposure, and allowed for any count. */
  RATE_RATIO;

  /** Whether its errors and contrasts are on the log scale. */
  public boolean isRatio() {
    return this != DIFFERENCE && this != RMST && this != WIN_PROBABILITY;
  }
}
