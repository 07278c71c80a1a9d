package adasplit.settings;

/**
 * A baseline column from which a search may build its rule.
 *
 * @param values by row, with NaN where one is missing
 * @param nominal whether they are codes that have no order
 */
public record Candidate(double[] values, boolean nominal) {}
