package adasplit.trial;

import adasplit.numeric.Indices;
import org.jspecify.annotations.Nullable;

/**
 * Disjoint subgroups, such as the levels of one factor. The subgroups of different terms overlap.
 *
 * @param codes by row, from 0 with none skipped, or -1 for a row in none of them
 * @param mu the caller's own fitted outcomes, if any
 */
public record Term(int[] codes, double @Nullable [] mu) {
  public int count() {
    return Indices.count(codes);
  }
}
