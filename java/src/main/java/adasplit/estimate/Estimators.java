package adasplit.estimate;

import adasplit.outcome.Outcome;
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

  /** One measure of one kind of outcome. */
  public static final class Entry {
    private final Measure measure;
    private final boolean hasHorizon;
    private final Maker maker;

    private Entry(Measure measure, boolean hasHorizon, Maker maker) {
      this.measure = measure;
      this.hasHorizon = hasHorizon;
      this.maker = maker;
    }

    public Measure measure() {
      return measure;
    }

    public boolean hasHorizon() {
      return hasHorizon;
    }

    /** One for each subgroup. */
    public List<Level> fit(OrderedTrial trial, Request request, Work work) {
      work.report("estimating", 0);
      return work.map(trial.subgroups().count(), maker.of(trial, request, work)::level);
    }
  }

  /** The first is the default, and the last a report's. */
  public static List<Entry> of(Outcome.Kind kind) {
    return switch (kind) {
      case NUMERIC -> List.of(new Entry(Measure.DIFFERENCE, false, Difference::ofValues));
      case BINARY ->
          List.of(
              new Entry(Measure.DIFFERENCE, false, Difference::ofValues),
              new Entry(Measure.ODDS_RATIO, false, RiskRatio::ofValues),
              new Entry(Measure.RISK_RATIO, false, RiskRatio::ofValues));
      case ORDINAL ->
          List.of(
              new Entry(Measure.WIN_PROBABILITY, false, Wins::of),
              new Entry(Measure.WIN_ODDS, false, Wins::of));
      case SURVIVAL ->
          List.of(
              new Entry(Measure.RMST, true, Difference::ofRestrictedMeans),
              new Entry(Measure.HAZARD_RATIO, false, HazardRatio::of));
    };
  }
}
