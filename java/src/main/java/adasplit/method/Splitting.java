package adasplit.method;

import adasplit.draw.Redraw;
import adasplit.draw.Tally;
import adasplit.result.Detail;
import adasplit.settings.SplitControl;
import adasplit.split.AdaptiveSplit;
import adasplit.split.RandomSplit;
import adasplit.split.Split;
import adasplit.trial.BlindedTrial;
import adasplit.trial.Units;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** The methods that reveal some units to learn the effect, and test the rest. */
public final class Splitting {
  private Splitting() {}

  public static Procedure adaptive(SplitControl control) {
    boolean positiveOnly =
        control.positiveOnly() && control.selection() == SplitControl.Selection.CERTAINTY;
    return Procedure.eachWay(
        cohort -> {
          BlindedTrial view = cohort.trial().blind();
          Split split =
              AdaptiveSplit.run(view, cohort.residuals(), cohort.basis(), control, cohort.work());
          return testTheRest(cohort, view, split, positiveOnly);
        });
  }

  public static Procedure random(SplitControl control, long seed) {
    return Procedure.eachWay(
        cohort -> {
          BlindedTrial view = cohort.trial().blind();
          Split split =
              RandomSplit.run(
                  view, cohort.residuals(), cohort.basis(), control, seed, cohort.work());
          return testTheRest(cohort, view, split, false);
        });
  }

  private static Side testTheRest(
      ScoredCohort cohort, BlindedTrial view, Split split, boolean positiveOnly) {
    double[] tau = split.effects().tau();
    int[] tested = cohort.sizes();
    for (int unit : view.revealedAfter(0)) {
      tested[cohort.subgroups().at(unit)]--;
    }
    List<List<Tally>> tests =
        cohort
            .work()
            .map(
                tested.length,
                k -> {
                  // A subgroup that gave up no unit was not selected, and needs no guard.
                  boolean guarded = positiveOnly && tested[k] < cohort.subgroups().size(k);
                  Redraw redraw = cohort.redraw(k, unit -> !view.isRevealed(unit));
                  return List.of(new Tally(redraw, redraw.sum(augmented(cohort, tau, k, guarded))));
                });
    double[] steps = new double[tau.length];
    Arrays.setAll(steps, unit -> split.steps()[unit] < 0 ? Double.NaN : split.steps()[unit]);
    Map<Detail, double[]> details =
        Map.of(Detail.STEP, steps, Detail.TAU, tau, Detail.POSTERIOR, split.effects().posterior());
    return new Side(tests, tested, details, split.refits());
  }

  /**
   * The weights of the AIPW statistic. Where tau is negative, selection by certainty keeps the
   * middle of the residuals, in which harm can look like gain; so the guard gives those none.
   */
  private static double[] augmented(
      ScoredCohort cohort, double[] tau, int subgroup, boolean guarded) {
    Units units = cohort.units();
    double[] residuals = cohort.residuals();
    int first = cohort.subgroups().start(subgroup);
    double[] weights = new double[cohort.subgroups().size(subgroup)];
    if (Arrays.stream(residuals, first, first + weights.length).anyMatch(r -> r != 0)) {
      for (int unit = first; unit < first + weights.length; unit++) {
        if (!guarded || tau[unit] > 0) {
          weights[unit - first] =
              (residuals[unit] - (1 - 2 * units.e()[unit]) * tau[unit]) * units.precision(unit);
        }
      }
    }
    return weights;
  }
}
