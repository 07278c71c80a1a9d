package adasplit.statistic;

import adasplit.draw.Assignments;
import adasplit.draw.Statistic;
import adasplit.draw.WeightedSum;
import adasplit.numeric.Dense;
import java.util.List;
import java.util.function.IntFunction;

/**
 * The average evidence of many guesses, on the scale of a z-value. A guess's evidence is the
 * likelihood ratio of its standardised sum Z, exp(m Z - m^2 / 2), for a mean m if it is right.
 * Several statistics can share the guesses, each with priors of its own, and those sums are then
 * computed once a draw.
 *
 * @param index which of the shared statistics this is
 * @param own guesses that only this one has
 */
public record Scan(Guesses shared, int index, List<Guess> own, double tolerance)
    implements Statistic {
  /** A shared guess is one of many, and must stand out to count. */
  public static final double SHARED_MEAN = 3;

  /** A statistic's own guesses then decide wherever none does. */
  public static final double OWN_MEAN = 2;

  /** Keeps the exponential finite, far beyond anything that a draw can reach by chance. */
  private static final double LARGEST = 150;

  /** A sum and its prior. */
  public record Guess(WeightedSum sum, double prior) {}

  /**
   * Guesses whose sums are made when they are needed, since all at once would fill the memory.
   *
   * @param priors by statistic and guess
   */
  public record Guesses(IntFunction<WeightedSum> sums, double[][] priors, Runnable checkpoint) {
    private double[][] totals(Assignments draws) {
      double[][] totals = new double[priors.length][draws.count()];
      for (int guess = 0; guess < priors[0].length; guess++) {
        checkpoint.run();
        double[] evidence = evidence(sums.apply(guess), draws, SHARED_MEAN);
        for (int statistic = 0; statistic < totals.length; statistic++) {
          Dense.addScaled(totals[statistic], priors[statistic][guess], evidence);
        }
      }
      return totals;
    }
  }

  /** For each draw; 0 for a sum that cannot vary. */
  public static double[] evidence(WeightedSum sum, Assignments draws, double mean) {
    Norming scale = sum.scale();
    if (!scale.varies()) {
      return new double[draws.count()];
    }
    double[] values = draws.sums(sum.weights());
    double centre = scale.mean();
    double inverse = 1 / scale.deviation();
    for (int draw = 0; draw < values.length; draw++) {
      double z = (values[draw] - centre) * inverse;
      values[draw] =
          Math.exp(mean * ((z > LARGEST ? LARGEST : z < -LARGEST ? -LARGEST : z) - mean / 2));
    }
    return values;
  }

  /** The Z that gives some evidence. */
  public static double zOf(double evidence, double mean) {
    return Math.log(evidence) / mean + mean / 2;
  }

  @Override
  public Norming scale() {
    return new Norming(0, 1, tolerance, 0);
  }

  @Override
  public double[] values(Assignments draws) {
    double[] values = draws.shared(shared, () -> shared.totals(draws))[index].clone();
    for (Guess guess : own) {
      Dense.addScaled(values, guess.prior(), evidence(guess.sum(), draws, OWN_MEAN));
    }
    for (int draw = 0; draw < values.length; draw++) {
      values[draw] = zOf(values[draw], SHARED_MEAN);
    }
    return values;
  }

  /** Either the shared guesses or its own must, on average, have as much evidence as all do. */
  @Override
  public double tailBound(double z, double spread) {
    double priors = Dense.sum(shared.priors()[index]);
    priors += own.stream().mapToDouble(Guess::prior).sum();
    double logEvidence = SHARED_MEAN * (z - SHARED_MEAN / 2) - Math.log(priors);
    return boundOnAverage(logEvidence, SHARED_MEAN, spread)
        + boundOnAverage(logEvidence, OWN_MEAN, spread);
  }

  /** By Jensen's inequality, Chernoff's bound for one guess holds far out for their average. */
  private static double boundOnAverage(double logEvidence, double mean, double spread) {
    double z = logEvidence / mean + mean / 2;
    return z >= spread * mean ? WeightedSum.chernoff(z, spread) : 1;
  }
}
