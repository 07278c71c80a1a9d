package adasplit.analysis;

import adasplit.guard.Require;
import adasplit.settings.Learner;
import adasplit.settings.Measure;
import adasplit.settings.SplitControl;
import adasplit.work.Work;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Immutable options of an analysis. Each {@code with} method returns a changed copy. */
public final class Options {
  private static final int MAX_DRAWS = 10_000_000;

  private final long seed;
  private Method method = Method.ADJUSTED;
  private Alternative alternative = Alternative.GREATER;
  private @Nullable Multiplicity multiplicity;
  private int draws = 10_000;
  private boolean automatic;
  private int threads = Math.min(Work.MAX_THREADS, Runtime.getRuntime().availableProcessors());
  private double confidence = 0.95;
  private double horizon = Double.NaN;
  private @Nullable Measure measure;
  private double shift;
  private double alpha = 0.05;
  private @Nullable Boolean studentized;
  private @Nullable Scores scores;
  private Interval interval = Interval.LARGE_SAMPLE;
  private boolean report;
  private boolean robust;
  private boolean shrinkage;
  private Learner mu = new Learner.Linear();
  private SplitControl control = SplitControl.DEFAULT;

  private Options(long seed) {
    this.seed = seed;
  }

  /** The defaults, with the seed of the Monte-Carlo draws and of a random split. */
  public static Options seeded(long seed) {
    return new Options(seed);
  }

  /**
   * The defaults of a trial report: two-sided, studentized where the method allows, GAMMA or else
   * UNION, and a ratio where the outcome has one. Its findings add the whole trial and tests of
   * interaction.
   */
  public static Options report(long seed) {
    return seeded(seed).withAlternative(Alternative.TWO_SIDED).changed(copy -> copy.report = true);
  }

  private Options changed(Consumer<Options> change) {
    Options copy = new Options(seed);
    copy.method = method;
    copy.alternative = alternative;
    copy.multiplicity = multiplicity;
    copy.draws = draws;
    copy.automatic = automatic;
    copy.threads = threads;
    copy.confidence = confidence;
    copy.horizon = horizon;
    copy.measure = measure;
    copy.shift = shift;
    copy.alpha = alpha;
    copy.studentized = studentized;
    copy.scores = scores;
    copy.interval = interval;
    copy.report = report;
    copy.robust = robust;
    copy.shrinkage = shrinkage;
    copy.mu = mu;
    copy.control = control;
    change.accept(copy);
    return copy;
  }

  /** ADJUSTED by default. */
  public Options withMethod(Method value) {
    return changed(copy -> copy.method = value);
  }

  /** GREATER by default. */
  public Options withAlternative(Alternative value) {
    return changed(copy -> copy.alternative = value);
  }

  /** By default FISHER where that is valid, otherwise HOLM; for SCAN, GAMMA or else UNION. */
  public Options withMultiplicity(Multiplicity value) {
    return changed(copy -> copy.multiplicity = value);
  }

  /** 10,000 by default, and at most ten million. A test with no more assignments is exact. */
  public Options withDraws(int value) {
    Require.between(value, 1, MAX_DRAWS, "draws");
    return changed(copy -> copy.draws = value).changed(copy -> copy.automatic = false);
  }

  /**
   * In place of a fixed number, each test draws until its p-value is settled: to about 3% of an
   * adjusted p-value near alpha. The p-values stay valid; very small ones may be upper bounds.
   */
  public Options withAutomaticDraws() {
    return changed(copy -> copy.automatic = true);
  }

  /** All processors by default. The count changes no result. */
  public Options withThreads(int value) {
    Require.between(value, 1, Work.MAX_THREADS, "threads");
    return changed(copy -> copy.threads = value);
  }

  /** The level of the two-sided intervals; 0.95 by default. */
  public Options withConfidence(double value) {
    Require.that(value > 0 && value < 1, "The confidence level must lie between 0 and 1.");
    return changed(copy -> copy.confidence = value);
  }

  /**
   * The time up to which mean survival is estimated. By default the longest up to which it is known
   * in each arm of each subgroup, less arms under 10 units.
   */
  public Options withHorizon(double value) {
    Require.between(value, 0, Double.MAX_VALUE, "horizon");
    return changed(copy -> copy.horizon = value);
  }

  /** By default the difference in means or in restricted means, or the probability of a win. */
  public Options withMeasure(Measure value) {
    return changed(copy -> copy.measure = value);
  }

  /** The learner of the outcome; linear by default. */
  public Options withMu(Learner value) {
    return changed(copy -> copy.mu = value);
  }

  /** The settings of the splits and of the effect's learner; {@link SplitControl#DEFAULT}. */
  public Options withControl(SplitControl value) {
    return changed(copy -> copy.control = value);
  }

  /** Whether each draw's sum is divided by its own error; for ADJUSTED and UNADJUSTED only. */
  public Options withStudentized(boolean value) {
    return changed(copy -> copy.studentized = value);
  }

  /** The gain of every unit under the null, for a numeric outcome; 0 by default. */
  public Options withNull(double value) {
    Require.between(value, -1e100, 1e100, "The null");
    return changed(copy -> copy.shift = value);
  }

  /** RANK for an ordinal outcome by default, and otherwise RAW. */
  public Options withScores(Scores value) {
    return changed(copy -> copy.scores = value);
  }

  /** LARGE_SAMPLE by default. */
  public Options withInterval(Interval value) {
    return changed(copy -> copy.interval = value);
  }

  /** The level at which the draws are judged to be enough; 0.05 by default. */
  public Options withAlpha(double value) {
    Require.that(value > 0 && value < 1, "alpha must lie between 0 and 1.");
    return changed(copy -> copy.alpha = value);
  }

  /**
   * Whether a hazard ratio always gets the robust error; by default, only where the design needs
   * it.
   */
  public Options withRobust(boolean value) {
    return changed(copy -> copy.robust = value);
  }

  /** Whether {@link Findings} also has estimates that are pulled toward the overall one. */
  public Options withShrinkage(boolean value) {
    return changed(copy -> copy.shrinkage = value);
  }

  public boolean shrinks() {
    return shrinkage;
  }

  public boolean isRobust() {
    return robust;
  }

  public double alpha() {
    return alpha;
  }

  public @Nullable Boolean studentized() {
    return studentized;
  }

  public @Nullable Scores scores() {
    return scores;
  }

  public Interval interval() {
    return interval;
  }

  public boolean isReport() {
    return report;
  }

  public @Nullable Measure measure() {
    return measure;
  }

  public double shift() {
    return shift;
  }

  public long seed() {
    return seed;
  }

  public Method method() {
    return method;
  }

  public Alternative alternative() {
    return alternative;
  }

  public @Nullable Multiplicity multiplicity() {
    return multiplicity;
  }

  public int draws() {
    return draws;
  }

  public boolean drawsAutomatically() {
    return automatic;
  }

  public int threads() {
    return threads;
  }

  public double confidence() {
    return confidence;
  }

  public double horizon() {
    return horizon;
  }

  public Learner mu() {
    return mu;
  }

  public SplitControl control() {
    return control;
  }
}
