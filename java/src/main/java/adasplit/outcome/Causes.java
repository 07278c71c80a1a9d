package adasplit.outcome;

import adasplit.guard.Require;
import adasplit.numeric.Dense;
import adasplit.result.Arm;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Times to an event that events of other causes can forestall.
 *
 * @param own the times as the hazard sees them, censored at a competing event
 * @param competing 1 for an event of another cause
 */
public record Causes(Times own, double[] competing) implements FirstEvent {
  static final List<Estimand> ESTIMANDS =
      List.of(Estimand.HAZARD_RATIO, Estimand.DIFFERENCE_BY_HORIZON, Estimand.RATIO_BY_HORIZON);

  static Outcome read(Columns columns) {
    Times own = Times.read(columns);
    double[] competing = columns.flags("competing", own.values().length, "The competing event");
    Require.that(Dense.dot(own.events(), competing) == 0, "A time cannot end in two causes.");
    return new Causes(own, competing);
  }

  @Override
  public Kind kind() {
    return Kind.COMPETING;
  }

  @Override
  public Estimand preferred(boolean report, boolean hasHorizon) {
    return hasHorizon ? Estimand.DIFFERENCE_BY_HORIZON : Estimand.HAZARD_RATIO;
  }

  @Override
  public double[] values() {
    return own.values();
  }

  @Override
  public double[] events() {
    return own.events();
  }

  @Override
  public int @Nullable [] strata() {
    return own.strata();
  }

  @Override
  public List<double[]> otherColumns() {
    return List.of(events(), competing);
  }

  @Override
  public Times toAnyEvent() {
    double[] any = events().clone();
    Dense.addScaled(any, 1, competing);
    return new Times(values(), any, strata());
  }

  @Override
  public Causes select(int[] rows) {
    return new Causes(own.select(rows), Dense.gather(competing, rows));
  }

  /** Kaplan and Meier's curve describes nobody where other causes compete, so it has no median. */
  @Override
  public Arm summary(int[] members, double confidence) {
    return own.select(members).totals();
  }
}
