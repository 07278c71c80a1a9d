package adasplit.estimate;

import adasplit.numeric.Dense;
import adasplit.outcome.Outcome;
import adasplit.outcome.Times;
import adasplit.trial.Study;
import adasplit.trial.Term;
import java.util.List;

/** The default time up to which survival is averaged. */
public final class Horizon {
  private static final int SMALL_ARM = 10;

  private Horizon() {}

  /**
   * The longest time up to which survival is known in every arm of every subgroup. Small arms do
   * not shorten it, unless there are no others.
   */
  public static double longestKnown(Study study, List<Term> terms) {
    double[] times = study.outcome().values();
    double[] events = ((Times) study.outcome()).events();
    double longest = Dense.largest(times);
    double ofLarge = Double.POSITIVE_INFINITY;
    double ofAll = longest;
    for (Term term : terms) {
      int arms = 2 * term.count();
      int[] sizes = new int[arms];
      double[] last = new double[arms];
      double[] lastCensored = Dense.filled(arms, -1);
      for (int row = 0; row < times.length; row++) {
        int arm = 2 * term.codes()[row] + (study.treated()[row] ? 1 : 0);
        if (term.codes()[row] >= 0) {
          sizes[arm]++;
          last[arm] = Math.max(last[arm], times[row]);
          if (events[row] == 0) {
            lastCensored[arm] = Math.max(lastCensored[arm], times[row]);
          }
        }
      }
      for (int arm = 0; arm < arms; arm++) {
        // A curve that has reached 0 is known for ever.
        double known = lastCensored[arm] == last[arm] ? last[arm] : longest;
        ofAll = Math.min(ofAll, known);
        ofLarge = sizes[arm] >= SMALL_ARM ? Math.min(ofLarge, known) : ofLarge;
      }
    }
    return Double.isInfinite(ofLarge) ? ofAll : ofLarge;
  }

  /** The share of the events that come after it. */
  public static double eventsBeyond(Outcome outcome, double horizon) {
    Times times = (Times) outcome;
    double beyond = 0;
    for (int row = 0; row < times.events().length; row++) {
      beyond += times.values()[row] > horizon ? times.events()[row] : 0;
    }
    return beyond / Math.max(1, Dense.sum(times.events()));
  }
}
