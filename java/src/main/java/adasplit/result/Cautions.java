package adasplit.result;

/**
 * The figures behind the {@link Remark}s on a whole comparison.
 *
 * @param draws how many to use, where Monte-Carlo error could change a decision; otherwise 0. It
 *     may exceed the limit on draws
 * @param censoring a log-rank statistic for censoring by arm, in standard deviations
 * @param eventsBeyondHorizon their share of all events
 * @param unlikelyTreatments whether a replayed design would hardly have given the actual ones
 * @param fewAssignments whether it is so nearly deterministic that no p-value can be small
 * @param mostDraws the most random draws that any test made, those of unions and sets included
 */
public record Cautions(
    double draws,
    double censoring,
    double eventsBeyondHorizon,
    boolean unlikelyTreatments,
    boolean fewAssignments,
    int mostDraws) {
  /** Without the number of draws made. */
  public Cautions(
      double draws,
      double censoring,
      double eventsBeyondHorizon,
      boolean unlikelyTreatments,
      boolean fewAssignments) {
    this(draws, censoring, eventsBeyondHorizon, unlikelyTreatments, fewAssignments, 0);
  }
}
