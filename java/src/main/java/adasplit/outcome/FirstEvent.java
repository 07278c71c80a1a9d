package adasplit.outcome;

import adasplit.numeric.Dense;
import adasplit.numeric.Indices;
import java.util.Arrays;

/** A time to an event that each unit has at most once, which therefore has a risk. */
public interface FirstEvent extends FollowUp {
  /** 1 for the event, and otherwise 0. */
  double[] events();

  /** The times to an event of any cause. */
  Times toAnyEvent();

  @Override
  FirstEvent select(int[] rows);

  @Override
  default Marks marks(int from, int to) {
    return new Marks(
        Indices.between(from, to),
        Arrays.copyOfRange(values(), from, to),
        Arrays.copyOfRange(events(), from, to),
        Dense.filled(to - from, 1));
  }

  @Override
  default Times censoring() {
    double[] times = new double[values().length];
    double[] censored = new double[values().length];
    for (int row = 0; row < times.length; row++) {
      censored[row] = 1 - events()[row];
      // One who fails at a time was not there to be censored at it.
      times[row] = censored[row] == 1 ? values()[row] : Math.nextDown(values()[row]);
    }
    return new Times(times, censored, null);
  }

  @Override
  default Times dropout() {
    return toAnyEvent().censoring();
  }
}
