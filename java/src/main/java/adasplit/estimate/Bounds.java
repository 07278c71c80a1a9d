package adasplit.estimate;

import adasplit.numeric.Dense;
import adasplit.outcome.Risks;
import adasplit.outcome.Times;
import adasplit.result.Effect;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.distribution.BetaDistribution;

/**
 * The range of an outcome, for intervals where few units leave one of its ends: rare events, or a
 * number that is mostly zero. There an arm's own variance says too little, and may be 0.
 *
 * @param strict whether no mean can lie outside, as for a risk
 * @param crowded whether it is strict, or most of the whole trial is at one end
 * @param atEnd by unit, -1 at the lower end, 1 at the upper and otherwise 0
 * @param steps from the lower and from the upper end, the part of the range that a unit typically
 *     goes if it leaves that end; 1 for a binary outcome
 */
record Bounds(
    double lower, double upper, boolean strict, boolean crowded, int[] atEnd, double[] steps) {
  /** With fewer units than this away from an end, an arm's mean is too skewed for Student's t. */
  private static final double ENOUGH = 10;

  /** Other outcomes count as bounded where this share of a subgroup sits at one end. */
  private static final double CROWDED = 0.75;

  /** An arm as precise as fewer units than this; not whole, so that rounding cannot decide. */
  private static final double TINY_ARM = 9.5;

  /** How many events the guess at the dispersion is worth. */
  private static final double PRIOR_EVENTS = 3;

  /** Takes the cohort's outcome, and the whole trial's. */
  static Bounds ofTimes(Times outcome, Times whole, double horizon) {
    int[] atEnd = new int[outcome.values().length];
    Arrays.setAll(atEnd, i -> outcome.events()[i] == 1 && outcome.values()[i] < horizon ? 0 : 1);

    IntToDoubleFunction lost =
        row -> whole.events()[row] * Math.max(0, 1 - whole.values()[row] / horizon);
    double[] steps = {1, typicalStep(whole.values().length, lost)};
    return new Bounds(0, horizon, true, true, atEnd, steps);
  }

  /** The same for risks. Censoring makes each event that is seen stand for more than one. */
  static Bounds ofRisks(Risks outcome, Risks whole) {
    int[] atEnd = new int[outcome.values().length];
    Arrays.setAll(atEnd, i -> outcome.happened(i) ? 1 : -1);
    Risks.Incidence all = whole.incidence();
    double binomial = all.risk() * (1 - all.risk());
    double variance = Dense.meanSquare(all.pseudoValues()) - all.risk() * all.risk();
    double step = binomial > 1e-9 ? Math.max(1, variance / binomial) : 1;
    return new Bounds(0, 1, true, true, atEnd, new double[] {step, step});
  }

  /** Takes the cohort's values, and the whole trial's. */
  static Bounds ofValues(double[] values, double[] all) {
    int[] atEnd = new int[values.length];
    double lower = Double.POSITIVE_INFINITY;
    double upper = Double.NEGATIVE_INFINITY;

    for (double value : all) {
      lower = value < lower ? value : lower;
      upper = value > upper ? value : upper;
    }
    int lowest = count(all, lower);
    int highest = count(all, upper);
    boolean twoValued = lowest + highest >= all.length;
    for (int i = 0; i < values.length; i++) {
      atEnd[i] = values[i] == lower ? -1 : values[i] == upper ? 1 : 0;
    }
    double[] steps = {1, 1};
    for (int end = 0; !twoValued && end < 2; end++) {
      double origin = end == 0 ? lower : upper;
      double range = upper - lower;
      steps[end] = typicalStep(all.length, row -> Math.abs(all[row] - origin) / range);
    }
    boolean crowded = twoValued || 2 * Math.max(lowest, highest) > all.length;
    return new Bounds(lower, upper, twoValued, crowded, atEnd, steps);
  }

  private static int count(double[] values, double wanted) {
    int count = 0;
    for (double value : values) {
      count += value == wanted ? 1 : 0;
    }
    return count;
  }

  /** Their mean weighted by size, as a variance weights them, with one whole step for caution. */
  private static double typicalStep(int rows, IntToDoubleFunction stepOf) {
    double sum = 1;
    double squares = 1;
    for (int row = 0; row < rows; row++) {
      double step = stepOf.applyAsDouble(row);
      sum += step;
      squares += step * step;
    }
    return squares / sum;
  }

  /** Student's interval, or where an arm is sparse Newcombe's, from Wilson's for each arm. */
  Effect difference(ArmMeans means, Influence influence, SamplingVariance variance, double level) {
    double estimate = clamp(means.difference());
    double below = variance.margin(level);
    double above = below;
    if (isSparse(means, influence, variance)) {
      double dispersion = dispersion(means, influence, variance);
      double freedom = variance.freedom() > 0 ? variance.freedom() : influence.clusters() - 1;
      double z =
          SamplingVariance.quantile(
              level, influence.clustered() ? freedom : Double.POSITIVE_INFINITY);
      double[] treated = margins(means, means.treated(), z, dispersion, level);
      double[] control = margins(means, means.control(), z, dispersion, level);
      below = Math.hypot(treated[0], control[1]);
      above = Math.hypot(treated[1], control[0]);
    }
    return new Effect(
        estimate, Math.sqrt(variance.value()), clamp(estimate - below), clamp(estimate + above));
  }

  boolean isSparse(ArmMeans means, Influence influence, SamplingVariance variance) {
    if (!(upper > lower) || Double.isNaN(variance.value())) {
      return false;
    }
    double spread = influence.clustered() ? dispersion(means, influence, variance) : 1;
    return fewestAway(means) < ENOUGH * Math.max(1, spread);
  }

  private double clamp(double difference) {
    return strict ? Math.max(lower - upper, Math.min(upper - lower, difference)) : difference;
  }

  /** The fewest units of an arm that are away from an end; infinite if no end is crowded. */
  double fewestAway(ArmMeans means) {
    double fewest = Double.POSITIVE_INFINITY;
    int units = means.treated().members().length + means.control().members().length;
    for (int end : new int[] {-1, 1}) {
      int treated = away(means.treated(), end);
      int control = away(means.control(), end);
      if (strict || treated + control <= (1 - CROWDED) * units) {
        fewest = Math.min(fewest, Math.min(treated, control));
      }
    }
    return fewest;
  }

  private int away(ArmMeans.Mean arm, int end) {
    int count = 0;
    for (int unit : arm.members()) {
      count += atEnd[unit] == end ? 0 : 1;
    }
    return count;
  }

  private double risk(double mean) {
    return Math.max(0, Math.min(1, (mean - lower) / (upper - lower)));
  }

  /**
   * The variance over that of independent binary units: above 1 for clusters, and below for
   * covariates, strata and short steps. With few events it is drawn towards a cautious guess.
   */
  private double dispersion(ArmMeans means, Influence influence, SamplingVariance variance) {
    double step = steps[risk(means.treated().crude()) + risk(means.control().crude()) < 1 ? 0 : 1];
    double binomial = 0;
    double events = 0;
    double units = 0;
    for (ArmMeans.Mean arm : List.of(means.treated(), means.control())) {
      double risk = risk(arm.crude());
      double size = means.weights().effectiveSize(arm.members());
      binomial += risk * (1 - risk) / Math.max(1, size - 1);
      events += size * Math.min(risk, 1 - risk) / step;
      units += arm.members().length;
    }
    double guess = step * Math.sqrt(units / influence.clusters());
    double seen = variance.value() / (upper - lower) / (upper - lower) / binomial;
    return binomial > 0 ? (events * seen + PRIOR_EVENTS * guess) / (events + PRIOR_EVENTS) : guess;
  }

  /**
   * How far Wilson's limits lie below and above an arm's mean. They make too much of one event in a
   * tiny arm, so there they reach at least to the exact one-sided limits.
   */
  private double[] margins(
      ArmMeans means, ArmMeans.Mean arm, double quantile, double dispersion, double level) {
    double risk = risk(arm.crude());
    double size = means.weights().effectiveSize(arm.members());
    double pull = quantile * quantile * dispersion / size;
    double centre = (risk + pull / 2) / (1 + pull);
    double half = Math.sqrt(pull * (risk * (1 - risk) + pull / 4)) / (1 + pull);
    double low = centre - half;
    double high = centre + half;
    if (size < TINY_ARM) {
      low = Math.min(low, exactLowerLimit(risk, size, level));
      high = Math.max(high, 1 - exactLowerLimit(1 - risk, size, level));
    }
    return new double[] {(upper - lower) * (risk - low), (upper - lower) * (high - risk)};
  }

  /** Clopper and Pearson's. */
  private static double exactLowerLimit(double risk, double size, double level) {
    return risk > 0
        ? new BetaDistribution(null, risk * size, (1 - risk) * size + 1)
            .inverseCumulativeProbability(1 - level)
        : 0;
  }
}
