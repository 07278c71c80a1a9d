package adasplit.method;

import adasplit.settings.Learner;

/**
 * How outcomes become residuals.
 *
 * @param adjusted whether to use the covariates, and any fitted values of the caller's
 * @param shift what treatment adds to every outcome under the null
 */
public record Fitting(boolean adjusted, Learner learner, double shift) {}
