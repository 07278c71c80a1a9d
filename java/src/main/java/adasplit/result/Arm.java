package adasplit.result;

/**
 * Crude figures for one arm of a subgroup, with NaN for those that do not apply.
 *
 * @param events for a binary or a survival outcome
 * @param mean for a numeric or a binary outcome
 * @param median Kaplan and Meier's, where the curve falls that far
 */
public record Arm(int units, double events, double mean, double median) {}
