package adasplit.analysis;

import adasplit.estimate.Asymmetry;
import adasplit.estimate.Disparity;
import adasplit.estimate.Estimate;
import adasplit.estimate.Level;
import adasplit.method.ScoredCohort;
import adasplit.numeric.Indices;
import adasplit.numeric.Ranges;
import adasplit.result.Remark;
import adasplit.trial.OrderedTrial;
import adasplit.trial.Study;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.commons.math3.special.Erf;

/** Finds, from the data, where a valid test could be read as saying more than it does. */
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
    return ofAverage
            && !context.plan().scoring().studentized()
            && context.study().outcome().hasOwnSpread()
        ? Disparity.ofSpreads(cohort.trial(), cohort.residuals(), subgroup)
        : 1;
  }

  static Set<Remark> beforeTesting(
      OrderedTrial trial, Level level, double followUp, Context context) {
    Set<Remark> remarks = EnumSet.noneOf(Remark.class);
    int from = trial.subgroups().start(level.subgroup());
    int to = trial.subgroups().end(level.subgroup());
    Estimate.Footing basis = level.estimate().basis();
    if (basis != Estimate.Footing.ROBUST) {
      remarks.add(basis == Estimate.Footing.MODEL ? Remark.MODEL_BASED : Remark.SPARSE);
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
    boolean ofRates = plan.estimand().isOfRates();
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
    if (level.estimate().basis() == Estimate.Footing.ROBUST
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

  static Set<Remark> ofFollowUp(Study study) {
    int[] all = Indices.upTo(study.rows());
    return ofFollowUp(
        Disparity.ofFollowUp(study, all, Ranges.whole(all.length))[0], ALARMS_IN_TRIAL);
  }

  /** For a statistic of {@link Disparity#ofFollowUp}, at some level. */
  private static Set<Remark> ofFollowUp(double statistic, double level) {
    if (Erf.erfc(Math.abs(statistic) / Math.sqrt(2)) > level) {
      return Set.of();
    }
    return Set.of(statistic < 0 ? Remark.TREATED_LEAVE_SOONER : Remark.CONTROLS_LEAVE_SOONER);
  }

  static boolean isCensoredUnequally(Study study, int[] rows) {
    return Disparity.ofCensoring(study, rows) > UNEQUAL;
  }
}
