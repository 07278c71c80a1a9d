package adasplit.trial;

import adasplit.guard.Require;
import adasplit.numeric.Indices;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Disjoint subgroups, such as the levels of one factor. The subgroups of different terms overlap.
 *
 * @param codes by row, from 0 with none skipped, or -1 for a row in none of them
 * @param mu the caller's own fitted outcomes, if any
 */
public record Term(int[] codes, double @Nullable [] mu) {
  /** Whether it is the whole trial. */
  public boolean holdsAllAsOne() {
    return Arrays.stream(codes).allMatch(code -> code == 0);
  }

  public void checkFilled(int subgroups) {
    boolean[] used = new boolean[subgroups + 1];
    for (int code : codes) {
      used[code + 1] = true;
    }
    for (int code = 0; code < subgroups; code++) {
      Require.that(used[code + 1], "Subgroup " + code + " has no units.");
    }
  }

  public int count() {
    return Indices.count(codes);
  }
}
