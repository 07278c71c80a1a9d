package adasplit.analysis;

import adasplit.design.Grouping;
import adasplit.estimate.Horizon;
import adasplit.guard.Require;
import adasplit.method.Borrowing;
import adasplit.method.Scoring;
import adasplit.multiplicity.UnionClosure;
import adasplit.outcome.Counts;
import adasplit.outcome.Estimand;
import adasplit.outcome.Kind;
import adasplit.outcome.Outcome;
import adasplit.outcome.Shape;
import adasplit.settings.Learner;
import adasplit.settings.Measure;
import adasplit.trial.Study;
import adasplit.trial.Term;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The options that depend on the data, settled for all the comparisons of a trial together. It
 * alone decides what goes with what.
 *
 * @param shares into how many parts the comparisons divide the level
 * @param doubtfulShift see {@link Remark#DOUBTFUL_SHIFT}
 * @param skewness see {@link Outcome#skewness}
 */
record Plan(
    Multiplicity multiplicity,
    Kind kind,
    Estimand estimand,
    double horizon,
    Scoring scoring,
    int shares,
    boolean doubtfulShift,
    boolean modelsStrata,
    double skewness) {
  /** Refuses what has no guarantee on these trials. */
  static Plan of(List<Trial> trials, Options options) {
    Require.between(trials.size(), 1, Study.MAX_SUBGROUPS, "The number of comparisons");
    Outcome common = commonOutcome(trials);
    try {
      return settle(trials, common, options);
    } catch (Refusal refusal) {
      throw new Refusal(refusal.reason(), common.kind().name(), firstEntangled(trials));
    }
  }

  private static Plan settle(List<Trial> trials, Outcome common, Options options) {
    refuseIf(
        trials.size() > 1 && options.multiplicity() == Multiplicity.BH,
        Refusal.Reason.BH_WITH_SEVERAL_ARMS);
    for (Trial trial : trials) {
      checkDesign(trial, options);
    }
    Estimand estimand = estimand(common, options);
    double horizon = options.horizon();
    Scoring scoring = scoring(trials.get(0).study().outcome(), options);
    boolean doubtful = false;
    Set<Multiplicity> chosen = EnumSet.noneOf(Multiplicity.class);
    for (Trial trial : trials) {
      checkOutcome(trial.study().outcome(), estimand, options);
      doubtful |= checkShifts(trial, options, estimand, scoring);
      chosen.add(multiplicity(trial, options));
      if (estimand.timing() == Estimand.Timing.ESTIMATE && Double.isNaN(options.horizon())) {
        double known = Horizon.longestKnown(trial.study(), trial.terms());
        horizon = horizon < known ? horizon : known;
      }
    }
    // Where the comparisons' defaults differ, one of these two suits them all.
    Multiplicity multiplicity =
        chosen.size() == 1
            ? chosen.iterator().next()
            : chosen.contains(Multiplicity.HOLM) ? Multiplicity.HOLM : Multiplicity.UNION;
    return new Plan(
        multiplicity,
        common.kind(),
        estimand,
        horizon,
        scoring,
        multiplicity == Multiplicity.NONE ? 1 : trials.size(),
        doubtful,
        trials.stream().allMatch(Plan::modelsItsStrata),
        trials.stream().mapToDouble(t -> skewness(t.study().outcome(), estimand)).max().orElse(0));
  }

  private static boolean modelsItsStrata(Trial trial) {
    int[] own = trial.study().outcome().strata();
    int[] design = trial.study().design().grouping().strata();
    return own != null && design != null && !new Grouping(null, own).spans(design);
  }

  /** The place of the first term whose subgroups cannot be re-drawn apart, or -1. */
  private static int firstEntangled(List<Trial> trials) {
    for (Trial trial : trials) {
      for (int term = 0; term < trial.terms().size(); term++) {
        if (!trial.study().separates(trial.terms().get(term))) {
          return term;
        }
      }
    }
    return -1;
  }

  private static double skewness(Outcome outcome, Estimand estimand) {
    return (estimand == Estimand.RATE_RATIO ? Counts.of(outcome) : outcome).skewness();
  }

  Measure measure() {
    return estimand.measure();
  }

  /** The trial with its outcome as the measure reads it. */
  Trial tested(Trial trial) {
    Study study = trial.study();
    Outcome outcome = estimand.reading(study.outcome(), horizon);
    return outcome == study.outcome()
        ? trial
        : new Trial(study.with(outcome), trial.terms(), trial.mu());
  }

  /** Whether it fits the outcome on the whole trial, as well as term by term. */
  boolean fitsWholeTrial(Options options) {
    return options.isReport() || options.shrinks() || multiplicity == Multiplicity.UNION;
  }

  /** As far as can be told before the data arrive. */
  static boolean mayTestUnions(Options options, boolean dependent) {
    Multiplicity asked = options.multiplicity();
    return asked == null ? dependent && prefersUnions(options) : asked == Multiplicity.UNION;
  }

  private static boolean prefersUnions(Options options) {
    return options.isReport() || options.method() == Method.SCAN;
  }

  private static void refuseIf(boolean condition, Refusal.Reason reason) {
    if (condition) {
      throw new Refusal(reason);
    }
  }

  /** The outcome as which every comparison's can be analysed. */
  private static Outcome commonOutcome(List<Trial> trials) {
    List<Outcome> outcomes = trials.stream().map(trial -> trial.study().outcome()).toList();
    return outcomes.stream()
        .filter(common -> outcomes.stream().allMatch(own -> own.isCaseOf(common)))
        .findFirst()
        .orElseThrow(
            () -> new IllegalArgumentException("The comparisons must have one kind of outcome."));
  }

  private static void checkDesign(Trial trial, Options options) {
    Refusal.Reason entangled = entanglement(trial);
    refuseIf(
        entangled != null && options.method().needsConditioning(),
        entangled == Refusal.Reason.REPLAY
            ? Refusal.Reason.METHOD_WITH_REPLAY
            : Refusal.Reason.METHOD_WITH_SPANNING_CLUSTERS);
    for (Term term : trial.terms()) {
      // One fit for all rows has seen outcomes that the re-drawn treatments would have changed.
      refuseIf(
          usesFixedMu(trial, term, options)
              && !term.holdsAllAsOne()
              && !trial.study().separatesFromRest(term),
          Refusal.Reason.FIXED_MU_WITH_TIED_SUBGROUPS);
    }
  }

  /** Only values that were fitted for one term can have been fitted as its test requires. */
  private static boolean usesFixedMu(Trial trial, Term term, Options options) {
    return options.method() != Method.UNADJUSTED && trial.mu() != null && term.mu() == trial.mu();
  }

  /** Why a subgroup cannot be re-drawn given the treatments of the others, if it cannot. */
  private static Refusal.@Nullable Reason entanglement(Trial trial) {
    if (!trial.study().design().allowsConditioning()) {
      return Refusal.Reason.REPLAY;
    }
    return firstEntangled(List.of(trial)) < 0 ? null : Refusal.Reason.SPANNING_CLUSTERS;
  }

  private static Multiplicity multiplicity(Trial trial, Options options) {
    Refusal.Reason entangled = entanglement(trial);
    Refusal.Reason obstacle = entangled != null ? entangled : dependence(trial, options);
    boolean fewRows = trial.subgroups() <= UnionClosure.MAX_ROWS;
    Multiplicity asked = options.multiplicity();
    if (asked == null) {
      if (obstacle == null) {
        return prefersUnions(options) ? Multiplicity.GAMMA : Multiplicity.FISHER;
      }
      return prefersUnions(options) && fewRows ? Multiplicity.UNION : Multiplicity.HOLM;
    }
    if (obstacle != null && asked.needsIndependence()) {
      throw new Refusal(obstacle);
    }
    refuseIf(asked == Multiplicity.UNION && !fewRows, Refusal.Reason.TOO_MANY_FOR_UNIONS);
    return asked;
  }

  /** Why the p-values of subgroups that can be re-drawn apart still cannot be combined. */
  private static Refusal.@Nullable Reason dependence(Trial trial, Options options) {
    if (trial.terms().size() > 1) {
      return Refusal.Reason.OVERLAP;
    }
    if (options.method().borrows() && options.multiplicity() == Multiplicity.BH) {
      return Refusal.Reason.BH_WITH_BORROWING;
    }
    return options.method().borrows() && trial.subgroups() > Borrowing.MAX_CLOSED_SUBGROUPS
        ? Refusal.Reason.TOO_MANY_TO_BORROW
        : null;
  }

  private static Estimand estimand(Outcome outcome, Options options) {
    if (options.measure() == null) {
      return outcome.preferred(options.isReport(), !Double.isNaN(options.horizon()));
    }
    return outcome.kind().estimands().stream()
        .filter(estimand -> estimand.measure() == options.measure())
        .findFirst()
        .orElseThrow(() -> new Refusal(Refusal.Reason.MEASURE_OF_OTHER_OUTCOME));
  }

  private static void checkOutcome(Outcome outcome, Estimand estimand, Options options) {
    boolean hasHorizon = !Double.isNaN(options.horizon());
    refuseIf(
        hasHorizon && estimand.timing() == Estimand.Timing.NONE,
        Refusal.Reason.HORIZON_WITHOUT_RMST);
    if (estimand.timing() == Estimand.Timing.TEST) {
      refuseIf(!hasHorizon, Refusal.Reason.RISK_WITHOUT_HORIZON);
      refuseIf(outcome.strata() != null, Refusal.Reason.RISK_WITH_HAZARD_STRATA);
    }
    refuseIf(
        estimand.measure() == Measure.RATE_RATIO && !Counts.areCounts(outcome.values()),
        Refusal.Reason.RATE_OF_OTHER_NUMBERS);
  }

  private static Scoring scoring(Outcome outcome, Options options) {
    boolean plain = options.method().weightsAllAlike();
    Boolean asked = options.studentized();
    boolean studentized = asked == null ? options.isReport() && plain : asked;
    refuseIf(studentized && !plain, Refusal.Reason.STUDENTIZED_SELECTION);
    boolean ordinal = outcome.isOrdinal();
    boolean ranked = options.scores() == null ? ordinal : options.scores() == Scores.RANK;
    refuseIf(ranked && outcome.isTimed(), Refusal.Reason.RANKED_SURVIVAL);
    refuseIf(ranked && outcome.exposure() != null, Refusal.Reason.RANKED_RATES);
    return new Scoring(ranked, ordinal, !ranked && outcome.strata() == null, studentized);
  }

  /** Returns whether the shift, though allowed, is a doubtful one. */
  private static boolean checkShifts(
      Trial trial, Options options, Estimand estimand, Scoring scoring) {
    boolean inverted = options.interval() == Interval.RANDOMIZATION;
    if (!inverted && options.shift() == 0) {
      return false;
    }
    Outcome outcome = trial.study().outcome();
    refuseIf(
        estimand != Estimand.MEAN_DIFFERENCE || !outcome.kind().estimands().contains(estimand),
        Refusal.Reason.SHIFT_OF_OTHER_OUTCOME);
    boolean adjusted = options.method() != Method.UNADJUSTED;
    boolean supplied = trial.terms().stream().anyMatch(term -> term.mu() != null);
    boolean refittable = !supplied && options.mu() instanceof Learner.Linear;
    refuseIf(inverted && !options.method().weightsAllAlike(), Refusal.Reason.INVERTED_SELECTION);
    refuseIf(inverted && adjusted && !refittable, Refusal.Reason.INVERTED_WITH_OTHER_MU);
    refuseIf(
        trial.terms().stream().anyMatch(term -> usesFixedMu(trial, term, options)),
        Refusal.Reason.SHIFT_WITH_FIXED_MU);
    // Ranks, and any weighting of the units, see more of the outcome than its mean.
    if (!scoring.ranked() && options.method().weightsAllAlike()) {
      return false;
    }
    Shape shape = Shape.of(outcome.values());
    boolean breaksTies = scoring.ranked() || options.method() == Method.ADASPLIT;
    refuseIf(breaksTies && shape.isCoarse(), Refusal.Reason.SHIFT_OF_TIED_OUTCOME);
    return !shape.isShiftable();
  }
}
