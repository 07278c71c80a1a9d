package adasplit.settings;

import adasplit.guard.Require;
import java.util.BitSet;
import java.util.List;

/** An algorithm that assigned a trial's arrivals, whose arrays are in order of arrival. */
public sealed interface Allocation {
  int arrivals();

  /** How minimization measures a factor's imbalance: by its absolute value, or by its square. */
  enum Imbalance {
    RANGE,
    VARIANCE
  }

  /**
   * Pocock and Simon's minimization, of two arms at 1:1. A tie is settled by a fair coin.
   *
   * @param factors for each factor, the arrivals' levels, coded from 0 to below their number
   * @param probability of the arm that leaves less imbalance, from 1/2 to 1
   */
  record Minimization(int[][] factors, double[] weights, double probability, Imbalance imbalance)
      implements Allocation {
    public Minimization {
      Require.between(factors.length, 1, 100, "The number of factors");
      Require.column(weights, factors.length, Double.MIN_NORMAL, 1e100, "The factors' weight");
      Require.between(probability, 0.5, 1, "The probability");
      for (int[] factor : factors) {
        Require.codes(factor, factors[0].length, 0, factors[0].length - 1, "A factor");
      }
    }

    @Override
    public int arrivals() {
      return factors[0].length;
    }
  }

  /**
   * Permuted blocks within strata. The last block of a stratum may be unfinished.
   *
   * @param sizes each block takes one of these, all equally likely
   * @param strata coded from 0 to below the number of arrivals
   * @param treated to the controls, the ratio in every block
   */
  record Blocks(int[] sizes, int[] strata, int treated, int controls) implements Allocation {
    public Blocks {
      Require.between(treated, 1, 1000, "The ratio");
      Require.between(controls, 1, 1000, "The ratio");
      Require.between(sizes.length, 1, 1000, "The number of block sizes");
      Require.codes(sizes, sizes.length, 2, 10_000_000, "A block's size");
      Require.codes(strata, strata.length, 0, strata.length - 1, "The stratum");
      for (int size : sizes) {
        Require.that(
            (long) size * treated % (treated + controls) == 0,
            "A block's size must fit the ratio.");
      }
    }

    @Override
    public int arrivals() {
      return strata.length;
    }
  }

  /**
   * Any other design, by its assignments, in which a set bit is a treated arrival. All are used,
   * whatever the number of draws. If they are distinct and hold the actual one, they are taken as
   * the whole design, all equally likely; otherwise as a sample from it.
   */
  record Listed(int arrivals, List<BitSet> assignments) implements Allocation {
    public Listed {
      Require.between(assignments.size(), 1, 10_000_000, "The number of assignments");
      for (BitSet assignment : assignments) {
        Require.that(assignment.length() <= arrivals, "An assignment has too many arrivals.");
      }
    }
  }
}
