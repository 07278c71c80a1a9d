package adasplit.outcome;

import adasplit.numeric.Dense;
import adasplit.numeric.Indices;
import adasplit.numeric.Ties;
import adasplit.result.Arm;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Times to an event. */
public record Times(double[] values, double[] events, int @Nullable [] strata)
    implements FirstEvent {
  static final List<Estimand> ESTIMANDS =
      List.of(
          Estimand.RMST,
          Estimand.HAZARD_RATIO,
          Estimand.DIFFERENCE_BY_HORIZON,
          Estimand.RATIO_BY_HORIZON);

  /** Times closer than this part of their mean are tied, as in R's survival package. */
  private static final double TIED = Math.sqrt(Math.ulp(1.0));

  /** Follow-up that ends this close to a horizon reaches it, since nearly tied times are merged. */
  public static final double REACHED = 1 - 1e-7;

  static Times read(Columns columns) {
    double[] times = columns.values(0);
    return new Times(
        mergeTies(times),
        columns.flags("event", times.length, "The event indicator"),
        columns.strata());
  }

  static double[] mergeTies(double[] times) {
    return Ties.merge(times, TIED * Dense.mean(times, 0, times.length));
  }

  /** Times to the end of a follow-up that no event cuts short. */
  static Times allEnding(double[] times) {
    return new Times(times, Dense.filled(times.length, 1), null);
  }

  @Override
  public Kind kind() {
    return Kind.SURVIVAL;
  }

  @Override
  public Estimand preferred(boolean report, boolean hasHorizon) {
    return report ? Estimand.HAZARD_RATIO : Estimand.RMST;
  }

  @Override
  public List<double[]> otherColumns() {
    return List.of(events);
  }

  @Override
  public Times toAnyEvent() {
    return this;
  }

  @Override
  public Times select(int[] rows) {
    return new Times(
        Dense.gather(values, rows),
        Dense.gather(events, rows),
        strata == null ? null : Indices.gather(strata, rows));
  }

  Arm totals() {
    return Arm.of(values.length, Dense.sum(events), Dense.sum(values));
  }

  @Override
  public Arm summary(int[] members, double confidence) {
    Times own = select(members);
    return Median.addTo(own.totals(), own, confidence);
  }
}
