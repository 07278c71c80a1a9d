package adasplit.analysis;

import adasplit.estimate.Horizon;
import adasplit.method.Borrowing;
import adasplit.method.Scoring;
import adasplit.multiplicity.UnionClosure;
import adasplit.settings.Learner;
import adasplit.settings.Measure;
import adasplit.trial.Outcome;
import adasplit.trial.Study;
import adasplit.trial.Term;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The options that depend on the trial, settled. It alone decides what goes with what. */
record Plan(Multiplicity multiplicity, Measure measure, double horizon, Scoring scoring) {
  /** Refuses what has no guarantee on this trial. */
  static Plan of(Trial trial, Options options) {
    Study study = trial.study();
    Refusal.Reason entangled = entanglement(trial);
    refuseIf(
        entangled != null && options.method().needsConditioning(),
        entangled == Refusal.Reason.REPLAY
            ? Refusal.Reason.METHOD_WITH_REPLAY
            : Refusal.Reason.METHOD_WITH_SPANNING_CLUSTERS);
    Measure measure = measure(study, options);
    checkShifts(trial, options, measure);
    double horizon = options.horizon();
    refuseIf(
        measure != Measure.RMST && !Double.isNaN(horizon), Refusal.Reason.HORIZON_WITHOUT_RMST);
    if (measure == Measure.RMST && Double.isNaN(horizon)) {
      horizon = Horizon.longestKnown(study, trial.terms());
    }
    return new Plan(
        multiplicity(trial, options, entangled), measure, horizon, scoring(study, options));
  }

  private static void refuseIf(boolean condition, Refusal.Reason reason) {
    if (condition) {
      throw new Refusal(reason);
    }
  }

  /** Why a subgroup cannot be re-drawn given the treatments of the others, if it cannot. */
  private static Refusal.@Nullable Reason entanglement(Trial trial) {
    if (!trial.study().design().allowsConditioning()) {
      return Refusal.Reason.REPLAY;
    }
    for (Term term : trial.terms()) {
      if (!trial.study().separates(term)) {
        return Refusal.Reason.SPANNING_CLUSTERS;
      }
    }
    return null;
  }

  private static Multiplicity multiplicity(
      Trial trial, Options options, Refusal.@Nullable Reason entangled) {
    Refusal.Reason obstacle = entangled != null ? entangled : dependence(trial, options);
    boolean fewRows = trial.subgroups() <= UnionClosure.MAX_ROWS;
    Multiplicity asked = options.multiplicity();
    if (asked == null) {
      boolean modern = options.isReport() || options.method() == Method.SCAN;
      if (obstacle == null) {
        return modern ? Multiplicity.GAMMA : Multiplicity.FISHER;
      }
      return modern && fewRows ? Multiplicity.UNION : Multiplicity.HOLM;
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

  private static Measure measure(Study study, Options options) {
    // The first is the default, and the last a report's.
    List<Measure> suitable =
        switch (study.outcome().kind()) {
          case SURVIVAL -> List.of(Measure.RMST, Measure.HAZARD_RATIO);
          case ORDINAL -> List.of(Measure.WIN_PROBABILITY, Measure.WIN_ODDS);
          case NUMERIC ->
              study.hasBinaryOutcome()
                  ? List.of(Measure.DIFFERENCE, Measure.ODDS_RATIO, Measure.RISK_RATIO)
                  : List.of(Measure.DIFFERENCE);
        };
    Measure asked = options.measure();
    refuseIf(asked != null && !suitable.contains(asked), Refusal.Reason.MEASURE_OF_OTHER_OUTCOME);
    return asked != null ? asked : suitable.get(options.isReport() ? suitable.size() - 1 : 0);
  }

  private static Scoring scoring(Study study, Options options) {
    boolean plain = options.method().weightsAllAlike();
    Boolean asked = options.studentized();
    boolean studentized = asked == null ? options.isReport() && plain : asked;
    refuseIf(studentized && !plain, Refusal.Reason.STUDENTIZED_SELECTION);
    Outcome outcome = study.outcome();
    boolean ordinal = outcome.kind() == Outcome.Kind.ORDINAL;
    boolean ranked = options.scores() == null ? ordinal : options.scores() == Scores.RANK;
    refuseIf(ranked && outcome.isSurvival(), Refusal.Reason.RANKED_SURVIVAL);
    return new Scoring(ranked, ordinal, !ranked && outcome.strata() == null, studentized);
  }

  private static void checkShifts(Trial trial, Options options, Measure measure) {
    boolean inverted = options.interval() == Interval.RANDOMIZATION;
    if (!inverted && options.shift() == 0) {
      return;
    }
    refuseIf(
        measure != Measure.DIFFERENCE || trial.study().hasBinaryOutcome(),
        Refusal.Reason.SHIFT_OF_OTHER_OUTCOME);
    boolean adjusted = options.method() != Method.UNADJUSTED;
    boolean supplied = trial.terms().stream().anyMatch(term -> term.mu() != null);
    boolean refittable = !supplied && options.mu() instanceof Learner.Linear;
    refuseIf(inverted && !options.method().weightsAllAlike(), Refusal.Reason.INVERTED_SELECTION);
    refuseIf(inverted && adjusted && !refittable, Refusal.Reason.INVERTED_WITH_OTHER_MU);
    // Only values that were fitted for one term can have been fitted under this null.
    boolean shared =
        trial.mu() != null && trial.terms().stream().anyMatch(term -> term.mu() == trial.mu());
    refuseIf(adjusted && shared, Refusal.Reason.SHIFT_WITH_FIXED_MU);
  }
}
