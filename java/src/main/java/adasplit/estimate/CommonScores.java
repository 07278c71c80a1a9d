package adasplit.estimate;

import adasplit.numeric.Indices;
import java.util.Arrays;
import java.util.List;

/**
 * The scores of a term's levels at the effect that they would share. Their variances are taken
 * under that effect, so a small level cannot look precise by chance, and one with no events in an
 * arm still counts.
 *
 * @param effect NaN where it is infinite
 * @param compared the levels that hold any information, by which the components after it go
 * @param concentrations as in {@link NullVariances}
 * @param correlations a square matrix where clusters or strata tie the levels, and otherwise empty
 */
public record CommonScores(
    List<Level> levels,
    double effect,
    int[] compared,
    List<UnitScores> scores,
    double[] variances,
    double[] concentrations,
    double[] correlations) {
  /** Spanning says that clusters tie the levels' errors together. */
  public static CommonScores of(List<Level> levels, boolean spanning) {
    double effect = CommonEffect.of(levels);
    List<UnitScores> all =
        levels.stream()
            .map(level -> Double.isNaN(effect) ? UnitScores.none(0) : level.scores(effect))
            .toList();
    int[] compared = Indices.filter(Indices.upTo(all.size()), k -> all.get(k).variance() > 0);
    List<UnitScores> scores = Arrays.stream(compared).mapToObj(all::get).toList();
    List<Influence> influences =
        Arrays.stream(compared).mapToObj(k -> levels.get(k).influence(all.get(k))).toList();
    boolean tied = spanning || influences.stream().anyMatch(Influence::sharesStrata);
    NullVariances variances =
        NullVariances.of(scores, influences, tied, k -> levels.get(compared[k]).isSeparated());
    return new CommonScores(
        levels,
        effect,
        compared,
        scores,
        variances.values(),
        variances.concentrations(),
        tied ? Summands.correlations(variances.terms()) : new double[0]);
  }

  public boolean isTied() {
    return correlations.length > 0;
  }
}
