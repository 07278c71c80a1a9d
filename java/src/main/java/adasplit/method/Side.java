package adasplit.method;

import adasplit.draw.Tally;
import adasplit.result.Detail;
import adasplit.result.Refit;
import adasplit.result.Responders;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/**
 * The tests of one direction on one cohort, as if that direction were upward.
 *
 * @param tests by subgroup: its own test and then, where its test depends on the set of subgroups,
 *     one for each other choice of later members; bit i of the index is the one i + 1 places later
 * @param tested by subgroup, how many units the test used
 * @param details by unit in canonical order
 */
public record Side(
    List<List<Tally>> tests,
    int[] tested,
    Map<Detail, double[]> details,
    List<Refit> refits,
    List<List<Responders>> responders) {
  Side(List<List<Tally>> tests, int[] tested, Map<Detail, double[]> details, List<Refit> refits) {
    this(tests, tested, details, refits, Collections.nCopies(tested.length, List.of()));
  }
}
