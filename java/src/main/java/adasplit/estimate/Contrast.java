package adasplit.estimate;

import adasplit.result.Effect;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** The second of two subgroups' effects less the first's, or over it for a ratio. */
final class Contrast {
  private Contrast() {}

  /** Tied says that clusters or strata join their errors. */
  static Effect of(Estimate first, Estimate second, boolean tied, Request request) {
    double gap = second.value() - first.value();
    if (first.basis() == Estimate.Basis.SPARSE || second.basis() == Estimate.Basis.SPARSE) {
      return fromLimits(gap, first.effect(), second.effect(), request);
    }
    if (!(first.variance().value() > 0 && second.variance().value() > 0)) {
      return Effect.NONE;
    }
    Variance variance = Variance.sum(List.of(first.variance(), second.variance()));
    if (tied) {
      double correlation =
          Terms.correlations(Terms.of(List.of(first.influence(), second.influence()), null, true))[
              1];
      double shared =
          correlation * Math.sqrt(first.variance().value()) * Math.sqrt(second.variance().value());
      variance =
          new Variance(
              variance.value() - 2 * shared,
              Math.min(first.variance().freedom(), second.variance().freedom()));
    }
    double margin = variance.margin(request.confidence());
    DoubleUnaryOperator shown = request.measure().isRatio() ? Math::exp : value -> value;
    return new Effect(
        shown.applyAsDouble(gap),
        Math.sqrt(variance.value()),
        shown.applyAsDouble(gap - margin),
        shown.applyAsDouble(gap + margin));
  }

  /**
   * Sparse intervals are lopsided, so each limit takes the sides that face it, as Newcombe's does.
   */
  private static Effect fromLimits(double gap, Effect first, Effect second, Request request) {
    double below = Math.hypot(second.estimate() - second.lower(), first.upper() - first.estimate());
    double above = Math.hypot(second.upper() - second.estimate(), first.estimate() - first.lower());
    double normal = Variance.quantile(request.confidence(), Double.POSITIVE_INFINITY);
    return new Effect(gap, (below + above) / (2 * normal), gap - below, gap + above);
  }
}
