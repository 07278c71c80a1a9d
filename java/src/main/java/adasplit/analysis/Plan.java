package adasplit.analysis;

import adasplit.estimate.Horizon;
import adasplit.method.Borrowing;
import adasplit.settings.Measure;
import adasplit.trial.Study;
import adasplit.trial.Term;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The options that depend on the trial, settled. It alone decides what goes with what. */
record Plan(Multiplicity multiplicity, Measure measure, double horizon) {
  /** Refuses what has no guarantee on this trial. */
  static Plan of(Trial trial, Options options) {
    Study study = trial.study();
    Refusal.Reason entangled = entanglement(trial);
    refuseIf(
        entangled != null && options.method().needsConditioning(),
        Refusal.Reason.METHOD_WITH_SPANNING_CLUSTERS);
    Measure measure = measure(study, options.measure());
    double horizon = options.horizon();
    refuseIf(
        measure != Measure.RMST && !Double.isNaN(horizon), Refusal.Reason.HORIZON_WITHOUT_RMST);
    if (measure == Measure.RMST && Double.isNaN(horizon)) {
      horizon = Horizon.longestKnown(study, trial.terms());
    }
    return new Plan(multiplicity(trial, options, entangled), measure, horizon);
  }

  private static void refuseIf(boolean condition, Refusal.Reason reason) {
    if (condition) {
      throw new Refusal(reason);
    }
  }

  /** Why a subgroup cannot be re-drawn given the treatments of the others, if it cannot. */
  private static Refusal.@Nullable Reason entanglement(Trial trial) {
    for (Term term : trial.terms()) {
      if (!trial.study().separates(term)) {
        return Refusal.Reason.SPANNING_CLUSTERS;
      }
    }
    return null;
  }

  private static Multiplicity multiplicity(
      Trial trial, Options options, Refusal.@Nullable Reason entangled) {
    boolean borrows = options.method().borrows();
    Refusal.Reason obstacle = entangled;
    if (obstacle == null && trial.terms().size() > 1) {
      obstacle = Refusal.Reason.OVERLAP;
    }
    Multiplicity asked = options.multiplicity();
    refuseIf(
        obstacle == null && borrows && asked == Multiplicity.BH, Refusal.Reason.BH_WITH_BORROWING);
    if (obstacle == null && borrows && trial.subgroups() > Borrowing.MAX_CLOSED_SUBGROUPS) {
      obstacle = Refusal.Reason.TOO_MANY_TO_BORROW;
    }
    if (asked == null) {
      return obstacle == null ? Multiplicity.FISHER : Multiplicity.HOLM;
    }
    if (obstacle != null && asked.needsIndependence()) {
      throw new Refusal(obstacle);
    }
    return asked;
  }

  private static Measure measure(Study study, @Nullable Measure asked) {
    List<Measure> suitable =
        switch (study.outcome().kind()) {
          case SURVIVAL -> List.of(Measure.RMST, Measure.HAZARD_RATIO);
          case ORDINAL -> List.of(Measure.WIN_PROBABILITY, Measure.WIN_ODDS);
          case NUMERIC ->
              study.hasBinaryOutcome()
                  ? List.of(Measure.DIFFERENCE, Measure.RISK_RATIO, Measure.ODDS_RATIO)
                  : List.of(Measure.DIFFERENCE);
        };
    refuseIf(asked != null && !suitable.contains(asked), Refusal.Reason.MEASURE_OF_OTHER_OUTCOME);
    return asked == null ? suitable.get(0) : asked;
  }
}
