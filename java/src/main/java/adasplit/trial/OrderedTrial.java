package adasplit.trial;

import adasplit.numeric.KeySort;
import adasplit.numeric.Ranges;
import adasplit.numeric.Require;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A trial in canonical order, treatments included, whose subgroups were drawn independently.
 *
 * @param rows each unit's row in the caller's data
 * @param followUp the times and events behind a survival outcome
 * @param mu the caller's own fitted outcomes, if any
 */
public record OrderedTrial(
    Units units,
    boolean[] treated,
    int[] rows,
    @Nullable FollowUp followUp,
    double @Nullable [] mu) {

  /** Right-censored times, with 1 for an event. */
  public record FollowUp(double[] time, double[] events) {}

  /**
   * The whole trial, or one trial per subgroup where a cluster spans subgroups: there the outcomes
   * of one subgroup carry the treatments of another, and so must not shape its test.
   */
  public static List<OrderedTrial> partsOf(Columns data, boolean[] treated) {
    data.validate();
    Require.length(treated.length, data.rows(), "The treatment");
    if (!clustersSpanSubgroups(data, treated)) {
      return List.of(of(data, treated, IntStream.range(0, data.rows()).toArray()));
    }
    KeySort bySubgroup = new KeySort(data.rows()).thenBy(i -> data.subgroup()[i]);
    Ranges subgroups = bySubgroup.ties();
    return IntStream.range(0, subgroups.count())
        .mapToObj(k -> Arrays.copyOfRange(bySubgroup.order(), subgroups.start(k), subgroups.end(k)))
        .map(rows -> of(data.select(rows), treated, rows))
        .toList();
  }

  public double chanceOfOwnArm(int unit) {
    return treated[unit] ? units.e()[unit] : 1 - units.e()[unit];
  }

  public BlindedTrial blind() {
    return new BlindedTrial(units, treated);
  }

  /** Also checks that each cluster has one treatment, stratum and probability. */
  private static boolean clustersSpanSubgroups(Columns data, boolean[] treated) {
    int[] cluster = data.cluster();
    double[] probability = data.probability();
    if (cluster == null) {
      return false;
    }
    int[] member = new int[data.rows()];
    for (int row = 0; row < data.rows(); row++) {
      member[cluster[row]] = row;
    }
    boolean spans = false;
    for (int row = 0; row < data.rows(); row++) {
      int other = member[cluster[row]];
      Require.that(treated[row] == treated[other], "The treatment varies inside a cluster.");
      Require.that(data.stratum()[row] == data.stratum()[other], "A cluster lies in two strata.");
      Require.that(
          probability == null || probability[row] == probability[other],
          "The probability varies inside a cluster.");
      spans |= data.subgroup()[row] != data.subgroup()[other];
    }
    return spans;
  }

  private static OrderedTrial of(Columns data, boolean[] treatedByRow, int[] sourceRows) {
    CanonicalOrder canonical = CanonicalOrder.of(data);
    int[] order = canonical.rows();
    int[] rows = Columns.gather(sourceRows, order);
    Columns sorted = data.select(order);
    Layout layout = Layout.of(sorted, canonical.kinds());
    boolean[] treated = new boolean[rows.length];
    for (int unit = 0; unit < rows.length; unit++) {
      treated[unit] = treatedByRow[rows[unit]];
    }
    double[] events = sorted.events();
    double[] probability = sorted.probability();
    Units units =
        new Units(
            sorted.x(),
            events == null
                ? sorted.outcome()
                : LogRankScores.of(sorted.outcome(), events, layout.subgroups()),
            probability == null
                ? treatedShares(sorted.stratum(), treated, layout.clusters())
                : probability,
            canonical.kinds(),
            layout);
    return new OrderedTrial(
        units,
        treated,
        rows,
        events == null ? null : new FollowUp(sorted.outcome(), events),
        sorted.mu());
  }

  /** The share of each stratum's clusters that were treated, which no shuffle changes. */
  private static double[] treatedShares(int[] stratum, boolean[] treated, Ranges clusters) {
    int strata = Arrays.stream(stratum).max().orElseThrow() + 1;
    double[] all = new double[strata];
    double[] ones = new double[strata];
    for (int c = 0; c < clusters.count(); c++) {
      int unit = clusters.start(c);
      all[stratum[unit]]++;
      ones[stratum[unit]] += treated[unit] ? 1 : 0;
    }
    return Arrays.stream(stratum).mapToDouble(s -> ones[s] / all[s]).toArray();
  }
}
