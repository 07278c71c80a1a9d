package adasplit.split;

import adasplit.learn.BarLearner;
import adasplit.numeric.Basis;
import adasplit.numeric.Hashing;
import adasplit.numeric.Ranges;
import adasplit.settings.SplitControl;
import adasplit.trial.BlindedTrial;
import adasplit.trial.Layout;
import adasplit.work.Work;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Reveals a random share of each subgroup. Twins draw one lot: under a habitual seed, a choice
 * among them would follow their order, which can follow the arms.
 */
public final class RandomSplit {
  /** No block of Monte-Carlo draws has this number. */
  private static final int STREAM = -1;

  private RandomSplit() {}

  public static Split run(
      BlindedTrial trial,
      double[] residuals,
      Basis basis,
      SplitControl control,
      long seed,
      Work work) {
    work.report("splitting", 0);
    Layout layout = trial.units().layout();
    Ranges twins = layout.twins();
    NuisanceFold fold = new NuisanceFold(trial, control.maxNuisance(), false);
    for (int k = 0; k < layout.subgroups().count(); k++) {
      int first = layout.bundles().at(layout.subgroups().start(k));
      int count = layout.bundles().at(layout.subgroups().end(k)) - first;
      double[] lots = Hashing.stream(seed, k, STREAM).doubles(count).toArray();
      IntToDoubleFunction lot =
          unit -> lots[layout.bundles().at(twins.start(twins.at(unit))) - first];
      fold.revealLowestIn(k, lot, Integer.MAX_VALUE, 0);
    }
    return new Split(
        fold.steps(),
        new BarLearner(trial, residuals, basis, control.bar(), work).fit(),
        List.of());
  }
}
