package adasplit.method;

import java.util.List;
import java.util.function.Function;

/** A method's way from residuals to tests. It may leave them for the caller to run. */
@FunctionalInterface
public interface Procedure {
  /** One side for each sign, 1 for an upward effect and -1 for a downward one. */
  List<Side> prepare(ScoredCohort cohort, List<Double> signs);

  /** For a method that learns anew in each direction. */
  static Procedure eachWay(Function<ScoredCohort, Side> upward) {
    return (cohort, signs) -> signs.stream().map(cohort::times).map(upward).toList();
  }
}
