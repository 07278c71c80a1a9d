package adasplit.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import adasplit.scan.FeatureLedger;
import adasplit.scan.Priors;
import adasplit.scan.Shapes;
import adasplit.trial.OrderedTrial;
import adasplit.work.Work;
import java.util.Arrays;
import java.util.Random;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;

/** The scan's Bayes factors, against numerical integration. */
class ScanPriorsTest {
  private final Work work = new Work(1);
  private final OrderedTrial trial =
      new SyntheticTrial(SyntheticTrial.Design.COMPLETE, 72, true, new Random(1)).ordered();

  /** The first covariate is binary, and makes feature 0. The second makes four more. */
  private final Shapes shapes = new Shapes(trial.units(), new int[] {0, 1}, work);

  /** The likelihood ratio of some contrasts with one mean, integrated over a range of it. */
  private static double integral(double from, double to, double... contrasts) {
    NormalDistribution prior = new NormalDistribution(0, Math.sqrt(6));
    double step = 1e-3;
    double sum = 0;
    for (double mean = from + step / 2; mean < to; mean += step) {
      double log = mean * Arrays.stream(contrasts).sum() - contrasts.length * mean * mean / 2;
      sum += step * prior.density(mean) * Math.exp(log);
    }
    return sum;
  }

  private double[] updated(double first, double second, double borrowedEvidence) {
    FeatureLedger.Sums seen = new FeatureLedger.Sums(new double[5], new double[5], new double[5]);
    seen.counts()[0] = 2;
    seen.sums()[0] = first + second;
    seen.squares()[0] = first * first + second * second;
    return Priors.updated(shapes, seen, borrowedEvidence);
  }

  @Test
  void priorsAreUpdatedByBayesRule() {
    for (double[] h : new double[][] {{2, 1.5}, {2.5, -3}, {0, -0.3}}) {
      double apart = 0.4 * integral(-20, 20, h[0]) * integral(-20, 20, h[1]);
      double up = 0.6 * 2 * integral(0, 20, h) + apart;
      double down = 0.6 * 2 * integral(-20, 0, h) + apart;
      double each = 0.45 / 4;
      double total = each * (up + down) + 0.45 / 2 + 0.55 * 3;
      double[] priors = updated(h[0], h[1], Math.log(3));
      assertEquals(each * (0.1 + 0.9 * up / total), priors[0], 1e-6);
      assertEquals(each * (0.1 + 0.9 * down / total), priors[1], 1e-6);
      assertEquals(0.55 * (0.1 + 0.9 * 3 / total), priors[10], 1e-6);
    }
  }

  @Test
  void overwhelmingEvidenceLeavesEveryGuessATenthOfItsPrior() {
    double[] initial = Priors.initial(shapes);
    double[] priors = updated(3000, 3000, Double.NEGATIVE_INFINITY);
    assertEquals(0.9 + 0.1 * initial[0], priors[0], 1e-12);
    for (int guess = 1; guess < priors.length; guess++) {
      assertEquals(0.1 * initial[guess], priors[guess], 1e-12);
    }
  }

  @Test
  void noShapeHasANegativeWeight() {
    for (int shape = 0; shape < shapes.count(); shape++) {
      assertTrue(Arrays.stream(shapes.weights(0, shape)).allMatch(weight -> weight >= 0));
    }
  }
}
