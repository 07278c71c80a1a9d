package adasplit.trial;

import adasplit.numeric.Ranges;
import org.jspecify.annotations.Nullable;

/**
 * The rows that are analysed together, by subgroup and then by their covariates.
 *
 * @param mu the caller's own fitted outcomes by row of the study, if any
 * @param extra more covariates, by row of the study
 */
public record Cohort(int[] rows, Ranges subgroups, double @Nullable [] mu, double[][] extra) {}
