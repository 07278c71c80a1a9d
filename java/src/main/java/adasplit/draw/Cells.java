package adasplit.draw;

import java.util.List;

/** A scheme that balances the arms inside many sets of slots. Every slot in use is in one. */
public interface Cells {
  /**
   * Slots with one chance of treatment, whose treated count is fixed or nearly so.
   *
   * @param size more than there are slots in a block that was never finished
   */
  record Cell(int[] slots, int size) {}

  List<Cell> cells();

  /** Those of a test's scheme; none unless it has several. */
  static List<Cell> of(Redraw redraw) {
    return redraw.source().scheme() instanceof Cells balanced ? balanced.cells() : List.of();
  }
}
