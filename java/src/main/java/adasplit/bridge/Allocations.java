package adasplit.bridge;

import adasplit.guard.Require;
import adasplit.settings.Allocation;
import adasplit.trial.Study;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Reads a replayed design from a job's settings and arrays. */
final class Allocations {
  /** A double holds this many treatments of a listed assignment exactly. */
  private static final int BYTES_PER_NUMBER = 6;

  enum ReplayKind {
    MINIMIZATION,
    BLOCKS,
    CUSTOM
  }

  private Allocations() {}

  static Allocation read(Settings replay, Inputs inputs) {
    int arrivals = replay.whole("arrivals");
    Require.between(arrivals, 1, Study.MAX_ROWS, "The number of arrivals");
    return switch (replay.choice("kind", ReplayKind.class)) {
      case MINIMIZATION -> {
        double[] weights = inputs.take("weights");
        int[][] factors = new int[weights.length][];
        Arrays.setAll(factors, f -> inputs.codes("factor" + (f + 1), arrivals));
        yield new Allocation.Minimization(
            factors,
            weights,
            replay.number("prob"),
            replay.choice("imbalance", Allocation.Imbalance.class));
      }
      case BLOCKS ->
          new Allocation.Blocks(
              Arrays.stream(inputs.take("sizes")).mapToInt(size -> (int) size).toArray(),
              inputs.has("factor1") ? inputs.codes("factor1", arrivals) : new int[arrivals],
              replay.whole("treated"),
              replay.whole("controls"));
      case CUSTOM -> new Allocation.Listed(arrivals, unpack(inputs.take("listed"), arrivals));
    };
  }

  private static List<BitSet> unpack(double[] packed, int arrivals) {
    int width = (arrivals - 1) / (Byte.SIZE * BYTES_PER_NUMBER) + 1;
    Require.that(packed.length % width == 0, "The listed assignments are cut short.");
    List<BitSet> assignments = new ArrayList<>();
    byte[] bytes = new byte[width * BYTES_PER_NUMBER];
    for (int first = 0; first < packed.length; first += width) {
      for (int i = 0; i < bytes.length; i++) {
        long number = (long) packed[first + i / BYTES_PER_NUMBER];
        bytes[i] = (byte) (number >>> (Byte.SIZE * (i % BYTES_PER_NUMBER)));
      }
      assignments.add(BitSet.valueOf(bytes));
    }
    return assignments;
  }
}
