package adasplit.draw;

import org.jspecify.annotations.Nullable;

/**
 * The statistic sum a (z - e), with one weight for each unit of a subgroup. With a second set of
 * weights it is the larger of the two sums, once the second is standardised, lowered by a handicap
 * in standard deviations and put on the scale of the first.
 */
public record Statistic(double[] weights, double @Nullable [] second, double handicap) {
  public Statistic(double[] weights) {
    this(weights, null, 0);
  }
}
