package adasplit.design;

import adasplit.draw.Scheme;
import adasplit.draw.SequentialScheme;
import adasplit.numeric.Dense;
import adasplit.numeric.Ranges;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;

/** Whether an actual assignment looks like those that its stated design makes. */
final class Plausibility {
  /** Fewer draws than this cannot show what a design never does. */
  static final int ENOUGH_DRAWS = 100;

  private static final double SURPRISE = 4.5;

  private Plausibility() {}

  /** Compares its chance with those of some draws. */
  static Replay.Doubts of(SequentialScheme scheme, long[] actual) {
    int arrivals = scheme.chances().length;
    double own = scheme.logChance(actual, arrivals);
    if (Double.isInfinite(own)) {
      throw new IllegalArgumentException(
          "The treatments could not have come from this design: they first break it at arrival "
              + firstImpossible(scheme, actual)
              + " of "
              + arrivals
              + ".\nCheck the design's settings, its order, and that no randomized unit was dropped.");
    }
    Scheme.Drawer drawer = scheme.drawer(new SplittableRandom(0));
    List<long[]> draws = new ArrayList<>();
    double[] others = new double[ENOUGH_DRAWS];
    for (int draw = 0; draw < others.length; draw++) {
      draws.add(new long[actual.length]);
      drawer.draw(draws.get(draw));
      others[draw] = scheme.logChance(draws.get(draw), arrivals);
    }
    return new Replay.Doubts(isOutlier(own, others), isRepetitive(draws));
  }

  private static int firstImpossible(SequentialScheme scheme, long[] actual) {
    int possible = 0;
    int impossible = scheme.chances().length;
    while (impossible - possible > 1) {
      int middle = (possible + impossible) >>> 1;
      if (Double.isInfinite(scheme.logChance(actual, middle))) {
        impossible = middle;
      } else {
        possible = middle;
      }
    }
    return impossible;
  }

  /** For counts and log-likelihoods, of which a gap of a few units is never remarkable. */
  static boolean isOutlier(double own, double[] others) {
    double[] gaps = Ranges.whole(others.length).centre(others);
    double gap = Math.abs(own - Dense.mean(others, 0, others.length));
    return others.length >= ENOUGH_DRAWS
        && gap
            > Math.max(
                Dense.largest(gaps), SURPRISE * Math.max(1, Math.sqrt(Dense.meanSquare(gaps))));
  }

  /** Half of 100 draws repeat where there are about 60 likely assignments. */
  static boolean isRepetitive(List<long[]> draws) {
    List<long[]> first = draws.subList(0, Math.min(ENOUGH_DRAWS, draws.size()));
    return first.stream().map(BitSet::valueOf).distinct().count() < first.size() / 2.0;
  }
}
