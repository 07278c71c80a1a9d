package adasplit.draw;

import adasplit.guard.Require;
import java.util.stream.IntStream;

/**
 * Reads a p-value from draws that come in stages, and may stop for any reason.
 *
 * <p>Each level has its own number of draws, fixed in advance. A test rejects at a level if the
 * usual Monte-Carlo test with that many draws does, if the draws so far make that all but sure, or
 * if a bound on the exact p-value is far below the level. Those three share the level. The p-value
 * is a level from which on all are known to be rejected, so stopping early can only raise it. The
 * proof is in the methods vignette.
 *
 * @param last the stage for the levels just above the negligible one; larger ones have earlier ones
 * @param negligible below this a p-value's size no longer matters
 * @param low the stage for those levels
 */
public record Schedule(int last, double negligible, int low) {
  /** A test with no more assignments than this goes through them all. */
  public static final int ENUMERATED = 30_000;

  /** The first stage that decides any level. The one before it can only make a test sure. */
  static final int FIRST = 1;

  /** The draws made by the end of each stage. */
  private static final int[] DRAWS = stages();

  static final int STAGES = DRAWS.length;

  /** So many draws beyond the actual statistic give a p-value to within 3% of itself. */
  private static final double HITS = 1200;

  /** A rejection is foreseen once the chance that the remaining draws would undo it is this. */
  private static final double DOUBT = 0.004;

  /** The part of each level that goes to the bound. */
  private static final double BOUND_SHARE = 0.001;

  /** The part that is left for the usual test. */
  private static final double KEPT = (1 - DOUBT) * (1 - BOUND_SHARE);

  /** Below this level, tilted draws cost less than plain ones. */
  static final double TILTED_BELOW = 0.01;

  /** The same in a deep reading, which has plain draws enough for the levels above this. */
  private static final double DEEPLY_TILTED_BELOW = 1e-5;

  private static final int MOST_IN_VAIN = 300_000;
  private static final double SMALLEST = 1e-16;

  /** Enough to show that a p-value is below 0.0001. */
  private static final double FEWEST_FOR_NEGLIGIBLE = 15_000;

  private static int[] stages() {
    IntStream.Builder draws = IntStream.builder().add(500).add(1000).add(2000).add(3000).add(5000);
    draws.add(7000).add(10_000);
    for (int unit = 1000; unit <= 100_000; unit *= 10) {
      for (int times : new int[] {15, 20, 25, 30, 40, 50, 60, 80, 100}) {
        draws.add(unit * times);
      }
    }
    return draws.build().toArray();
  }

  /** For p-values that an adjustment may multiply by up to some factor, and compare with alpha. */
  public static Schedule of(double alpha, double factor) {
    double negligible = Math.min(alpha / 2, 0.007) / factor;
    int last = Math.max(stageFor(alpha / factor), stageWith(HITS / 5 * factor / 0.01));
    return new Schedule(
        last, negligible, stageWith(Math.max(FEWEST_FOR_NEGLIGIBLE, 8 / negligible)));
  }

  /** The same down to the negligible level, with the most draws for the levels below it. */
  Schedule deepened() {
    return new Schedule(last, negligible, STAGES - 1);
  }

  /** Refuses to go on with draws that could never reach the level that is wanted. */
  void checkReach(int stage) {
    Require.that(
        negligible * DRAWS[STAGES - 1] >= 1 || DRAWS[stage] <= MOST_IN_VAIN,
        "Automatic draws cannot settle so small an alpha: a p-value is too small for ten million"
            + " draws to compare with it. Use a larger alpha, or a fixed number of draws.");
  }

  /** Where a deep reading turns to tilted draws. */
  double deepTilt() {
    return Math.min(negligible, DEEPLY_TILTED_BELOW);
  }

  static int draws(int stage) {
    return stage < 0 ? 0 : DRAWS[stage];
  }

  private static int stageWith(double draws) {
    int stage = FIRST;
    while (stage < STAGES - 1 && DRAWS[stage] < draws) {
      stage++;
    }
    return stage;
  }

  private static int stageFor(double level) {
    return stageWith(HITS * (1 - level) / level);
  }

  static int drawsFor(double level) {
    return DRAWS[stageFor(level)];
  }

  /** How many stages tell whether a p-value is above a level. */
  int stagesToDecide(double level) {
    return 1 + (level < negligible ? Math.max(last, low) : Math.min(last, stageFor(level)));
  }

  /** The smallest level that a stage decides. */
  private double floor(int stage) {
    return stage == last ? negligible : HITS / (HITS + DRAWS[stage]);
  }

  /**
   * Reads the counts.
   *
   * @param hits for each stage so far, the draws up to its end that reached the actual statistic
   * @param bound no less than the exact p-value
   */
  Reading read(long[] hits, double bound) {
    double bounded = bounded(bound);
    if (bounded * DRAWS[low] <= 1) {
      return Reading.settledAt(bounded);
    }
    // Every level from this one up is rejected.
    double rejected = Math.min(1, bounded);
    int stage = FIRST;
    for (; stage <= last && stage < hits.length; stage++) {
      double p = usual(hits[stage], DRAWS[stage]);
      if (p > floor(stage) && rejected > floor(stage)) {
        return Reading.settledAt(Math.min(p, rejected));
      }
      rejected = Math.min(rejected, floor(stage));
    }
    int made = draws(hits.length - 1);
    long reached = made == 0 ? 0 : hits[hits.length - 1];
    double foreseen = Math.min(rejected, foreseen(reached, made));
    if (hits.length > low && (stage > last || foreseen <= negligible)) {
      return Reading.settledAt(
          Math.min(Math.min(rejected, negligible), usual(hits[low], DRAWS[low])));
    }
    double lower = Math.max(0, reached - 3 * Math.sqrt((double) reached)) / (made + 1);
    return new Reading(Math.min(lower, foreseen), foreseen, false);
  }

  /**
   * The same, where tilted draws take the place of plain ones at the smallest levels.
   *
   * @param tilted their p-value, or NaN before they are made
   */
  Reading read(long[] hits, double bound, double tilted) {
    Reading plain = read(hits, bound);
    double bounded = bounded(bound);
    if (plain.pValue() > TILTED_BELOW || bounded * DRAWS[low] <= 1) {
      return plain;
    }
    return withTilt(plain, Math.min(TILTED_BELOW, bounded), tilted);
  }

  /**
   * Reads as if no p-value were negligible. One that is at the floor of its draws could be far
   * smaller, which its lower value says.
   */
  Reading readDeeply(long[] hits, double bound, boolean tilts, double tilted) {
    Reading plain = deepened().read(hits, bound);
    if (tilts && plain.pValue() <= deepTilt()) {
      return withTilt(plain, Math.min(deepTilt(), bounded(bound)), tilted);
    }
    boolean floored = plain.pValue() <= usual(0, DRAWS[STAGES - 1]);
    return floored ? new Reading(0, plain.pValue(), plain.settled()) : plain;
  }

  /** The plain draws and the bound have rejected every level from the given one up. */
  private static Reading withTilt(Reading plain, double rejected, double tilted) {
    return Double.isNaN(tilted)
        ? new Reading(plain.settled() ? 0 : plain.lower(), rejected, false)
        : Reading.settledAt(Math.min(rejected, Math.max(SMALLEST, tilted / KEPT)));
  }

  /** The least level that a bound on the exact p-value rejects. */
  private static double bounded(double bound) {
    return Math.max(SMALLEST, bound / BOUND_SHARE);
  }

  static double usual(long hits, int draws) {
    return Math.min(1, Tally.pValue(hits, draws, false) / KEPT);
  }

  /**
   * The least level at which any longer test is all but sure to reject. By Chernoff's bound, so few
   * hits are that unlikely if their mean m has m - hits - hits log(m / hits) = -log(DOUBT).
   * Newton's steps approach that root from above, so each is safe.
   */
  static double foreseen(long hits, int draws) {
    double surprise = -Math.log(DOUBT);
    double mean = hits + surprise + Math.sqrt(surprise * (surprise + 2 * hits));
    for (int step = 0; step < 3; step++) {
      double excess = mean - hits - (hits == 0 ? 0 : hits * Math.log(mean / hits)) - surprise;
      mean -= excess / (1 - hits / mean);
    }
    return (mean + 1) / (draws + 1) / KEPT;
  }
}
