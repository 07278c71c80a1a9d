package adasplit.draw;

import adasplit.numeric.Dense;
import adasplit.numeric.RandomVector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Shuffles within cells, each of which keeps its treated count. */
public final class ShuffleScheme implements Scheme {
  private static final int TRIES_AT_ONCE = 1024;

  private final ShuffledCell[] cells;
  private final CoinScheme coins;

  /** The clusters of one cell, of which at least one is in each arm. */
  public record Quota(int size, int treated) {}

  public ShuffleScheme(List<Quota> counts) {
    cells = new ShuffledCell[counts.size()];
    int next = 0;
    for (int c = 0; c < cells.length; c++) {
      int size = counts.get(c).size();
      // A cell either fits in the current word or starts a new one.
      int first = next % 64 + size <= 64 ? next : (next + 63) / 64 * 64;
      cells[c] = new ShuffledCell(first, size, counts.get(c).treated());
      next = first + size;
    }
    double[] biases = new double[next];
    for (ShuffledCell cell : cells) {
      Arrays.fill(biases, cell.first(), cell.end(), cell.bias());
    }
    coins = new CoinScheme(biases);
  }

  @Override
  public int words() {
    return coins.words();
  }

  @Override
  public double[] chances() {
    double[] chances = new double[coins.chances().length];
    for (ShuffledCell cell : cells) {
      Arrays.fill(chances, cell.first(), cell.end(), cell.share());
    }
    return chances;
  }

  /** The slot of each cluster, cell by cell. */
  public int[] slots() {
    int[] slots = new int[Arrays.stream(cells).mapToInt(cell -> cell.end() - cell.first()).sum()];
    int next = 0;
    for (ShuffledCell cell : cells) {
      for (int slot = cell.first(); slot < cell.end(); slot++) {
        slots[next++] = slot;
      }
    }
    return slots;
  }

  List<ShuffledCell> cells() {
    return List.of(cells);
  }

  /** The cells, where there are several. */
  List<SlotSet> strata() {
    List<SlotSet> strata = new ArrayList<>();
    for (int c = 0; cells.length > 1 && c < cells.length; c++) {
      int[] slots = IntStream.range(cells[c].first(), cells[c].end()).toArray();
      strata.add(new SlotSet(slots, slots.length));
    }
    return strata;
  }

  @Override
  public double assignments() {
    return Arrays.stream(cells).mapToDouble(ShuffledCell::assignments).reduce(1, (a, b) -> a * b);
  }

  @Override
  public double spread() {
    return Arrays.stream(cells).mapToDouble(ShuffledCell::spread).reduce(1, Math::max);
  }

  @Override
  public Drawer drawer(SplittableRandom random) {
    Drawer flips = coins.drawer(random);
    RandomVector tries = RandomVector.from(random.nextLong(), TRIES_AT_ONCE);
    int[] place = {TRIES_AT_ONCE};
    return bits -> {
      flips.draw(bits);
      int next = place[0];
      for (ShuffledCell cell : cells) {
        next = cell.repair(tries, next, bits);
      }
      place[0] = next;
    };
  }

  @Override
  public long enumerate(long index, long[] bits) {
    Arrays.fill(bits, 0);
    long rest = index;
    for (ShuffledCell cell : cells) {
      long count = (long) cell.assignments();
      cell.enumerate(rest % count, bits);
      rest /= count;
    }
    return 1;
  }

  @Override
  public Moments centre(double[] weights) {
    double variance = 0;
    for (ShuffledCell cell : cells) {
      double mean = Dense.mean(weights, cell.first(), cell.end());
      double squares = 0;
      for (int slot = cell.first(); slot < cell.end(); slot++) {
        weights[slot] -= mean;
        squares += weights[slot] * weights[slot];
      }
      variance += squares * cell.varianceFactor();
    }
    return new Moments(0, variance);
  }
}
