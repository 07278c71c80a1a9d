package adasplit.outcome;

import adasplit.numeric.Dense;
import adasplit.numeric.Indices;
import adasplit.numeric.Ties;
import adasplit.result.Arm;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Times to an event.
 *
 * @param events 1 for the event, and otherwise 0
 * @param competing 1 for an event of another cause, which the hazard treats as censoring
 */
public record Times(
    double[] values, double[] events, double @Nullable [] competing, int @Nullable [] strata)
    implements FollowUp {
  /** Times closer than this part of their mean are tied, as in R's survival package. */
  private static final double TIED = Math.sqrt(Math.ulp(1.0));

  /** Follow-up that ends this close to a horizon reaches it, since nearly tied times are merged. */
  public static final double REACHED = 1 - 1e-7;

  public static double[] mergeTies(double[] times) {
    return Ties.merge(times, TIED * Dense.mean(times, 0, times.length));
  }

  /** Times to the end of a follow-up that no event cuts short. */
  static Times allEnding(double[] times) {
    return new Times(times, Dense.filled(times.length, 1), null, null);
  }

  @Override
  public Kind kind() {
    return competing == null ? Kind.SURVIVAL : Kind.COMPETING;
  }

  @Override
  public List<double[]> otherColumns() {
    return competing == null ? List.of(events) : List.of(events, competing);
  }

  @Override
  public Marks marks(int from, int to) {
    return new Marks(
        Indices.between(from, to),
        Arrays.copyOfRange(values, from, to),
        Arrays.copyOfRange(events, from, to),
        Dense.filled(to - from, 1));
  }

  /** The times to an event of any cause. */
  Times toAnyEvent() {
    double[] any = events.clone();
    if (competing != null) {
      Dense.addScaled(any, 1, competing);
    }
    return new Times(values, any, null, strata);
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
    return new Times(times, censored, null, null);
  }

  @Override
  public Times dropout() {
    return toAnyEvent().censoring();
  }

  @Override
  public Times select(int[] rows) {
    return new Times(
        Dense.gather(values, rows),
        Dense.gather(events, rows),
        competing == null ? null : Dense.gather(competing, rows),
        strata == null ? null : Indices.gather(strata, rows));
  }

  /** Kaplan and Meier's curve describes nobody where other causes compete, so it has no median. */
  @Override
  public Arm summary(int[] members, double confidence) {
    Times own = select(members);
    Arm arm = Arm.of(members.length, Dense.sum(own.events), Dense.sum(own.values));
    return competing == null ? Median.addTo(arm, own, confidence) : arm;
  }
}
