package adasplit.analysis;

import adasplit.result.Row;
import adasplit.result.TermResult;
import adasplit.settings.Measure;
import java.util.ArrayList;
import java.util.List;

/**
 * All that an analysis found. Later releases may add components, so read it by its accessors.
 *
 * @param multiplicity the adjustment that was used, as the measure and the horizon are
 * @param directions those tested, in the order of each row's tests
 */
public record Findings(
    List<TermResult> terms,
    List<Alternative> directions,
    Multiplicity multiplicity,
    Measure measure,
    double horizon) {
  /** Every subgroup, term by term. */
  public List<Row> rows() {
    List<Row> rows = new ArrayList<>();
    for (TermResult term : terms) {
      rows.addAll(term.rows());
    }
    return rows;
  }
}
