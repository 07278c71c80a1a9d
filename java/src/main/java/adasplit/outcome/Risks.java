package adasplit.outcome;

import adasplit.numeric.Dense;
import adasplit.numeric.Indices;
import adasplit.numeric.KeySort;
import adasplit.numeric.Ranges;
import adasplit.result.Arm;
import java.util.List;

/**
 * Whether the event comes by a horizon. Censoring hides that for some units, so each gets a
 * pseudo-value: its group's Aalen-Johansen risk, plus its own influence on that risk.
 */
public record Risks(FirstEvent times, double horizon) implements Outcome {
  /**
   * A group's risk, and its members' pseudo-values, whose weighted mean it is.
   *
   * @param known false where follow-up ends before the horizon with some still free of any event
   */
  public record Incidence(double risk, boolean known, double[] pseudoValues) {}

  @Override
  public Kind kind() {
    return times.kind();
  }

  @Override
  public double[] values() {
    return times.values();
  }

  @Override
  public List<double[]> otherColumns() {
    return times.otherColumns();
  }

  @Override
  public boolean isTimed() {
    return true;
  }

  @Override
  public Times censoring() {
    return times.dropout();
  }

  @Override
  public Risks select(int[] rows) {
    return new Risks(times.select(rows), horizon);
  }

  public boolean happened(int unit) {
    return times.events()[unit] == 1 && isWithin(times.values()[unit]);
  }

  private boolean isWithin(double time) {
    return time * Times.REACHED <= horizon;
  }

  /** Negated, so that as for any time a high score is a late event. */
  @Override
  public double[] scores(Ranges subgroups) {
    double[] scores = new double[subgroups.length()];
    for (int k = 0; k < subgroups.count(); k++) {
      int[] members = Indices.between(subgroups.start(k), subgroups.end(k));
      Dense.scatter(select(members).incidence().pseudoValues(), -1, members, scores);
    }
    return scores;
  }

  @Override
  public Arm summary(int[] members, double confidence) {
    Incidence incidence = select(members).incidence();
    return Arm.of(members.length, Indices.filter(members, this::happened).length, Double.NaN)
        .withRisk(incidence.known() ? incidence.risk() : Double.NaN);
  }

  public Incidence incidence() {
    return incidence(Dense.filled(values().length, 1));
  }

  /** The weights must be above 0. */
  public Incidence incidence(double[] weights) {
    KeySort sort = new KeySort(weights.length).thenBy(values());
    int[] order = sort.order();
    Ranges ties = sort.ties();
    double[] any = times.toAnyEvent().events();
    Step[] steps = new Step[ties.count()];
    double total = 0;
    for (int t = steps.length - 1; t >= 0; t--) {
      boolean within = isWithin(values()[order[ties.start(t)]]);
      double cause = 0;
      double ended = 0;
      for (int i = ties.start(t); i < ties.end(t); i++) {
        double failing = within ? weights[order[i]] : 0;
        cause += failing * times.events()[order[i]];
        ended += failing * any[order[i]];
        total += weights[order[i]] - failing * any[order[i]];
      }
      steps[t] = new Step(within, cause, ended, total);
      total += ended;
    }
    double[] free = Dense.filled(steps.length + 1, 1);
    for (int t = 0; t < steps.length; t++) {
      free[t + 1] = free[t] * steps[t].survivors() / steps[t].atRisk();
    }
    double[] later = new double[steps.length + 1];
    for (int t = steps.length - 1; t >= 0; t--) {
      later[t] = later[t + 1] + free[t] * steps[t].cause() / steps[t].atRisk();
    }

    double[] pseudoValues = new double[weights.length];
    double expected = 0;
    for (int t = 0; t < steps.length; t++) {
      Step step = steps[t];
      // What an event now adds to the risk, and what any event takes from the risk to come.
      double gain = step.within() ? free[t] / step.atRisk() : 0;
      double loss = step.survivors() > 0 ? later[t + 1] / step.survivors() : 0;
      expected += (gain * step.cause() - loss * step.ended()) / step.atRisk();
      for (int i = ties.start(t); i < ties.end(t); i++) {
        double seen = gain * times.events()[order[i]] - loss * any[order[i]];
        pseudoValues[order[i]] = rounded(later[0] + total * (seen - expected));
      }
    }
    boolean known =
        order.length > 0
            && (free[steps.length] == 0
                || values()[order[order.length - 1]] >= Times.REACHED * horizon);
    return new Incidence(later[0], known, pseudoValues);
  }

  /** Without censoring they are zeros and ones, which should tie. */
  private static double rounded(double value) {
    return Math.abs(value - Math.rint(value)) < 1e-10 ? Math.rint(value) + 0.0 : value;
  }

  /** The weights of those who at one time had the event, had any event, and came through. */
  private record Step(boolean within, double cause, double ended, double survivors) {
    double atRisk() {
      return survivors + ended;
    }
  }
}
