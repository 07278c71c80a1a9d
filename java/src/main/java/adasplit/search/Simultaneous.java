package adasplit.search;

import adasplit.draw.Assignments;
import adasplit.draw.Redraw;
import adasplit.draw.RepeatedDraws;
import adasplit.numeric.Dense;
import adasplit.numeric.Ranges;
import adasplit.result.Rule;
import adasplit.trial.Layout;
import adasplit.trial.Units;
import adasplit.work.Work;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Tests every rule on all its units, and then picks one of those that are rejected. The tests see
 * no treatment but as a draw. The choice sees them all, as any choice among rejections is valid.
 */
public final class Simultaneous {
  // These were chosen on benchtm's four scenarios; see simulations/search.R.
  private static final double PRIOR_OF_EVERYONE = 0.15;
  private static final double LEAN = 0.75;

  /** The part of the way to its posterior mean that an estimate goes. The whole way is too far. */
  private static final double TOWARD_POSTERIOR = 0.2;

  // In standard errors: what a rule that only just passes owes to luck, and how soon that fades.
  private static final double LUCK = 1.7;
  private static final double LUCK_FADES = 0.55;

  /** In clusters. */
  private static final int LARGE_STRATUM = 20;

  private final Units units;
  private final double[] residuals;
  private final Rules rules;
  private final double[] sizes;
  private final double[] rulePriors;

  /**
   * The rule, and what allows for its choice.
   *
   * @param critical the statistic that it needs, at the level of confidence
   * @param draws how many were made
   * @param excess in its standard errors, by how much choice inflates its estimate; 0 for everyone,
   *     whose estimate is the trial's own
   * @param excessOfRest the same for the other units
   */
  public record Choice(
      Rule rule,
      double statistic,
      double pValue,
      double critical,
      int draws,
      double excess,
      double excessOfRest) {}

  /** The levels of the test, and of the bound. */
  public record Levels(double alpha, double confidence) {}

  /** The residuals are signed so that a gain raises them. */
  public Simultaneous(Units units, double[] residuals, Rules rules) {
    this.units = units;
    this.residuals = withinLargeStrata(units.layout(), residuals);
    this.rules = rules;
    sizes = rules.byCluster(Dense.filled(residuals.length, 1));
    rulePriors = Prognosis.priors(rules, units.y(), LEAN);
  }

  private static boolean isLarge(Layout layout, int cell) {
    Ranges cells = layout.cells();
    return layout.clusters().at(cells.end(cell)) - layout.clusters().at(cells.start(cell))
        >= LARGE_STRATUM;
  }

  /** Centring a small stratum would pass its other units' gains to a rule that divides it. */
  private static double[] withinLargeStrata(Layout layout, double[] residuals) {
    Ranges cells = layout.cells();
    double[] centred = cells.centre(residuals);
    Arrays.setAll(
        centred,
        i -> cells.count() > 1 && isLarge(layout, cells.at(i)) ? centred[i] : residuals[i]);
    return centred;
  }

  /** By side. A cut near the end sets few apart, and is seldom found, so it gets less. */
  private double[] priors() {
    double[] priors = rules.bySide(Dense.scaled(1.0 / residuals.length, sizes));
    for (int side = 0; side < rules.everyone(); side++) {
      double share = priors[side];
      priors[side] = rulePriors[side / 2] * Math.pow(share * (1 - share), 2);
    }
    priors[rules.everyone()] = 0;
    priors = Dense.scaled((1 - PRIOR_OF_EVERYONE) / Dense.sum(priors), priors);
    priors[rules.everyone()] = PRIOR_OF_EVERYONE;
    return priors;
  }

  private RuleTests tests(Redraw redraw, boolean byPrecision) {
    double[] weights = new double[residuals.length];
    Arrays.setAll(
        weights,
        i -> residuals[i] * (byPrecision ? units.precision(i) : Math.signum(units.precision(i))));
    double[] chances = new double[sizes.length];
    Arrays.setAll(chances, c -> units.e()[rules.clusters().start(c)]);
    return new RuleTests(rules, redraw, rules.byCluster(weights), chances, priors());
  }

  /**
   * Runs the tests and chooses.
   *
   * @param spare other draws, of the same slots
   * @param byPrecision whether a residual is divided by the variance of its treatment
   * @param ratio whether gain is a ratio, which moves a residual in step with its variance
   */
  public Choice choose(
      Redraw redraw,
      RepeatedDraws draws,
      Supplier<Assignments> spare,
      boolean byPrecision,
      boolean ratio,
      Levels levels,
      Work work) {
    RuleTests tests = tests(redraw, byPrecision);
    int cells = units.layout().cells().count();
    if (cells > 1 && IntStream.range(0, cells).anyMatch(cell -> !isLarge(units.layout(), cell))) {
      tests.calibrate(spare.get());
    }
    LargestScores largest = new LargestScores(tests, draws, work);
    double[] treated = actualTreatments(redraw);
    UnlikeArms unlike = new UnlikeArms(rules, residuals, treated, units.e());
    double[] observed = tests.observed();
    double[] statistics = new double[observed.length];
    Arrays.setAll(statistics, side -> unlike.discounted(side, observed[side]));
    double threshold = largest.threshold(levels.alpha());
    IntPredicate rejected =
        side -> statistics[side] > 0 && tests.score(side, statistics[side]) > threshold;
    boolean any = IntStream.range(0, statistics.length).anyMatch(rejected);

    double[] scores = new double[residuals.length];
    double[] information = new double[residuals.length];
    for (int unit = 0; unit < scores.length; unit++) {
      double surprise = treated[unit] - units.e()[unit];
      scores[unit] = surprise * residuals[unit];
      information[unit] = Math.pow(ratio ? scores[unit] : surprise, 2);
    }
    scores = rules.byCluster(scores);
    information = rules.byCluster(information);
    Gains gains = Gains.of(rules, rulePriors, scores, information, sizes);
    int side = gains.best(any ? rejected : unused -> true);
    double[] excess = Dense.scaled(TOWARD_POSTERIOR, excess(gains, scores, information));
    double margin = statistics[side] - tests.statisticFor(side, threshold);
    return new Choice(
        rules.side(side),
        observed[side],
        statistics[side] > 0 ? largest.pValue(tests.score(side, statistics[side])) : 1,
        unlike.raised(
            side, tests.statisticFor(side, largest.threshold(1 - levels.confidence() + 1e-12))),
        largest.count(),
        side == rules.everyone()
            ? 0
            : excess[side] + (any ? LUCK * Math.exp(-margin / LUCK_FADES) : 0),
        side == rules.everyone() ? Double.NaN : excess[side ^ 1]);
  }

  private double[] actualTreatments(Redraw redraw) {
    double[] treated = new double[residuals.length];
    double[] one = new double[1];
    Assignments actual = redraw.actual();
    for (int unit = 0; unit < treated.length; unit++) {
      redraw.treatments(unit, actual, 0, 1, one);
      treated[unit] = one[0];
    }
    return treated;
  }

  /** By side, how many standard errors its estimate lies above its mean over the posterior. */
  private double[] excess(Gains gains, double[] scores, double[] information) {
    double[] left = scores.clone();
    Arrays.setAll(left, c -> left[c] - information[c] * gains.fitted()[c]);
    Dense.addScaled(left, -Dense.sum(left) / Dense.sum(information), information);
    double[] excess = rules.bySide(left);
    double[] variances = rules.bySide(Arrays.stream(left).map(x -> x * x).toArray());
    Arrays.setAll(
        excess, side -> variances[side] > 0 ? excess[side] / Math.sqrt(variances[side]) : 0);
    return excess;
  }
}
