package adasplit.analysis;

import adasplit.numeric.Dense;
import adasplit.result.Cautions;
import adasplit.result.Effect;
import adasplit.result.Link;
import adasplit.result.Remark;
import adasplit.result.Row;
import adasplit.result.Scale;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.commons.math3.special.Erf;

/** The remarks that must wait for a comparison's p-values. */
record ResultRemarks(Cautions cautions, Context context) {
  /** Standard deviations by which the whole trial's censoring must differ. */
  private static final double UNEQUAL = 2.8;

  private static final double MOST_BEYOND_HORIZON = 0.25;
  private static final double MOST_INFLATION = 1.3;

  static boolean isCensoredUnequally(Cautions cautions) {
    return cautions.censoring() > UNEQUAL;
  }

  static void addIf(boolean condition, Remark remark, Set<Remark> remarks) {
    if (condition) {
      remarks.add(remark);
    }
  }

  /** Those on the whole comparison, which each row of its family carries. */
  private Set<Remark> ofComparison() {
    Options options = context.options();
    Set<Remark> remarks = EnumSet.noneOf(Remark.class);
    remarks.addAll(Remarks.ofFollowUp(context.study()));
    boolean weighted = !options.method().weightsAllAlike();
    addIf(weighted && isCensoredUnequally(cautions), Remark.UNEQUAL_CENSORING, remarks);
    boolean cutShort = cautions.eventsBeyondHorizon() > MOST_BEYOND_HORIZON;
    addIf(cutShort && Double.isNaN(options.horizon()), Remark.SHORT_HORIZON, remarks);
    addIf(cautions.unlikelyTreatments(), Remark.UNLIKELY_TREATMENTS, remarks);
    addIf(cautions.fewAssignments(), Remark.FEW_ASSIGNMENTS, remarks);
    addIf(cautions.draws() > 0, Remark.FEW_DRAWS, remarks);
    return remarks;
  }

  /** By row of the family, those that rest on the other rows too. */
  List<Set<Remark>> ofFamily(List<Effect> effects, Adjustment adjustment, double[] adjusted) {
    double alpha = context.options().alpha();
    Multiplicity multiplicity = context.plan().multiplicity();
    double[] holm = multiplicity == Multiplicity.UNION ? adjustment.byHolm() : adjusted;
    double[] other = Dense.filled(adjusted.length, 1);
    if (context.signs().size() == 1) {
      double[] raw = effects.stream().mapToDouble(this::otherWay).toArray();
      if (Arrays.stream(raw).anyMatch(p -> p <= alpha)) {
        other =
            (multiplicity == Multiplicity.UNION ? Multiplicity.HOLM : multiplicity)
                .adjust(raw, context.work());
      }
    }
    Set<Remark> common = ofComparison();
    List<Set<Remark>> all = new ArrayList<>();
    for (int row = 0; row < adjusted.length; row++) {
      Set<Remark> remarks = EnumSet.copyOf(common);
      addIf(adjusted[row] <= alpha && holm[row] > alpha, Remark.BEYOND_HOLM, remarks);
      addIf(context.plan().shares() * other[row] <= alpha, Remark.OTHER_DIRECTION, remarks);
      all.add(remarks);
    }
    return all;
  }

  /** The sign is that of the test with the smaller p-value. */
  Set<Remark> ofRow(Row row, double sign) {
    Options options = context.options();
    Effect effect = row.effect();
    Set<Remark> remarks = EnumSet.noneOf(Remark.class);
    addIf(row.tests().stream().allMatch(test -> test.assignments() <= 1), Remark.FROZEN, remarks);
    addIf(Double.isNaN(effect.standardError()), Remark.NO_ESTIMATE, remarks);
    // The scores of times spread unequally in a way that matters only under unequal censoring.
    boolean spreads = !context.study().outcome().isTimed() || isCensoredUnequally(cautions);
    addIf(spreads && row.inflation() > MOST_INFLATION, Remark.UNEQUAL_SPREADS, remarks);
    double none = effect.scale().none() + options.shift();
    boolean against = sign * effect.scale().direction() * (effect.estimate() - none) < 0;
    addIf(against && row.adjustedPValue() <= options.alpha(), Remark.OPPOSED, remarks);
    // The tolerance is for 1 - 0.95, which is not 0.05.
    double level = (1 - options.confidence()) * context.signs().size() / 2 + 1e-12;
    boolean holds = effect.lower() < none && none < effect.upper();
    boolean inverted = options.interval() == Interval.RANDOMIZATION;
    addIf(inverted && holds && row.pValue() <= level, Remark.GAP, remarks);
    return remarks;
  }

  /**
   * A large-sample p-value for the untested direction, read off the interval, so any method has
   * one.
   */
  private double otherWay(Effect effect) {
    Scale scale = effect.scale();
    Link link = scale.link() == Link.LOG ? Link.LOG : Link.IDENTITY;
    double none = link.of(scale.none()) + context.options().shift();
    boolean upward = context.signs().get(0) * scale.direction() > 0;
    double facing = link.of(upward ? effect.upper() : effect.lower());
    double beyond = upward ? none - facing : facing - none;
    // A ratio of 0 has only its limit, which counts if it is past no effect.
    double reach =
        Math.abs(Double.isNaN(effect.estimate()) ? beyond : facing - link.of(effect.estimate()));
    double p = Erf.erfc(Erf.erfInv(context.options().confidence()) * (1 + beyond / reach)) / 2;
    return Double.isNaN(p) ? 1 : p;
  }
}
