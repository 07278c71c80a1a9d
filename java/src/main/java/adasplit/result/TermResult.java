package adasplit.result;

import java.util.List;

/**
 * The results of one term.
 *
 * @param rows in the order of the subgroups' codes
 * @param learned for each direction
 */
public record TermResult(List<Row> rows, List<Learned> learned) {}
