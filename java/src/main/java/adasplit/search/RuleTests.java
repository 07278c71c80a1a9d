package adasplit.search;

import adasplit.draw.Assignments;
import adasplit.draw.Redraw;
import adasplit.numeric.Dense;
import adasplit.work.Work;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Tests every side of every rule at once, by the largest of their weighted scores (Westfall and
 * Young's single step). A side's sum uses the treatments of its own units alone.
 */
final class RuleTests {
  /** The numbers that are summed over each rule in one pass. */
  private static final int WIDTH = 128;

  private static final int RULES_PER_LOOK = 128;
  private static final double LEAST_KEPT = 1e-6;
  private static final double TIED = 1e-9;

  private final Rules rules;
  private final Redraw redraw;
  private final double[] weights;
  private final double[] chances;
  private final double[] logPriors;

  /** By side, the variance of its sum under independent coins. */
  private final double[] usual;

  /** By side, the design's variance as a part of that. */
  private final double[] kept;

  /** With fair coins, a sum's own estimate of its variance is the usual one on every draw. */
  private final boolean fair;

  /** Takes one side's statistic in some draws. */
  @FunctionalInterface
  private interface Receiver {
    void take(int side, int draw, double statistic);
  }

  /** The weights and the chances of treatment are by cluster, and the priors by side. */
  RuleTests(Rules rules, Redraw redraw, double[] weights, double[] chances, double[] priors) {
    this.rules = rules;
    this.redraw = redraw;
    this.weights = weights;
    this.chances = chances;
    logPriors = Arrays.stream(priors).map(Math::log).toArray();
    double[] variances = new double[weights.length];
    Arrays.setAll(variances, c -> weights[c] * weights[c] * chances[c] * (1 - chances[c]));
    // A side with no variance has only rounding, which must give it no statistic.
    double least = TIED * Dense.sum(variances) + Double.MIN_NORMAL;
    usual = Arrays.stream(rules.bySide(variances)).map(v -> Math.max(v, least)).toArray();
    kept = Dense.filled(usual.length, 1);
    fair = IntStream.range(0, weights.length).allMatch(c -> weights[c] == 0 || chances[c] == 0.5);
  }

  /**
   * Measures each side's variance on draws that no test uses. Small strata take their differences
   * out of a side that holds them whole, and leave them in one that divides them.
   */
  void calibrate(Assignments draws) {
    double[] squares = new double[usual.length];
    for (int first = 0; first < draws.count(); first += WIDTH) {
      int count = Math.min(WIDTH, draws.count() - first);
      double[][] rows = rows(draws, first, count, count);
      double[] all = ClusterSets.total(rows);
      squares[rules.everyone()] += Dense.dot(all, all);
      rules.visit(
          rules.count(),
          rows,
          (rule, own) -> {
            double square = Dense.dot(own, own);
            squares[2 * rule] += square;
            squares[2 * rule + 1] += square - 2 * Dense.dot(own, all) + Dense.dot(all, all);
          });
    }
    Arrays.setAll(kept, side -> Math.max(LEAST_KEPT, squares[side] / draws.count() / usual[side]));
  }

  /** By side, its studentized sum in the trial itself. */
  double[] observed() {
    double[] statistics = new double[logPriors.length];
    double[] floor = {Double.NEGATIVE_INFINITY};
    visit(redraw.actual(), 0, floor, (side, draw, statistic) -> statistics[side] = statistic);
    return statistics;
  }

  double score(int side, double statistic) {
    return logPriors[side] + surprise(statistic);
  }

  /** The statistic that gives a side some score. */
  double statisticFor(int side, double score) {
    double low = -10;
    double high = 100;
    for (int halving = 0; halving < 50; halving++) {
      double middle = (low + high) / 2;
      if (score(side, middle) < score) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return score == Double.POSITIVE_INFINITY ? score : high;
  }

  /** Minus the logarithm of the normal's upper tail, by Borjesson and Sundberg's approximation. */
  private static double surprise(double z) {
    double size = Math.abs(z);
    double upper =
        z * z / 2
            + Math.log(Math.sqrt(2 * Math.PI) * (0.661 * size + 0.339 * Math.sqrt(z * z + 5.51)));
    return z >= 0 ? upper : -Math.log1p(-Math.exp(-upper));
  }

  /** No smaller statistic has this surprise, which is below z^2 / 2 + 0.34 z + 1.14. */
  private static double leastFor(double surprise) {
    return surprise > 1.14
        ? Math.sqrt(0.1156 + 2 * (surprise - 1.14)) - 0.34
        : Double.NEGATIVE_INFINITY;
  }

  /** The largest score of each draw. */
  double[] largest(Assignments draws, Work work) {
    int atOnce = fair ? WIDTH : WIDTH / 2;
    double[] largest = new double[draws.count()];
    work.map(
        (draws.count() + atOnce - 1) / atOnce,
        2,
        part -> {
          int first = part * atOnce;
          double[] best =
              Dense.filled(Math.min(atOnce, draws.count() - first), Double.NEGATIVE_INFINITY);
          visit(draws, first, best, (side, d, z) -> best[d] = Math.max(best[d], score(side, z)));
          System.arraycopy(best, 0, largest, first, best.length);
          work.report("testing the rules", (double) first / draws.count());
          return part;
        });
    return largest;
  }

  /** By cluster, its terms in some draws, and if there is room their squares. */
  private double[][] rows(Assignments draws, int first, int count, int width) {
    double[][] rows = new double[weights.length][width];
    for (int c = 0; c < rows.length; c++) {
      double[] row = rows[c];
      redraw.treatments(rules.clusters().start(c), draws, first, count, row);
      for (int draw = 0; draw < count; draw++) {
        row[draw] = weights[c] * (row[draw] - chances[c]);
      }
      for (int draw = count; draw < row.length; draw++) {
        row[draw] = row[draw - count] * row[draw - count];
      }
    }
    return rows;
  }

  /** Passes on the statistics whose scores might reach their draw's floor. */
  private void visit(Assignments draws, int first, double[] floors, Receiver receiver) {
    int count = floors.length;
    double[][] rows = rows(draws, first, count, fair ? count : 2 * count);
    double[] all = ClusterSets.total(rows);
    double[] none = new double[all.length];
    double[] lowest = {Double.NEGATIVE_INFINITY};
    offer(rules.everyone(), all, none, lowest[0], floors, receiver);
    rules.visit(
        rules.count(),
        rows,
        (rule, own) -> {
          if (rule % RULES_PER_LOOK == 0) {
            lowest[0] = Arrays.stream(floors).min().orElseThrow();
          }
          offer(2 * rule, own, none, lowest[0], floors, receiver);
          offer(2 * rule + 1, all, own, lowest[0], floors, receiver);
        });
  }

  /**
   * A side's sums are the first less the second. Their variance is the larger of the usual one and
   * the draw's own, which few events can make too small.
   */
  private void offer(
      int side, double[] sums, double[] less, double lowest, double[] floors, Receiver receiver) {
    double least = leastFor(lowest - logPriors[side]);
    // A larger variance raises a negative statistic, so only a positive limit rules any out.
    double limit =
        least >= 0 ? least * Math.sqrt(kept[side] * usual[side]) : Double.NEGATIVE_INFINITY;
    int count = floors.length;
    for (int draw = 0; draw < count; draw++) {
      double sum = sums[draw] - less[draw];
      if (sum > limit) {
        double own = fair ? 0 : sums[count + draw] - less[count + draw];
        double statistic = sum / Math.sqrt(kept[side] * Math.max(own, usual[side]));
        if (statistic > leastFor(floors[draw] - logPriors[side])) {
          receiver.take(side, draw, statistic);
        }
      }
    }
  }
}
