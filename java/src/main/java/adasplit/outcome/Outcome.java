package adasplit.outcome;

import adasplit.numeric.Ranges;
import adasplit.result.Arm;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What was measured, by row. It gives the scores that a test sums, and the summary of an arm. */
public interface Outcome {
  Kind kind();

  /** The estimand where none is asked for. */
  default Estimand preferred(boolean report, boolean hasHorizon) {
    return kind().estimands().get(0);
  }

  /** Whether it can be analysed as the other is, in another comparison of the same trial. */
  default boolean isCaseOf(Outcome other) {
    return kind() == other.kind();
  }

  /** Numbers, the codes of grades, or follow-up times. */
  double[] values();

  /** Its other columns, which tell apart units with one value. */
  default List<double[]> otherColumns() {
    return List.of();
  }

  Outcome select(int[] rows);

  /** What the tests work on. A subgroup's scores use no outcome outside it. */
  default double[] scores(Ranges subgroups) {
    return values();
  }

  /** Its intervals have this level, or are left out for NaN. */
  Arm summary(int[] members, double confidence);

  /** It is 0 for what only few events can skew, since intervals then err wide. */
  default double skewness() {
    return 0;
  }

  /** Where follow-up can end early, the times to that. */
  default @Nullable Times censoring() {
    return null;
  }

  /** The same, where an event of another cause is no loss to follow-up. */
  default @Nullable Times dropout() {
    return censoring();
  }

  /** Whether its scores are high where events come late, and rest on the order of the times. */
  default boolean isTimed() {
    return false;
  }

  /** Whether only the order of its values has meaning. */
  default boolean isOrdinal() {
    return false;
  }

  /** Whether its arms can differ in spread where their means are equal. */
  default boolean hasOwnSpread() {
    return true;
  }

  /** The times at risk over which its values were counted, if it has them. */
  default double @Nullable [] exposure() {
    return null;
  }

  /** The groups that have a baseline hazard of their own, if there are any. */
  default int @Nullable [] strata() {
    return null;
  }

  default int stratum(int row) {
    int[] strata = strata();
    return strata == null ? 0 : strata[row];
  }
}
