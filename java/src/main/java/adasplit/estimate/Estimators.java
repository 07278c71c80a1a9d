package adasplit.estimate;

import adasplit.outcome.Outcome;
import adasplit.outcome.Risks;
import adasplit.outcome.Times;
import adasplit.settings.Measure;
import adasplit.trial.OrderedTrial;
import adasplit.work.Work;
import java.util.List;

/** The measures that suit each kind of outcome, and the class that estimates each. */
public final class Estimators {
  private Estimators() {}

  @FunctionalInterface
  private interface Maker {
    Estimator of(OrderedTrial trial, Request request, Work work);
  }

  /** What a measure does with a horizon. */
  public enum Timing {
    NONE,
    /** Its estimate stops there, and the data can choose one. */
    ESTIMATE,
    /** Its test stops there too, so the data must not. */
    TEST
  }

  /** One measure of one kind of outcome. */
  public static final class Entry {
    private final Measure measure;
    private final Timing timing;
    private final Maker maker;

    private Entry(Measure measure, Timing timing, Maker maker) {
      this.measure = measure;
      this.timing = timing;
      this.maker = maker;
    }

    public Measure measure() {
      return measure;
    }

    public Timing timing() {
      return timing;
    }

    /** The outcome as this measure reads it, so that a star and an estimate answer alike. */
    public Outcome reading(Outcome outcome, double horizon) {
      return timing == Timing.TEST && outcome instanceof Times times
          ? new Risks(times, horizon)
          : outcome;
    }

    /** One for each subgroup. */
    public List<Level> fit(OrderedTrial trial, Request request, Work work) {
      work.report("estimating", 0);
      return work.map(trial.subgroups().count(), maker.of(trial, request, work)::level);
    }
  }

  public static List<Entry> of(Outcome.Kind kind) {
    Entry difference = new Entry(Measure.DIFFERENCE, Timing.NONE, Difference::ofValues);
    Entry rates = new Entry(Measure.RATE_RATIO, Timing.NONE, RateRatio::of);
    Entry hazards = new Entry(Measure.HAZARD_RATIO, Timing.NONE, HazardRatio::of);
    Entry risks = new Entry(Measure.DIFFERENCE, Timing.TEST, Difference::ofRisksByHorizon);
    Entry riskRatio = new Entry(Measure.RISK_RATIO, Timing.TEST, RiskRatio::ofRisksByHorizon);
    return switch (kind) {
      case NUMERIC -> List.of(difference, rates);
      case BINARY ->
          List.of(
              difference,
              new Entry(Measure.ODDS_RATIO, Timing.NONE, RiskRatio::ofValues),
              new Entry(Measure.RISK_RATIO, Timing.NONE, RiskRatio::ofValues),
              rates);
      case ORDINAL ->
          List.of(
              new Entry(Measure.WIN_PROBABILITY, Timing.NONE, Wins::of),
              new Entry(Measure.WIN_ODDS, Timing.NONE, Wins::of),
              new Entry(Measure.ODDS_RATIO, Timing.NONE, CommonOdds::of));
      case SURVIVAL ->
          List.of(
              new Entry(Measure.RMST, Timing.ESTIMATE, Difference::ofRestrictedMeans),
              hazards,
              risks,
              riskRatio);
      case COUNT -> List.of(rates);
      case RECURRENT -> List.of(hazards);
      case COMPETING -> List.of(hazards, risks, riskRatio);
    };
  }

  /** The measure where none is asked for. */
  public static Measure preferred(Outcome.Kind kind, boolean report, boolean hasHorizon) {
    return switch (kind) {
      case NUMERIC -> Measure.DIFFERENCE;
      case BINARY -> report ? Measure.RISK_RATIO : Measure.DIFFERENCE;
      case ORDINAL -> report ? Measure.WIN_ODDS : Measure.WIN_PROBABILITY;
      case SURVIVAL -> report ? Measure.HAZARD_RATIO : Measure.RMST;
      case COUNT -> Measure.RATE_RATIO;
      case RECURRENT -> Measure.HAZARD_RATIO;
      case COMPETING -> hasHorizon ? Measure.DIFFERENCE : Measure.HAZARD_RATIO;
    };
  }
}
