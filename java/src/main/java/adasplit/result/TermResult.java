package adasplit.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The results of one term.
 *
 * @param rows in the order of the subgroups' codes
 * @param learned for each direction
 * @param shrunk by row, its effect pulled toward the overall one; empty unless that was asked for
 * @param refitted after a split, the effect as fitted from every treatment; it shapes no test
 */
public record TermResult(
    List<Row> rows, List<Learned> learned, List<Effect> shrunk, @Nullable EffectModel refitted) {
  /** With no model of the effect. */
  public TermResult(List<Row> rows, List<Learned> learned, List<Effect> shrunk) {
    this(rows, learned, shrunk, null);
  }

  /** With no shrinkage. */
  public TermResult(List<Row> rows, List<Learned> learned) {
    this(rows, learned, List.of());
  }
}
