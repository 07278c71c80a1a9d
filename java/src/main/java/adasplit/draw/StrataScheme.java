package adasplit.draw;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** A shuffle within several strata, which tells a statistic where they lie. */
public final class StrataScheme implements Scheme {
  private final ShuffleScheme shuffle;
  private final List<ShuffleScheme.Counts> counts;

  public StrataScheme(ShuffleScheme shuffle, List<ShuffleScheme.Counts> counts) {
    this.shuffle = shuffle;
    this.counts = counts;
  }

  List<Cell> cells() {
    int[] slots = shuffle.slots();
    List<Cell> cells = new ArrayList<>();
    int first = 0;
    for (ShuffleScheme.Counts cell : counts) {
      cells.add(new Cell(Arrays.copyOfRange(slots, first, first + cell.size()), cell.size()));
      first += cell.size();
    }
    return cells;
  }

  @Override
  public int words() {
    return shuffle.words();
  }

  @Override
  public double[] chances() {
    return shuffle.chances();
  }

  @Override
  public double assignments() {
    return shuffle.assignments();
  }

  @Override
  public Drawer drawer(SplittableRandom random) {
    return shuffle.drawer(random);
  }

  @Override
  public long enumerate(long index, long[] bits, int at) {
    return shuffle.enumerate(index, bits, at);
  }

  @Override
  public Moments centre(double[] weights) {
    return shuffle.centre(weights);
  }
}
