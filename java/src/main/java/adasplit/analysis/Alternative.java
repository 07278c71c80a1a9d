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
}
