package adasplit.method;

import java.util.List;
import java.util.function.Function;

/** A method's way from residuals to tests. It may leave them for the caller to run. */
@FunctionalInterface
public interface Procedure {
  /** One side for each sign, 1 for an upward effect and -1 for a downward one. */
  List<Side> prepare(Subject subject, List<Double> signs);

  /** For a method that learns anew in each direction. */
  static Procedure eachWay(Function<Subject, Side> upward) {
    return (subject, signs) -> signs.stream().map(subject::times).map(upward).toList();
  }
}
