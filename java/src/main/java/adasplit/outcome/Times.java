package adasplit.outcome;

import adasplit.numeric.Dense;
import adasplit.numeric.Indices;
import adasplit.numeric.KeySort;
import adasplit.numeric.Ranges;
import adasplit.numeric.Ties;
import adasplit.result.Arm;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Times to an event, which are tested by their log-rank scores.
 *
 * @param events 1 for an event and 0 for censoring
 */
public record Times(double[] values, double[] events, int @Nullable [] strata) implements Outcome {
  /** Times closer than this part of their mean are tied, as in R's survival package. */
  private static final double TIED = Math.sqrt(Math.ulp(1.0));

  /** A curve this close to a half is at a half. */
  private static final double HALF = 1e-9;

  public static Times of(double[] times, double[] events, int @Nullable [] strata) {
    return new Times(Ties.merge(times, TIED * Dense.mean(times, 0, times.length)), events, strata);
  }

  @Override
  public Kind kind() {
    return Kind.SURVIVAL;
  }

  @Override
  public List<double[]> otherColumns() {
    return List.of(events);
  }

  @Override
  public boolean isTimed() {
    return true;
  }

  @Override
  public Times censoring() {
    double[] times = new double[values.length];
    double[] censored = new double[values.length];
    for (int row = 0; row < times.length; row++) {
      censored[row] = 1 - events[row];
      // One who fails at a time was not there to be censored at it.
      times[row] = censored[row] == 1 ? values[row] : Math.nextDown(values[row]);
    }
    return new Times(times, censored, null);
  }

  @Override
  public Times select(int[] rows) {
    return new Times(
        Dense.gather(values, rows),
        Dense.gather(events, rows),
        strata == null ? null : Indices.gather(strata, rows));
  }

  @Override
  public double[] scores(Ranges subgroups) {
    return LogRankScores.of(this, subgroups);
  }

  @Override
  public Arm summary(int[] members) {
    Times arm = select(members);
    return new Arm(members.length, Dense.sum(arm.events), Double.NaN, arm.median());
  }

  /** Where the curve rests at a half until a later event, the middle of that stretch. */
  private double median() {
    KeySort sort = new KeySort(values.length).thenBy(values);
    int[] order = sort.order();
    Ranges ties = sort.ties();
    double survival = 1;
    double reached = Double.NaN;
    for (int t = 0; t < ties.count(); t++) {
      double time = values[order[ties.start(t)]];
      double deaths = 0;
      for (int i = ties.start(t); i < ties.end(t); i++) {
        deaths += events[order[i]];
      }
      survival *= 1 - deaths / (values.length - ties.start(t));
      reached = Double.isNaN(reached) && survival < 0.5 + HALF ? time : reached;
      if (survival < 0.5 - HALF) {
        return (reached + time) / 2;
      }
    }
    return reached;
  }
}
