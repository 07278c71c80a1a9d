package adasplit.method;

import adasplit.draw.Redraw;
import adasplit.numeric.Basis;
import adasplit.numeric.Dense;
import adasplit.numeric.Ranges;
import adasplit.trial.OrderedTrial;
import adasplit.trial.Units;
import adasplit.work.Work;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * A cohort with the scores that its tests sum, ready for a method.
 *
 * @param residuals as they are tested for an upward effect
 */
public record ScoredCohort(
    OrderedTrial trial, double[] residuals, Redraw.Stream stream, Work work) {
  public Units units() {
    return trial.units();
  }

  public Ranges subgroups() {
    return trial.subgroups();
  }

  /** The same cohort for 1, and one with a downward effect turned upward for -1. */
  public ScoredCohort times(double sign) {
    return sign > 0 ? this : new ScoredCohort(trial, Dense.scaled(-1, residuals), stream, work);
  }

  Redraw redraw(int subgroup, IntPredicate tested) {
    return trial.redraw(subgroup, tested, stream.of(subgroup));
  }

  Basis basis() {
    return new Basis(units().x(), units().count(), work);
  }

  /** A subgroup's residuals times their gains, over the variance of the treatment. */
  double[] weighted(int subgroup, double[] gains) {
    int first = subgroups().start(subgroup);
    double[] weights = new double[gains.length];
    for (int i = 0; i < weights.length; i++) {
      weights[i] = residuals[first + i] * gains[i] * units().precision(first + i);
    }
    return weights;
  }

  int[] sizes() {
    int[] sizes = new int[subgroups().count()];
    Arrays.setAll(sizes, subgroups()::size);
    return sizes;
  }
}
