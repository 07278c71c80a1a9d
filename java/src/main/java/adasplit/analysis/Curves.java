package adasplit.analysis;

import adasplit.curve.Curve;
import adasplit.curve.CurveScores;
import adasplit.curve.Neighbourhoods;
import adasplit.design.Bernoulli;
import adasplit.design.Grouping;
import adasplit.estimate.Estimators;
import adasplit.estimate.Level;
import adasplit.estimate.Request;
import adasplit.guard.Require;
import adasplit.numeric.Dense;
import adasplit.result.Link;
import adasplit.trial.OrderedTrial;
import adasplit.trial.Study;
import adasplit.trial.Term;
import adasplit.trial.Units;
import adasplit.work.Work;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The effect along a number, from all units that have one. It shapes no exact test. */
@Internal
public final class Curves {
  /** Fewer groups than this could not follow a prognostic marker's baseline. */
  private static final int FEWEST_FOR_RATIO = 3;

  /** This share of the units at each end is left out, so that no outlier steers the curve. */
  private static final double OUTLYING = 0.01;

  /** A group's own baseline would take up most of what fewer patients or clusters say. */
  private static final int FEWEST_BUNDLES = 10;

  private static final double FEWEST_AT_HORIZON = 8;

  /** Fewer make too few groups to follow a steep prognosis, which then bends the ratio. */
  private static final int FEWEST_UNITS_FOR_RATIO = 100;

  private Curves() {}

  /** The values are by row, NaN where missing. Null where the data allow no curve. */
  public static @Nullable Curve along(Trial trial, double[] values, Options options, Work work) {
    Require.length(values.length, trial.study().rows(), "The values");
    Plan plan = Plan.of(List.of(trial), options);
    Request request =
        new Request(plan.estimand(), true, plan.horizon(), options.confidence(), true);
    return along(plan.tested(trial).study(), values, request, work);
  }

  static @Nullable Curve along(Study study, double[] byRow, Request request, Work work) {
    double[] known = Arrays.stream(byRow).filter(x -> !Double.isNaN(x)).sorted().toArray();
    int outliers = (int) (OUTLYING * known.length);
    IntPredicate used =
        row -> byRow[row] >= known[outliers] && byRow[row] <= known[known.length - 1 - outliers];
    boolean tooFew = isRatio(request) && known.length < FEWEST_UNITS_FOR_RATIO;
    return tooFew ? null : among(study, byRow, used, request, work);
  }

  private static boolean isRatio(Request request) {
    return request.estimand().scale().link() != Link.IDENTITY;
  }

  private static @Nullable Curve among(
      Study study, double[] byRow, IntPredicate used, Request request, Work work) {
    OrderedTrial trial = OrderedTrial.of(study, study.cohort(used, null, new double[0][]), 0);
    Units units = trial.units();
    double[] values = Dense.gather(byRow, trial.rows());
    int[] bundles = IntStream.range(0, values.length).map(units.layout().bundles()::at).toArray();
    // The groups cut across strata and clusters. The bundles' totals allow for the latter.
    Bernoulli coins = new Bernoulli(new Grouping(null, null), units.e());
    Study whole = new Study(trial.outcome(), units.x(), study.sources(), trial.treated(), coins);
    Link link = request.estimand().scale().link();
    // A group whose follow-up ends before a horizon has no scores, so groups grow until none does.
    for (int times = firstSize(trial, request.horizon()); ; times *= 2) {
      int[] codes = Neighbourhoods.of(values, times, isRatio(request));
      BitSet grouped = new BitSet();
      IntStream.range(0, codes.length)
          .filter(i -> codes[i] >= 0)
          .forEach(i -> grouped.set(trial.rows()[i]));
      if (grouped.cardinality() < codes.length) {
        return 2 * grouped.cardinality() < codes.length
            ? null
            : among(study, byRow, grouped::get, request, work);
      }
      Term groups = new Term(codes, null);
      if (times > 1 && isRatio(request) && groups.count() < FEWEST_FOR_RATIO) {
        return null;
      }
      if (groups.count() > 1 && !holdEnough(groups, bundles)) {
        continue;
      }
      OrderedTrial ordered = OrderedTrial.of(whole, whole.cohorts(groups).get(0), 0);
      List<Level> levels = Estimators.fit(ordered, request, work);
      if (groups.count() == 1 || levels.stream().allMatch(Curves::hasScores)) {
        CurveScores scores = new CurveScores(levels, values, bundles, evenings(trial));
        return Curve.of(scores, link, request.confidence());
      }
    }
  }

  /** With one or two of an arm left at the horizon, a group's variance would be far too small. */
  private static int firstSize(OrderedTrial trial, double horizon) {
    double[] times = trial.outcome().values();
    boolean[] treated = trial.treated();
    int[] followed = new int[2];
    for (int unit = 0; unit < times.length; unit++) {
      followed[treated[unit] ? 1 : 0] += times[unit] < horizon ? 0 : 1;
    }
    double share = Math.max(1.0, Math.min(followed[0], followed[1])) / times.length;
    double inGroup = share * Neighbourhoods.usualSize(times.length);
    return Double.isNaN(horizon) ? 1 : (int) Math.ceil(FEWEST_AT_HORIZON / inGroup);
  }

  private static boolean holdEnough(Term groups, int[] bundles) {
    BitSet[] held = new BitSet[groups.count()];
    Arrays.setAll(held, group -> new BitSet());
    for (int unit = 0; unit < bundles.length; unit++) {
      held[groups.codes()[unit]].set(bundles[unit]);
    }
    return Arrays.stream(held).allMatch(own -> own.cardinality() >= FEWEST_BUNDLES);
  }

  private static double[] evenings(OrderedTrial trial) {
    double[] e = trial.units().e();
    boolean[] treated = trial.treated();
    double[] evenings = new double[e.length];
    for (int unit = 0; unit < e.length; unit++) {
      double own = treated[unit] ? e[unit] : 1 - e[unit];
      evenings[unit] = own < 1 ? Math.sqrt(own / (1 - own)) : 1;
    }
    return evenings;
  }

  private static boolean hasScores(Level level) {
    return Double.isFinite(level.scores(0).total());
  }
}
