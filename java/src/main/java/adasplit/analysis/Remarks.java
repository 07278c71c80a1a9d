package adasplit.analysis;

import adasplit.estimate.Asymmetry;
import adasplit.estimate.Estimate;
import adasplit.estimate.Imbalance;
import adasplit.estimate.Level;
import adasplit.method.ScoredCohort;
import adasplit.numeric.Dense;
import adasplit.numeric.Indices;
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

  /** An estimate this skewed puts about 4% in one tail of a 95% interval, in place of 2.5%. */
  private static final double SKEWED_ESTIMATE = 0.18;

  // Beyond this skewness, a smaller arm than this understates its own variance too often.
  private static final double LONG_TAIL = 2.5;
  private static final int ENOUGH_FOR_LONG_TAIL = 90;

  /** With fewer degrees of freedom, a rate's interval in strata or pairs is too narrow. */
  private static final double ENOUGH_FREEDOM = 5;

  private static final int ENOUGH_TO_STUDENTIZE = 30;
  private static final double LOPSIDED_SHARE = 0.3;

  // The chance of a remark where follow-up is even, in the whole trial and over its subgroups.
  private static final double ALARMS_IN_TRIAL = 0.01;
  private static final double ALARMS_IN_SUBGROUPS = 0.03;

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

  static Set<Remark> beforeTesting(
      OrderedTrial trial, Level level, double followUp, Context context) {
    Set<Remark> remarks = EnumSet.noneOf(Remark.class);
    int from = trial.subgroups().start(level.subgroup());
    int to = trial.subgroups().end(level.subgroup());
    Estimate.Basis basis = level.estimate().basis();
    if (basis != Estimate.Basis.ROBUST) {
      remarks.add(basis == Estimate.Basis.MODEL ? Remark.MODEL_BASED : Remark.SPARSE);
    }
    if (!context.options().method().weightsAllAlike()
        && isCensoredUnequally(context.study(), Arrays.copyOfRange(trial.rows(), from, to))) {
      remarks.add(Remark.UNEQUAL_CENSORING);
    }
    remarks.addAll(
        ofFollowUp(followUp, Math.min(ALARMS_IN_TRIAL, ALARMS_IN_SUBGROUPS / context.subgroups())));
    if (context.plan().doubtfulShift()) {
      remarks.add(Remark.DOUBTFUL_SHIFT);
    }
    return remarks;
  }

  /** By level of a term, where an arm is too small for large-sample results. */
  static List<Set<Remark>> ofSmallArms(List<Level> levels, Context context) {
    Plan plan = context.plan();
    Asymmetry asymmetry = Asymmetry.of(plan.skewness() > 0 ? levels : List.of());
    boolean ofRates =
        plan.measure() == Measure.RATE_RATIO
            || context.study().outcome().kind() == Outcome.Kind.RECURRENT;
    boolean stratified =
        context.study().design().grouping().isStratified()
            || context.study().outcome().strata() != null;
    List<Set<Remark>> all = new ArrayList<>();
    for (Level level : levels) {
      Set<Remark> remarks = ofAsymmetry(level, asymmetry, ofRates, context);
      int count = level.clusters(0) + level.clusters(1);
      if (plan.scoring().studentized()
          && smallerArm(level) < Math.min(ENOUGH_TO_STUDENTIZE, LOPSIDED_SHARE * count)) {
        remarks.add(Remark.LOPSIDED);
      }
      if (ofRates && stratified && level.freedom() < ENOUGH_FREEDOM) {
        remarks.add(Remark.FEW_UNITS);
      }
      all.add(remarks);
    }
    return all;
  }

  private static Set<Remark> ofAsymmetry(
      Level level, Asymmetry asymmetry, boolean ofRates, Context context) {
    Set<Remark> remarks = EnumSet.noneOf(Remark.class);
    if (smallerArm(level) <= 1) {
      return remarks;
    }
    boolean longTail =
        Math.abs(asymmetry.ofValues()) > LONG_TAIL && smallerArm(level) < ENOUGH_FOR_LONG_TAIL;
    double skewness = asymmetry.ofEstimate(level);
    if (level.estimate().basis() == Estimate.Basis.ROBUST
        && (skewness > SKEWED_ESTIMATE || (longTail && ofRates))) {
      remarks.add(Remark.SKEWED);
    }
    // Two tails' errors mostly offset each other, and one has nothing to offset it.
    boolean leans = context.signs().size() == 1 || skewness > SKEWED_ESTIMATE / 2;
    if (context.plan().scoring().studentized() && longTail && leans) {
      remarks.add(Remark.LONG_TAIL);
    }
    return remarks;
  }

  private static int smallerArm(Level level) {
    return Math.min(level.clusters(0), level.clusters(1));
  }

  /** For a statistic of {@link Imbalance#ofFollowUp}, at some level. */
  private static Set<Remark> ofFollowUp(double statistic, double level) {
    if (Erf.erfc(Math.abs(statistic) / Math.sqrt(2)) > level) {
      return Set.of();
    }
    return Set.of(statistic < 0 ? Remark.TREATED_LEAVE_SOONER : Remark.CONTROLS_LEAVE_SOONER);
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
    int[] all = Indices.upTo(context.study().rows());
    double followUp = Imbalance.ofFollowUp(context.study(), all, Ranges.whole(all.length))[0];
    List<Set<Remark>> remarks = new ArrayList<>();
    for (int row = 0; row < adjusted.length; row++) {
      remarks.add(EnumSet.noneOf(Remark.class));
      remarks.get(row).addAll(ofFollowUp(followUp, ALARMS_IN_TRIAL));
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
