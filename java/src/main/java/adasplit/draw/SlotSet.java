package adasplit.draw;

import adasplit.numeric.Dense;
import java.util.List;

/**
 * Some of a test's slots, in a set whose treated count is fixed or nearly so.
 *
 * @param size of the set; a block also holds arrivals that are outside the test, or never came
 */
public record SlotSet(int[] slots, int size) {
  /** The strata or blocks of a test, which hold all its slots; none under any other scheme. */
  public static List<SlotSet> of(Redraw redraw) {
    Scheme scheme = redraw.source().scheme();
    if (scheme instanceof BlockScheme blocks) {
      // The actual treatments are known only in the slots of the test's own units.
      double[] units = redraw.sum(Dense.filled(scheme.chances().length, 1)).weights();
      return blocks.cells(slot -> units[slot] > 0);
    }
    return scheme instanceof ShuffleScheme shuffle ? shuffle.strata() : List.of();
  }
}
