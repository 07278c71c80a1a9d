package adasplit.trial;

import adasplit.numeric.Dense;
import adasplit.numeric.Indices;
import adasplit.numeric.Ranges;
import adasplit.numeric.Ties;
import org.jspecify.annotations.Nullable;

/**
 * What was measured, by row.
 *
 * @param values numbers, the codes of ordered levels, or follow-up times
 * @param events for times, 1 for an event and 0 for censoring; otherwise empty
 * @param strata for times, the groups that have a baseline hazard of their own, if any
 */
public record Outcome(Kind kind, double[] values, double[] events, int @Nullable [] strata) {
  /** Times closer than this part of their mean are tied, as in R's survival package. */
  private static final double TIED_TIMES = Math.sqrt(Math.ulp(1.0));

  /** How the values are to be read. */
  public enum Kind {
    NUMERIC,
    ORDINAL,
    SURVIVAL
  }

  public static Outcome plain(Kind kind, double[] values) {
    return new Outcome(kind, values, new double[0], null);
  }

  public static Outcome survival(double[] times, double[] events, int @Nullable [] strata) {
    double tolerance = TIED_TIMES * Dense.mean(times, 0, times.length);
    return new Outcome(Kind.SURVIVAL, Ties.merge(times, tolerance), events, strata);
  }

  public boolean isSurvival() {
    return kind == Kind.SURVIVAL;
  }

  public int stratum(int row) {
    return strata == null ? 0 : strata[row];
  }

  Outcome select(int[] rows) {
    return new Outcome(
        kind,
        Dense.gather(values, rows),
        isSurvival() ? Dense.gather(events, rows) : events,
        strata == null ? null : Indices.gather(strata, rows));
  }

  /** What the tests work on: the values, or their scores within each subgroup. */
  double[] scores(Ranges subgroups) {
    if (kind != Kind.ORDINAL) {
      return isSurvival() ? LogRankScores.of(this, subgroups) : values;
    }
    double[] scores = new double[values.length];
    for (int k = 0; k < subgroups.count(); k++) {
      double[] part = Ties.quantiles(values, subgroups.start(k), subgroups.end(k), 0);
      System.arraycopy(part, 0, scores, subgroups.start(k), part.length);
    }
    return scores;
  }
}
