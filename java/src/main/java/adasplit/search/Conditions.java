package adasplit.search;

import adasplit.numeric.Indices;
import adasplit.numeric.KeySort;
import adasplit.numeric.Ranges;
import adasplit.result.Rule.Condition;
import adasplit.result.Rule.Relation;
import adasplit.settings.Candidate;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The conditions that one candidate offers. They depend on its values alone, in any order. */
final class Conditions {
  /** A cut may move this share of the units from its quantile, to be a round number. */
  private static final double SLACK = 0.025;

  private final int index;
  private final boolean nominal;
  private final double[] known;
  private final int missing;
  private final int least;
  private final boolean byRank;

  /**
   * Each side of a condition holds at least so many units.
   *
   * @param byRank whether to divide the units alike whatever the candidate's units and codes
   */
  Conditions(int index, Candidate candidate, int least, boolean byRank) {
    this.byRank = byRank;
    this.index = index;
    this.least = least;
    nominal = candidate.nominal();
    known = Arrays.stream(candidate.values()).filter(x -> !Double.isNaN(x)).sorted().toArray();
    missing = candidate.values().length - known.length;
  }

  /** The cuts into so many equal parts, or as many of the commonest levels; and being missing. */
  List<Condition> into(int parts) {
    Ranges ties = Ranges.cut(known.length, i -> known[i] != known[i - 1]);
    List<Condition> conditions = nominal ? levels(ties, parts) : cuts(ties, parts);
    if (divides(missing) && (ties.count() > 1 || !nominal)) {
      conditions.add(new Condition(index, Relation.IS, Double.NaN, true));
    }
    return conditions;
  }

  private boolean divides(int count) {
    return Math.min(count, known.length + missing - count) >= least;
  }

  private List<Condition> levels(Ranges ties, int most) {
    List<Condition> levels = new ArrayList<>();
    // Of two levels, one is the rest of the other.
    int wanted = ties.count() == 2 && missing == 0 ? 1 : most;
    int last = 0;
    for (int level : new KeySort(ties.count()).thenBy(t -> -ties.size(t)).order()) {
      boolean tied = byRank && wanted > 1 && ties.size(level) == last;
      if ((levels.size() < wanted || tied) && divides(ties.size(level))) {
        last = ties.size(level);
        levels.add(new Condition(index, Relation.IS, known[ties.start(level)], false));
      }
    }
    return levels;
  }

  private List<Condition> cuts(Ranges ties, int parts) {
    int[] gaps =
        IntStream.range(1, ties.count())
            .map(ties::start)
            .filter(below -> divides(Math.min(below, known.length - below)))
            .toArray();
    List<Condition> cuts = new ArrayList<>();
    int last = 0;
    for (int part = 1; part < parts && gaps.length > 0; part++) {
      double target = (double) known.length * part / parts;
      double nearest = Arrays.stream(gaps).mapToDouble(g -> Math.abs(g - target)).min().orElse(0);
      double reach = byRank ? nearest + 1e-9 : Math.max(nearest, SLACK * known.length);
      int[] near = Indices.filter(gaps, gap -> Math.abs(gap - target) <= reach);
      if (byRank) {
        near = new int[] {near[2 * part < parts ? near.length - 1 : 0]};
      }
      double cut = roundest(known[near[0] - 1], known[near[near.length - 1]]);
      int below = (int) Arrays.stream(known).filter(x -> x <= cut).count();
      if (below > last) {
        // A missing value goes with the larger side, as the median would.
        cuts.add(new Condition(index, Relation.ABOVE, cut, 2 * below < known.length));
        last = below;
      }
    }
    return cuts;
  }

  /** The number of fewest digits from low to below high, a last 5 counting as half a digit. */
  static double roundest(double low, double high) {
    BigDecimal middle = BigDecimal.valueOf(low / 2 + high / 2);
    int first = (int) Math.ceil(Math.log10(Math.max(Math.abs(low), Math.abs(high)))) + 1;
    for (int power = first; power > first - 16; power--) {
      for (int digits : new int[] {10, 5}) {
        BigDecimal step = BigDecimal.valueOf(digits).scaleByPowerOfTen(power - 1);
        double cut = middle.divide(step, 0, RoundingMode.HALF_EVEN).multiply(step).doubleValue();
        cut = cut < high ? cut : BigDecimal.valueOf(cut).subtract(step).doubleValue();
        if (cut >= low && cut < high) {
          return cut;
        }
      }
    }
    return low;
  }
}
