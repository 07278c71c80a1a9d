package adasplit.result;

import java.util.List;

/**
 * The results of one term.
 *
 * @param rows in the order of the subgroups' codes
 * @param learned for each direction
 * @param shrunk by row, its effect pulled toward the overall one; empty unless that was asked for
 */
public record TermResult(List<Row> rows, List<Learned> learned, List<Effect> shrunk) {
  /** With no shrinkage. */
  public TermResult(List<Row> rows, List<Learned> learned) {
    this(rows, learned, List.of());
  }
}
