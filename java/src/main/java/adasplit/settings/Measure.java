package adasplit.settings;

/** How a subgroup's effect is expressed, treated against control. Ratios are marginal. */
public enum Measure {
  /** In means or risks; the default for a numeric or binary outcome. */
  DIFFERENCE,
  RISK_RATIO,
  ODDS_RATIO,
  /** The difference in restricted mean survival time; the default for a survival outcome. */
  RMST,
  /** Cox's, with Efron's treatment of ties. */
  HAZARD_RATIO,
  /** That a treated unit does better than a control, ties counting half; the ordinal default. */
  WIN_PROBABILITY,
  /** The odds of that. */
  WIN_ODDS;

  /** Whether its errors and contrasts are on the log scale. */
  public boolean isRatio() {
    return this != DIFFERENCE && this != RMST && this != WIN_PROBABILITY;
  }
}
