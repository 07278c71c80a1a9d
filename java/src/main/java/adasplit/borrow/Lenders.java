package adasplit.borrow;

import java.util.List;

/**
 * All that a test may learn from: the evidence of the permitted subgroups, with no trace of the
 * others.
 */
public final class Lenders {
  private final int count;
  private final List<Evidence> evidence;

  Lenders(int count, List<Evidence> evidence) {
    this.count = count;
    this.evidence = evidence;
  }

  public boolean isEmpty() {
    return count == 0;
  }

  /** Their pooled evidence under each variance of a subgroup's own slopes. */
  List<Evidence> evidence() {
    return evidence;
  }
}
