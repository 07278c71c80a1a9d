package adasplit.trial;

import adasplit.design.Design;
import adasplit.design.Grouping;
import adasplit.draw.Redraw;
import adasplit.numeric.Dense;
import adasplit.numeric.Indices;
import adasplit.numeric.Ranges;
import adasplit.numeric.Ties;
import adasplit.outcome.Numbers;
import adasplit.outcome.Outcome;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A cohort in canonical order, treatments included. Its subgroups were drawn independently.
 *
 * @param outcome as it was measured
 * @param rows each unit's row in the study
 * @param drawOrder the units, in the order in which they take the bits of a draw
 * @param byArm the controls of the first subgroup, its treated units, and so on
 * @param mu the caller's own fitted outcomes, if any
 */
public record OrderedTrial(
    Study study,
    Units units,
    Outcome outcome,
    boolean[] treated,
    int[] rows,
    int[] drawOrder,
    List<int[]> byArm,
    double @Nullable [] mu) {
  /** Shifted outcomes closer than this part of their size differ by rounding alone. */
  private static final double ROUNDING = 16 * Math.ulp(1.0);

  /** Orders a cohort for the test that treatment adds the shift to every outcome. */
  public static OrderedTrial of(Study study, Cohort cohort, double shift) {
    Outcome measured = study.outcome().select(cohort.rows());
    Outcome tested = shift == 0 ? measured : shifted(study, cohort, measured, shift);
    double[] scores = tested.scores(cohort.subgroups());
    double[] e = study.design().chances(cohort.rows(), study.treated());
    ContentOrder contents = ContentOrder.of(study, cohort, tested, scores, e);
    CanonicalOrder canonical = new CanonicalOrder(study, cohort);
    CanonicalOrder.Blind blind = canonical.blind(contents);
    int[] order = blind.order();
    int[] drawn =
        canonical.drawn(
            shift == 0 ? contents : ContentOrder.of(study, cohort, measured, measured.values(), e));

    int[] rows = Indices.gather(cohort.rows(), order);
    int[] unitAt = new int[rows.length];
    boolean[] treated = new boolean[rows.length];
    long[] cellKeys = new long[blind.cellKeys().length];
    for (int unit = 0; unit < rows.length; unit++) {
      unitAt[order[unit]] = unit;
      treated[unit] = study.treated()[rows[unit]];
    }
    Arrays.setAll(cellKeys, unit -> blind.cellKeys()[order[unit]]);
    int[] kinds = Indices.gather(contents.kinds(), order);
    double[][] x = Arrays.copyOf(study.x(), study.x().length + cohort.extra().length);
    System.arraycopy(cohort.extra(), 0, x, study.x().length, cohort.extra().length);
    Arrays.setAll(x, column -> Dense.gather(x[column], rows));
    Layout layout = Layout.of(study.design(), cohort.subgroups(), rows, kinds, cellKeys);
    double[] mu = cohort.mu();
    return new OrderedTrial(
        study,
        new Units(x, Dense.gather(scores, order), Dense.gather(e, order), kinds, layout),
        measured.select(order),
        treated,
        rows,
        Indices.gather(unitAt, drawn),
        splitByArm(treated, cohort.subgroups()),
        mu == null ? null : Dense.gather(mu, rows));
  }

  /** Rounding would set the treated apart from their twins among the controls, so it is undone. */
  private static Outcome shifted(Study study, Cohort cohort, Outcome measured, double shift) {
    double[] values = measured.values().clone();
    double size = Dense.largest(values) + Math.abs(shift);
    for (int i = 0; i < values.length; i++) {
      values[i] -= study.treated()[cohort.rows()[i]] ? shift : 0;
    }
    return new Numbers(Ties.merge(values, ROUNDING * size));
  }

  private static List<int[]> splitByArm(boolean[] treated, Ranges subgroups) {
    List<int[]> arms = new ArrayList<>();
    for (int k = 0; k < subgroups.count(); k++) {
      arms.addAll(Indices.split(Indices.between(subgroups.start(k), subgroups.end(k)), treated));
    }
    return arms;
  }

  /** The units of one arm of a subgroup, in order. */
  public int[] arm(int subgroup, boolean isTreated) {
    return byArm.get(2 * subgroup + (isTreated ? 1 : 0));
  }

  public Ranges subgroups() {
    return units.layout().subgroups();
  }

  /** The units whose stratum has one arm in the subgroup. */
  public int idle(int subgroup) {
    Ranges cells = units.layout().cells();
    int end = cells.at(subgroups().end(subgroup));
    int idle = 0;
    for (int cell = cells.at(subgroups().start(subgroup)); cell < end; cell++) {
      int unit = cells.start(cell);
      while (unit < cells.end(cell) && treated[unit] == treated[cells.start(cell)]) {
        unit++;
      }
      idle += unit == cells.end(cell) ? cells.size(cell) : 0;
    }
    return study.design().grouping().isStratified() ? idle : 0;
  }

  /** The treatments as 0 and 1. */
  public double[] arms() {
    double[] arms = new double[treated.length];
    for (int unit = 0; unit < arms.length; unit++) {
      arms[unit] = treated[unit] ? 1 : 0;
    }
    return arms;
  }

  public BlindedTrial blind() {
    return new BlindedTrial(units, treated);
  }

  /** What a test of some of a subgroup's units re-draws. It takes weights for all of them. */
  public Redraw redraw(int subgroup, IntPredicate tested, Redraw.Stream stream) {
    int first = subgroups().start(subgroup);
    int size = subgroups().size(subgroup);
    Grouping grouping = study.design().grouping();
    int[] leaders = new int[size];
    int[] slots = new int[size];
    int count = 0;
    for (int i = first; i < first + size; i++) {
      int unit = drawOrder[i];
      if (!tested.test(unit)) {
        slots[unit - first] = Redraw.UNTESTED;
        continue;
      }
      if (count == 0 || grouping.cluster(rows[unit]) != grouping.cluster(leaders[count - 1])) {
        leaders[count++] = rows[unit];
      }
      slots[unit - first] = count - 1;
    }
    Design.Slots drawn = study.design().redraw(Arrays.copyOf(leaders, count), study.treated());
    for (int i = 0; i < size; i++) {
      slots[i] = slots[i] == Redraw.UNTESTED ? slots[i] : drawn.slots()[slots[i]];
    }
    return new Redraw(
        drawn.scheme(),
        study.design().allowsConditioning() ? stream : stream.shared(),
        slots,
        Arrays.copyOfRange(treated, first, first + size),
        Arrays.copyOfRange(units.e(), first, first + size));
  }
}
