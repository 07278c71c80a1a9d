package adasplit.result;

import java.util.List;
import java.util.Map;

/**
 * What a method learned on one term, for its tests of one direction.
 *
 * @param details by row of the trial, with NaN where there is none
 */
public record Learned(Map<Detail, double[]> details, List<Refit> refits) {}
