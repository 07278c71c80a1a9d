package adasplit.design;

import adasplit.draw.BlockScheme;
import adasplit.draw.MinimizationScheme;
import adasplit.draw.Scheme;
import adasplit.draw.SequentialScheme;
import adasplit.guard.Require;
import adasplit.numeric.Dense;
import adasplit.numeric.Hashing;
import adasplit.numeric.Indices;
import adasplit.settings.Allocation;
import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;

/**
 * A design that can only be run again whole, over everyone who arrived. Those who are not analysed
 * stay in it, since leaving them out would change the assignments of later arrivals.
 *
 * @param arrivals by row, its place in the order of arrival
 */
public record Replay(Scheme scheme, int[] arrivals, Grouping grouping, Doubts fit)
    implements Design {
  /**
   * How well the actual assignment suits the design.
   *
   * @param surprising whether the design would hardly have given it
   * @param repetitive whether the design has so few likely assignments that no p-value can be small
   */
  public record Doubts(boolean surprising, boolean repetitive) {}

  /**
   * Describes a trial's replay.
   *
   * @param actual the treatments of all arrivals
   * @throws IllegalArgumentException if the design could not have given them
   */
  public static Replay of(Allocation allocation, boolean[] actual, int[] arrivals) {
    Require.length(actual.length, allocation.arrivals(), "The arrivals' treatment");
    Require.codes(arrivals, arrivals.length, 0, actual.length - 1, "The arrival");
    Require.that(
        Arrays.stream(arrivals).distinct().count() == arrivals.length,
        "Two rows are the same arrival.");
    long[] bits = new long[(actual.length + 63) / 64];
    for (int i = 0; i < actual.length; i++) {
      bits[i / 64] |= (actual[i] ? 1L : 0L) << i;
    }
    if (allocation instanceof Allocation.Listed listed) {
      return new Listing(listed, bits).replay(arrivals.clone());
    }
    SequentialScheme scheme = sequential(allocation);
    return new Replay(
        scheme, arrivals.clone(), new Grouping(null, null), Plausibility.of(scheme, bits));
  }

  /** One assignment of the arrivals. */
  public static boolean[] allocate(Allocation allocation, long seed) {
    SplittableRandom random = new SplittableRandom(Hashing.mix(seed));
    BitSet drawn;
    if (allocation instanceof Allocation.Listed listed) {
      drawn = listed.assignments().get(random.nextInt(listed.assignments().size()));
    } else {
      Scheme scheme = sequential(allocation);
      long[] bits = new long[scheme.words()];
      scheme.drawer(random).draw(bits);
      drawn = BitSet.valueOf(bits);
    }
    boolean[] treated = new boolean[allocation.arrivals()];
    drawn.stream().forEach(arrival -> treated[arrival] = true);
    return treated;
  }

  private static SequentialScheme sequential(Allocation allocation) {
    return allocation instanceof Allocation.Blocks blocks
        ? new BlockScheme(blocks)
        : new MinimizationScheme((Allocation.Minimization) allocation);
  }

  @Override
  public boolean fixesCounts() {
    return false;
  }

  @Override
  public boolean allowsConditioning() {
    return false;
  }

  @Override
  public double[] chances(int[] rows, boolean[] treated) {
    return Dense.gather(scheme.chances(), Indices.gather(arrivals, rows));
  }

  @Override
  public Slots redraw(int[] leaders, boolean[] treated) {
    return new Slots(scheme, Indices.gather(arrivals, leaders));
  }
}
