package adasplit.analysis;

import adasplit.estimate.Estimate;
import adasplit.estimate.Imbalance;
import adasplit.estimate.Level;
import adasplit.method.ScoredCohort;
import adasplit.numeric.Dense;
import adasplit.numeric.Ranges;
import adasplit.outcome.Outcome;
import adasplit.result.Effect;
import adasplit.result.Remark;
import adasplit.settings.Measure;
import adasplit.trial.OrderedTrial;
import adasplit.trial.Study;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.special.Erf;

/** Finds where a row's test is valid for its null, but could be read as saying more. */
final class Remarks {
  /** Standard deviations by which one row's censoring must differ; an analysis has many rows. */
  private static final double UNEQUAL = 3.3;

  /** An exponential outcome has this much, and its intervals still hold. */
  private static final double HARMLESS_SKEWNESS = 2;

  /** Cochran's rule: a mean needs so many values for each unit of squared skewness. */
  private static final double PER_SQUARED_SKEWNESS = 25;

  private static final int ENOUGH_IN_STRATA = 10;
  private static final int ENOUGH_CLUSTERS = 15;
  private static final int ENOUGH_TO_STUDENTIZE = 30;
  private static final double LOPSIDED_SHARE = 0.3;

  private Remarks() {}

  /** See {@link Row#inflation}. With a margin, every method is read as a test of the average. */
  static double inflation(ScoredCohort cohort, int subgroup, Context context) {
    boolean ofAverage =
        context.options().method().weightsAllAlike() || context.options().shift() != 0;
    // A binary outcome's arms cannot differ in spread alone.
    boolean binary = context.study().outcome().kind() == Outcome.Kind.BINARY;
    return ofAverage && !context.plan().scoring().studentized() && !binary
        ? Imbalance.ofSpreads(cohort.trial(), cohort.residuals(), subgroup)
        : 1;
  }

  static Set<Remark> beforeTesting(OrderedTrial trial, Level level, Context context) {
    Set<Remark> remarks = EnumSet.noneOf(Remark.class);
    int from = trial.subgroups().start(level.subgroup());
    int to = trial.subgroups().end(level.subgroup());
    if (level.estimate().basis() == Estimate.Basis.MODEL) {
      remarks.add(Remark.MODEL_BASED);
    }
    if (!context.options().method().weightsAllAlike()
        && isCensoredUnequally(context.study(), Arrays.copyOfRange(trial.rows(), from, to))) {
      remarks.add(Remark.UNEQUAL_CENSORING);
    }
    if (context.plan().doubtfulShift()) {
      remarks.add(Remark.DOUBTFUL_SHIFT);
    }
    remarks.addAll(ofSmallArms(trial, from, to, context));
    return remarks;
  }

  private static Set<Remark> ofSmallArms(OrderedTrial trial, int from, int to, Context context) {
    Set<Remark> remarks = EnumSet.noneOf(Remark.class);
    Ranges clusters = trial.units().layout().clusters();
    int count = clusters.at(to) - clusters.at(from);
    int treated = 0;
    for (int c = clusters.at(from); c < clusters.at(to); c++) {
      treated += trial.treated()[clusters.start(c)] ? 1 : 0;
    }
    int fewer = Math.min(treated, count - treated);
    double skewness = context.plan().skewness();
    double units = (double) fewer / count * (to - from);
    if (skewness > HARMLESS_SKEWNESS && units < PER_SQUARED_SKEWNESS * skewness * skewness) {
      remarks.add(Remark.SKEWED);
    }
    if (context.plan().scoring().studentized()
        && fewer < Math.min(ENOUGH_TO_STUDENTIZE, LOPSIDED_SHARE * count)) {
      remarks.add(Remark.LOPSIDED);
    }
    boolean stratified = context.study().design().grouping().isStratified();
    int enough = count < to - from ? ENOUGH_CLUSTERS : stratified ? ENOUGH_IN_STRATA : 0;
    if (fewer > 0 && fewer < enough && context.plan().measure() != Measure.DIFFERENCE) {
      remarks.add(Remark.FEW_UNITS);
    }
    return remarks;
  }

  static boolean isCensoredUnequally(Study study, int[] rows) {
    return Imbalance.ofCensoring(study, rows) > UNEQUAL;
  }

  /** By row of the family, what its adjusted p-value calls for. */
  static List<Set<Remark>> afterTesting(
      List<Effect> effects, Adjustment adjustment, double[] adjusted, Context context) {
    double alpha = context.options().alpha();
    Multiplicity multiplicity = context.plan().multiplicity();
    double[] holm = multiplicity == Multiplicity.UNION ? adjustment.byHolm() : adjusted;
    double[] other = Dense.filled(adjusted.length, 1);
    if (context.signs().size() == 1) {
      double[] raw = effects.stream().mapToDouble(effect -> otherWay(effect, context)).toArray();
      if (Arrays.stream(raw).anyMatch(p -> p <= alpha)) {
        other =
            (multiplicity == Multiplicity.UNION ? Multiplicity.HOLM : multiplicity)
                .adjust(raw, context.work());
      }
    }
    List<Set<Remark>> remarks = new ArrayList<>();
    for (int row = 0; row < adjusted.length; row++) {
      remarks.add(EnumSet.noneOf(Remark.class));
      if (adjusted[row] <= alpha && holm[row] > alpha) {
        remarks.get(row).add(Remark.BEYOND_HOLM);
      }
      if (context.plan().shares() * other[row] <= alpha) {
        remarks.get(row).add(Remark.OTHER_DIRECTION);
      }
    }
    return remarks;
  }

  /**
   * A large-sample p-value for the untested direction, read off the interval, so any method has
   * one.
   */
  private static double otherWay(Effect effect, Context context) {
    Measure measure = context.plan().measure();
    DoubleUnaryOperator scaled = measure.isRatio() ? Math::log : value -> value;
    double none = measure == Measure.WIN_PROBABILITY ? 0.5 : context.options().shift();
    boolean falls = context.study().outcome().isTimed() && measure != Measure.RMST;
    boolean upward = context.signs().get(0) > 0 != falls;
    double facing = scaled.applyAsDouble(upward ? effect.upper() : effect.lower());
    double beyond = upward ? none - facing : facing - none;
    // A ratio of 0 has only its limit, which counts if it is past no effect.
    double reach =
        Double.isNaN(effect.estimate())
            ? Math.abs(beyond)
            : Math.abs(facing - scaled.applyAsDouble(effect.estimate()));
    double p = Erf.erfc(Erf.erfInv(context.options().confidence()) * (1 + beyond / reach)) / 2;
    return Double.isNaN(p) ? 1 : p;
  }
}
