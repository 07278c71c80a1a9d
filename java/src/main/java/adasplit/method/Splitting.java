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
        subject -> {
          BlindedTrial view = subject.trial().blind();
          Split split =
              AdaptiveSplit.run(
                  view, subject.residuals(), subject.basis(), control, subject.work());
          return testTheRest(subject, view, split, positiveOnly);
        });
  }

  public static Procedure random(SplitControl control, long seed) {
    return Procedure.eachWay(
        subject -> {
          BlindedTrial view = subject.trial().blind();
          Split split =
              RandomSplit.run(
                  view, subject.residuals(), subject.basis(), control, seed, subject.work());
          return testTheRest(subject, view, split, false);
        });
  }

  private static Side testTheRest(
      Subject subject, BlindedTrial view, Split split, boolean positiveOnly) {
    double[] tau = split.effects().tau();
    int[] tested = subject.sizes();
    for (int unit : view.revealedAfter(0)) {
      tested[subject.subgroups().at(unit)]--;
    }
    List<List<Tally>> tests =
        subject
            .work()
            .map(
                tested.length,
                k -> {
                  // A subgroup that gave up no unit was not selected, and needs no guard.
                  boolean guarded = positiveOnly && tested[k] < subject.subgroups().size(k);
                  Redraw redraw = subject.redraw(k, unit -> !view.isRevealed(unit));
                  return List.of(
                      new Tally(redraw, redraw.sum(augmented(subject, tau, k, guarded))));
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
  private static double[] augmented(Subject subject, double[] tau, int subgroup, boolean guarded) {
    Units units = subject.units();
    double[] residuals = subject.residuals();
    int first = subject.subgroups().start(subgroup);
    double[] weights = new double[subject.subgroups().size(subgroup)];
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
