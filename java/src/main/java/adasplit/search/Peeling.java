package adasplit.search;

import adasplit.numeric.Dense;
import adasplit.numeric.KeySort;
import adasplit.numeric.Ranges;
import adasplit.result.Rule;
import adasplit.trial.BlindedTrial;
import adasplit.work.Work;
import java.util.Arrays;
import java.util.List;

/**
 * Learns who gains from some units, then reveals those that seem to gain least and learns again.
 * Which hidden unit goes next depends on its baseline values, never on its own outcome: that would
 * leave the test exact, but bias the estimate and let harm pass for gain.
 */
public final class Peeling {
  private static final double FIRST_SHARE = 0.35;
  private static final double STEP_SHARE = 0.05;
  private static final int STEPS = 8;
  private static final double LEAN = 0.6;

  /** No lot is revealed that would take the share past this. */
  private static final double MOST_SHARE = 0.8;

  /** A rule needs this share of the trial still hidden, to be worth testing. */
  private static final double LEAST_TESTED = 0.05;

  /** A unit is peeled if it seems to gain less than this part of the largest gain. */
  private static final double DOUBTFUL = 0.7;

  private static final double TIED = 1e-9;

  private final BlindedTrial trial;
  private final double[] residuals;
  private final boolean ratio;
  private final Rules rules;
  private final Ranges clusters;
  private final double[] priors;
  private final double[] sizes;
  private final double[] scores;
  private final double[] information;
  private final double[] steps;

  /**
   * What a search settled on.
   *
   * @param steps by unit, when it was revealed, from 0; NaN if it never was
   * @param lots how many equal lots the trial's are worth
   */
  public record Found(Rule rule, double[] steps, double lots) {}

  private Peeling(BlindedTrial trial, double[] residuals, boolean ratio, Rules rules) {
    this.ratio = ratio;
    this.trial = trial;
    this.residuals = residuals;
    this.rules = rules;
    clusters = rules.clusters();
    priors = Prognosis.priors(rules, trial.units().y(), LEAN);
    sizes = rules.byCluster(Dense.filled(residuals.length, 1));
    scores = new double[clusters.count()];
    information = new double[clusters.count()];
    steps = Dense.filled(residuals.length, Double.NaN);
  }

  /**
   * Searches a trial.
   *
   * @param residuals signed so that a gain raises them
   * @param ratio whether gain is a ratio, which moves a residual in step with its variance
   */
  public static Found run(
      BlindedTrial trial, double[] residuals, boolean ratio, Rules rules, Work work) {
    return new Peeling(trial, residuals, ratio, rules).run(work);
  }

  private Found run(Work work) {
    List<int[]> lots = Lots.of(trial.units());
    reveal(lots, FIRST_SHARE, 0);
    Gains fit = fit();
    for (int step = 1; step <= STEPS; step++) {
      work.report("searching", (double) step / STEPS);
      if (!reveal(doubtful(lots, fit.fitted()), FIRST_SHARE + step * STEP_SHARE, step)) {
        break;
      }
      fit = fit();
    }
    double[] held = lots.stream().mapToDouble(this::size).toArray();
    return new Found(best(fit), steps, Math.pow(Dense.sum(held), 2) / Dense.dot(held, held));
  }

  private int size(int[] lot) {
    int size = 0;
    for (int cluster : lot) {
      size += clusters.size(cluster);
    }
    return size;
  }

  /** Reveals lots in turn until a share of the trial is known, and says whether it had any. */
  private boolean reveal(List<int[]> lots, double share, int step) {
    for (int[] lot : lots) {
      if (trial.revealedCount() >= share * steps.length - TIED) {
        return true;
      }
      if (trial.revealedCount() + size(lot) <= MOST_SHARE * steps.length) {
        Arrays.stream(lot).forEach(cluster -> reveal(cluster, step));
      }
    }
    return !lots.isEmpty();
  }

  private void reveal(int cluster, int step) {
    for (int unit = clusters.start(cluster); unit < clusters.end(cluster); unit++) {
      double surprise = trial.reveal(unit) - trial.units().e()[unit];
      scores[cluster] += surprise * residuals[unit];
      information[cluster] += Math.pow(surprise * (ratio ? residuals[unit] : 1), 2);
      steps[unit] = step;
    }
  }

  /** The hidden lots that seem to gain little, the worst first. The hash breaks ties. */
  private List<int[]> doubtful(List<int[]> lots, double[] gains) {
    double scale = Arrays.stream(gains).max().orElse(0);
    long[] keys = new long[lots.size()];
    for (int i = 0; i < keys.length; i++) {
      double mean = 0;
      for (int cluster : lots.get(i)) {
        mean += gains[cluster] / lots.get(i).length;
      }
      boolean hidden = !trial.isRevealed(clusters.start(lots.get(i)[0]));
      keys[i] = hidden && scale > 0 ? Math.round((mean / scale - DOUBTFUL) / TIED) : 0;
    }
    return Arrays.stream(new KeySort(keys.length).thenBy(i -> keys[i]).order())
        .filter(i -> keys[i] < 0)
        .mapToObj(lots::get)
        .toList();
  }

  private Gains fit() {
    return Gains.of(rules, priors, scores, information, sizes);
  }

  private Rule best(Gains fit) {
    double[] hidden = new double[clusters.count()];
    Arrays.setAll(hidden, c -> trial.isRevealed(clusters.start(c)) ? 0 : sizes[c]);
    double[] left = rules.bySide(hidden);
    double least = LEAST_TESTED * steps.length;
    return rules.side(fit.best(side -> side == rules.everyone() || left[side] >= least));
  }
}
