package adasplit.analysis;

import java.util.List;

/** The direction in which treatment is to move the outcome; for survival, greater is longer. */
public enum Alternative {
  GREATER,
  LESS,
  /** Runs the whole procedure both ways, and doubles the smaller of each p-value. */
  TWO_SIDED;

  List<Alternative> directions() {
    return this == TWO_SIDED ? List.of(GREATER, LESS) : List.of(this);
  }

  /** For each direction, the factor that turns it upward. */
  List<Double> signs() {
    return this == TWO_SIDED ? List.of(1.0, -1.0) : List.of(this == LESS ? -1.0 : 1.0);
  }
}
