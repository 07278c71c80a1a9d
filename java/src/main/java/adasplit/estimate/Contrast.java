package adasplit.estimate;

import adasplit.result.Effect;
import adasplit.result.Link;
import adasplit.result.Scale;
import java.util.List;

/** The second of two subgroups' effects less the first's, or over it for a ratio. */
final class Contrast {
  private Contrast() {}

  /** Tied says that clusters or strata join their errors. */
  static Effect of(Estimate first, Estimate second, boolean tied, Request request) {
    double gap = second.value() - first.value();
    if (first.basis() == Estimate.Footing.SPARSE || second.basis() == Estimate.Footing.SPARSE) {
      return fromLimits(gap, first.effect(), second.effect(), request);
    }
    if (!(first.variance().value() > 0 && second.variance().value() > 0)) {
      return Effect.NONE;
    }
    SamplingVariance variance = SamplingVariance.sum(List.of(first.variance(), second.variance()));
    if (tied) {
      double correlation =
          Summands.correlations(
              Summands.of(List.of(first.influence(), second.influence()), null, true))[1];
      double shared =
          correlation * Math.sqrt(first.variance().value()) * Math.sqrt(second.variance().value());
      variance =
          new SamplingVariance(
              variance.value() - 2 * shared,
              Math.min(first.variance().freedom(), second.variance().freedom()));
    }
    double margin = variance.margin(request.confidence());
    Scale scale = scale(request);
    return new Effect(
        scale.link().inverse(gap),
        Math.sqrt(variance.value()),
        scale.link().inverse(gap - margin),
        scale.link().inverse(gap + margin),
        scale,
        variance.freedom());
  }

  /** Two probabilities are compared by their difference. */
  private static Scale scale(Request request) {
    Scale own = request.estimand().scale();
    return own.link() == Link.LOG ? own : new Scale(Link.IDENTITY, 0, own.direction());
  }

  /**
   * Sparse intervals are lopsided, so each limit takes the sides that face it, as Newcombe's does.
   */
  private static Effect fromLimits(double gap, Effect first, Effect second, Request request) {
    double below = Math.hypot(second.estimate() - second.lower(), first.upper() - first.estimate());
    double above = Math.hypot(second.upper() - second.estimate(), first.estimate() - first.lower());
    double normal = SamplingVariance.quantile(request.confidence(), Double.POSITIVE_INFINITY);
    return new Effect(
        gap,
        (below + above) / (2 * normal),
        gap - below,
        gap + above,
        scale(request),
        Double.POSITIVE_INFINITY);
  }
}
