package adasplit.method;

import adasplit.borrow.BorrowedWeights;
import adasplit.borrow.Ledger;
import adasplit.draw.Assignments;
import adasplit.draw.RandomizationTests;
import adasplit.draw.Redraw;
import adasplit.draw.Tally;
import adasplit.draw.WeightedSum;
import adasplit.numeric.Dense;
import adasplit.numeric.KeySort;
import adasplit.numeric.Ranges;
import adasplit.outcome.Shape;
import adasplit.result.Responders;
import adasplit.scan.FeatureLedger;
import adasplit.scan.Priors;
import adasplit.scan.Shapes;
import adasplit.statistic.Scan;
import adasplit.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.DoubleAccumulator;

/**
 * The scan, which tries many guesses at who gains on every draw and averages their evidence. Its
 * priors come from the subgroups that borrowing may use, so borrowing's closed test carries over.
 */
public final class Scanning {
  /** Sums of weights that differ from shape to shape are tied within this, in deviations. */
  private static final double TIED = 1e-8;

  /** What centring leaves of a score is rounding, if it is no more than this part of it. */
  private static final double CANCELLED = 1e-12;

  /** How many guesses are described for each subgroup. */
  private static final int DESCRIBED = 10;

  /** Subgroups that are scanned at once. Each holds the weights of all its sets. */
  private static final int AT_ONCE = 2;

  private final ScoredCohort cohort;
  private final Shapes shapes;

  /** The cohort with each kind of score that a guess is tried on. */
  private final List<ScoredCohort> scored = new ArrayList<>();

  private final double[] scorePriors;
  private final Beliefs beliefs;
  private final DoubleAccumulator progress = new DoubleAccumulator(Math::max, 0);

  /**
   * How to scan.
   *
   * @param sources by column, the covariate that it belongs to
   * @param alsoRanks whether each guess may be tried on the residuals' ranks too
   * @param shifted whether the null has a margin
   * @param closed whether to test every set of subgroups
   */
  public record Setup(
      int[] sources,
      boolean alsoRanks,
      boolean shifted,
      boolean closed,
      RandomizationTests tests) {}

  /** What one test takes from the permitted subgroups. */
  private record Belief(double[] priors, double[] borrowed) {}

  private record Scanned(List<Tally> tests, List<Responders> responders) {}

  @FunctionalInterface
  private interface Beliefs {
    Belief of(int subgroup, int laterMembers);
  }

  private Scanning(ScoredCohort cohort, Setup setup) {
    this.cohort = cohort;
    Work work = cohort.work();
    work.report("scanning", 0);
    shapes = new Shapes(cohort.units(), setup.sources(), work);
    scored.add(cohort);
    // Under a margin, ranks stand in for the means only if a shift is a possible effect.
    boolean alsoRanks =
        setup.alsoRanks() && (!setup.shifted() || Shape.of(cohort.units().y()).isShiftable());
    double ofRanks = alsoRanks ? Priors.ofRanks(cohort.units().y(), cohort.residuals()) : 0;
    if (ofRanks > 0) {
      double[] ranks = Scoring.ranks(cohort.units(), cohort.residuals());
      scored.add(aligned(new ScoredCohort(cohort.trial(), ranks, cohort.stream(), work)));
    }
    scorePriors = new double[] {1 - ofRanks, ofRanks};
    if (cohort.subgroups().count() == 1) {
      beliefs =
          (k, later) -> new Belief(Priors.initial(shapes), Dense.filled(cohort.units().count(), 1));
      return;
    }
    BorrowedWeights borrowed =
        new BorrowedWeights(cohort.units(), cohort.residuals(), cohort.basis(), work);
    Ledger slopes = borrowed.readTreatments(cohort.trial().blind());
    FeatureLedger features =
        new FeatureLedger(shapes, cohort.trial().blind(), cohort.residuals(), work);
    beliefs =
        (k, later) -> {
          BorrowedWeights.Weights weights = borrowed.of(k, slopes.without(k, later));
          // Slopes that differ between the subgroups are no evidence for the borrowed weights.
          double evidence = weights.evidence() + Math.log(weights.agreement());
          return new Belief(
              Priors.updated(shapes, features.without(k, later), evidence), weights.weight());
        };
  }

  public static Procedure of(Setup setup) {
    return Procedure.eachWay(cohort -> new Scanning(aligned(cohort), setup).run(setup));
  }

  /**
   * Centres the scores wherever the treated count is fixed. A level that a pair or stratum shares
   * cancels from a plain sum, but would be noise in one whose weights differ within it.
   */
  private static ScoredCohort aligned(ScoredCohort cohort) {
    boolean shuffled = cohort.trial().study().design().fixesCounts();
    Ranges cells = shuffled ? cohort.units().layout().cells() : cohort.subgroups();
    double[] scores = cells.centre(cohort.residuals());
    for (int unit = 0; unit < scores.length; unit++) {
      boolean rounding = Math.abs(scores[unit]) <= CANCELLED * Math.abs(cohort.residuals()[unit]);
      scores[unit] = rounding ? 0 : scores[unit];
    }
    return new ScoredCohort(cohort.trial(), scores, cohort.stream(), cohort.work());
  }

  private Side run(Setup setup) {
    int count = cohort.subgroups().count();
    List<Scanned> all = cohort.work().map(count, AT_ONCE, k -> scan(k, setup));
    return new Side(
        all.stream().map(Scanned::tests).toList(),
        cohort.sizes(),
        Map.of(),
        List.of(),
        all.stream().map(Scanned::responders).toList());
  }

  private Scanned scan(int subgroup, Setup setup) {
    int count = cohort.subgroups().count();
    int sets = setup.closed() ? 1 << (count - 1 - subgroup) : 1;
    Redraw redraw = cohort.redraw(subgroup, unit -> true);
    WeightedSum plain =
        sum(redraw, subgroup, 0, Dense.filled(cohort.subgroups().size(subgroup), 1));
    if (!plain.scale().varies()) {
      return new Scanned(Collections.nCopies(sets, new Tally(redraw, plain)), List.of());
    }
    List<Belief> own = cohort.work().map(sets, later -> beliefs.of(subgroup, later));
    List<Tally> tests = tallies(subgroup, redraw, own, TIED + plain.standardisedTolerance());
    // Tests that can share their draws with no other are run now, which frees their weights.
    if (cohort.trial().study().design().allowsConditioning()) {
      setup.tests().run(tests, done -> report((subgroup + done) / count));
    }
    return new Scanned(tests, describe(subgroup, redraw, own.get(0)));
  }

  private void report(double done) {
    progress.accumulate(done);
    cohort.work().report("scanning", progress.get());
  }

  private WeightedSum sum(Redraw redraw, int subgroup, int score, double[] weights) {
    return redraw.sum(scored.get(score).weighted(subgroup, weights));
  }

  private List<Tally> tallies(int subgroup, Redraw redraw, List<Belief> own, double tolerance) {
    int kinds = scored.size();
    double[][] priors = new double[own.size()][shapes.count() * kinds];
    for (int set = 0; set < priors.length; set++) {
      double[] byShape = own.get(set).priors();
      Arrays.setAll(priors[set], guess -> byShape[guess / kinds] * scorePriors[guess % kinds]);
    }
    Scan.Guesses shared =
        new Scan.Guesses(
            guess -> sum(redraw, subgroup, guess % kinds, shapes.weights(subgroup, guess / kinds)),
            priors,
            cohort.work()::checkCancelled);
    Assignments actual = redraw.actual();
    List<Tally> tallies = new ArrayList<>();
    for (Belief belief : own) {
      List<Scan.Guess> borrowed = new ArrayList<>();
      for (int score = 0; score < kinds; score++) {
        borrowed.add(
            new Scan.Guess(
                sum(redraw, subgroup, score, belief.borrowed()),
                belief.priors()[shapes.count()] * scorePriors[score]));
      }
      tallies.add(new Tally(redraw, new Scan(shared, tallies.size(), borrowed, tolerance), actual));
    }
    return tallies;
  }

  /** The guesses with the largest shares of the statistic behind the raw p-value. */
  private List<Responders> describe(int subgroup, Redraw redraw, Belief belief) {
    int last = shapes.count();
    double[] parts = new double[last + 1];
    double[] best = Dense.filled(last + 1, Double.NEGATIVE_INFINITY);
    for (int shape = 0; shape <= last; shape++) {
      double[] weights = shape == last ? belief.borrowed() : shapes.weights(subgroup, shape);
      double mean = shape == last ? Scan.OWN_MEAN : Scan.SHARED_MEAN;
      for (int score = 0; score < scored.size(); score++) {
        double evidence =
            Scan.evidence(sum(redraw, subgroup, score, weights), redraw.actual(), mean)[0];
        parts[shape] += belief.priors()[shape] * scorePriors[score] * evidence;
        best[shape] = Math.max(best[shape], Scan.zOf(evidence, mean));
      }
    }
    double total = Dense.sum(parts);
    List<Responders> described = new ArrayList<>();
    for (int shape : KeySort.ascending(Dense.scaled(-1, parts))) {
      if (described.size() < DESCRIBED && parts[shape] > 0) {
        double z = best[shape];
        described.add(
            shape == last
                ? describeBorrowed(belief.borrowed(), z, parts[shape] / total)
                : shapes.describe(subgroup, shape, z, parts[shape] / total));
      }
    }
    return described;
  }

  /** Weights with a mean of 1 and this little spread test everyone alike, or nearly. */
  private static Responders describeBorrowed(double[] weights, double z, double share) {
    boolean flat = Dense.meanSquare(weights) < 1.05;
    Responders.Form form = flat ? Responders.Form.EVERYONE : Responders.Form.BORROWED;
    return new Responders(form, -1, Double.NaN, Double.NaN, weights.length, z, share);
  }
}
