package adasplit.estimate;

import adasplit.outcome.Estimand;
import adasplit.settings.Measure;

/**
 * What to estimate.
 *
 * @param adjusted whether the covariates sharpen it
 * @param horizon the time at which follow-up is cut, for a measure that has one
 * @param robust whether to use a robust error even where the peer's is a model's own
 */
public record Request(
    Estimand estimand, boolean adjusted, double horizon, double confidence, boolean robust) {
  public Measure measure() {
    return estimand.measure();
  }
}
