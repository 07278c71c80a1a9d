package adasplit.method;

import adasplit.draw.Redraw;
import adasplit.draw.Statistic;
import adasplit.draw.Tally;
import adasplit.draw.WeightedSum;
import adasplit.numeric.Dense;
import adasplit.numeric.Ranges;
import adasplit.numeric.Ties;
import adasplit.statistic.RankVariances;
import adasplit.statistic.Studentized;
import adasplit.trial.Units;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * How residuals become the statistic of a test that weights every unit alike.
 *
 * @param ranked whether their ranks take their place
 * @param ordinal whether the outcome arrives as ranks. Ranking its residuals too would let the
 *     slightest slope spread each grade's ties over the grade's whole range, which is only noise
 * @param byPrecision whether each is divided by the variance of its treatment, which aims the test
 *     at the average effect; Wilcoxon's and the stratified log-rank test do without
 */
public record Scoring(boolean ranked, boolean ordinal, boolean byPrecision, boolean studentized) {
  /** Residuals that differ by less than this part of the outcome's size are tied. */
  private static final double TIED = 1e-12;

  /** The residuals, or their centred ranks within each subgroup. */
  public double[] scores(Units units, double[] residuals) {
    return ranked && !ordinal ? ranks(units, residuals) : residuals;
  }

  static double[] ranks(Units units, double[] residuals) {
    Ranges subgroups = units.layout().subgroups();
    double[] ranks = new double[residuals.length];
    for (int k = 0; k < subgroups.count(); k++) {
      int from = subgroups.start(k);
      int to = subgroups.end(k);
      double size = Dense.largest(Arrays.copyOfRange(units.y(), from, to));
      double[] part = ranks(Arrays.copyOfRange(residuals, from, to), size);
      System.arraycopy(part, 0, ranks, from, part.length);
    }
    return ranks;
  }

  /** From -1/2 to 1/2, for residuals of outcomes up to some size. */
  static double[] ranks(double[] residuals, double size) {
    double[] ranks = Ties.quantiles(residuals, 0, residuals.length, TIED * size);
    for (int i = 0; i < ranks.length; i++) {
      ranks[i] -= 0.5;
    }
    return ranks;
  }

  /** Takes the scores of the units from the first on. */
  WeightedSum sum(Redraw redraw, Units units, int first, double[] scores) {
    double[] weights = scores.clone();
    for (int i = 0; byPrecision && i < weights.length; i++) {
      weights[i] *= units.precision(first + i);
    }
    return redraw.sum(weights);
  }

  /** One for each sign, from the scores of a whole subgroup. They share their sums. */
  List<Statistic> statistics(
      Redraw redraw, Units units, int first, double[] scores, List<Double> signs) {
    WeightedSum sum = sum(redraw, units, first, scores);
    if (!studentized || !(ranked || ordinal)) {
      return statistics(redraw, sum, signs);
    }
    double[] ranks = ordinal ? Arrays.copyOfRange(units.y(), first, first + scores.length) : scores;
    Studentized.Variances variances =
        RankVariances.of(sum, ranks, values -> sum(redraw, units, first, values), redraw);
    return signs.stream()
        .<Statistic>map(sign -> new Studentized(sum.times(sign), variances))
        .toList();
  }

  /** The same for any sum. The null of a union is sharp, so its ranks need no allowance. */
  List<Statistic> statistics(Redraw redraw, WeightedSum sum, List<Double> signs) {
    Studentized.Squares squares = studentized ? Studentized.Squares.of(sum, sum, redraw) : null;
    List<Statistic> statistics = new ArrayList<>();
    for (double sign : signs) {
      statistics.add(squares == null ? sum.times(sign) : new Studentized(sum.times(sign), squares));
    }
    return statistics;
  }

  static List<Tally> tests(Redraw redraw, List<Statistic> statistics) {
    List<Tally> tests = new ArrayList<>();
    for (Statistic statistic : statistics) {
      tests.add(new Tally(redraw, statistic));
    }
    return tests;
  }
}
