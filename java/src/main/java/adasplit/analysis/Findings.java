package adasplit.analysis;

import adasplit.multiplicity.AdjustedP;
import adasplit.numeric.Dense;
import adasplit.numeric.Indices;
import adasplit.result.Cautions;
import adasplit.result.Interaction;
import adasplit.result.Row;
import adasplit.result.Scale;
import adasplit.result.TermResult;
import adasplit.settings.Measure;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that an analysis found. Later releases may add components, so read it by its accessors.
 *
 * @param overall in a report, the whole trial, which is outside the family and is not adjusted
 * @param interactions in a report, one for each term
 * @param directions those tested, in the order of each row's tests
 */
public record Findings(
    List<TermResult> terms,
    @Nullable Row overall,
    List<Interaction> interactions,
    List<Alternative> directions,
    Choices choices,
    Cautions cautions) {
  /**
   * The options that were used, where the defaults depend on the trial.
   *
   * @param outcome the kind as which it was read, such as BINARY
   * @param modelsStrata whether the model's own strata lie within the design's, so that no patient
   *     needs a weight
   */
  public record Choices(
      Multiplicity multiplicity,
      Measure measure,
      double horizon,
      Scores scores,
      boolean studentized,
      Scale scale,
      String outcome,
      boolean modelsStrata) {
    /** Of an unknown outcome. */
    public Choices(
        Multiplicity multiplicity,
        Measure measure,
        double horizon,
        Scores scores,
        boolean studentized) {
      this(multiplicity, measure, horizon, scores, studentized, Scale.UNKNOWN, "", false);
    }
  }

  /** Every subgroup, term by term. */
  public List<Row> rows() {
    List<Row> rows = new ArrayList<>();
    for (TermResult term : terms) {
      rows.addAll(term.rows());
    }
    return rows;
  }

  /**
   * Holm's adjustment of the interactions' p-values, by comparison and then by term. Those that
   * could not be tested stay NaN, and are not counted.
   */
  public static double[] adjustedInteractions(List<Findings> comparisons) {
    double[] p =
        comparisons.stream()
            .flatMap(findings -> findings.interactions().stream())
            .mapToDouble(Interaction::pValue)
            .toArray();
    int[] tested = Indices.filter(Indices.upTo(p.length), t -> !Double.isNaN(p[t]));
    Dense.scatter(AdjustedP.holm(Dense.gather(p, tested)), 1, tested, p);
    return p;
  }
}
