package adasplit.analysis;

import adasplit.result.Effect;
import adasplit.result.Remark;
import adasplit.result.Rule;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * What a search found. Later releases may add components, so read it by its accessors.
 *
 * @param findings the adjusted analysis of the tested units, as one row
 * @param steps by row, when it was revealed, from 0; NaN if it never was
 * @param lots how many equal parts the trial could be revealed in; few where candidates are coarse
 * @param censoredUnequally whether the arms of the rule's units, or of the tested ones, clearly are
 * @param heterogeneity a large-sample p-value, from all units, for one effect at all values of the
 *     candidates, on the scale of the measure; NaN where the overall effect is unknown
 * @param modifiers by candidate, its posterior chance of modifying the effect; NaN for one that
 *     varies inside a cluster, and so can define no rule
 * @param slices the effect along the likeliest modifiers, from all units
 * @param inRule the plain estimate in all the rule's units, which the choice of a rule inflates
 */
public record Discovery(
    Rule rule,
    Findings findings,
    double[] steps,
    double lots,
    boolean censoredUnequally,
    double heterogeneity,
    double[] modifiers,
    List<Slice> slices,
    Effect inRule) {
  /** With no estimate in all the rule's units. */
  public Discovery(
      Rule rule,
      Findings findings,
      double[] steps,
      double lots,
      boolean censoredUnequally,
      double heterogeneity,
      double[] modifiers,
      List<Slice> slices) {
    this(
        rule,
        findings,
        steps,
        lots,
        censoredUnequally,
        heterogeneity,
        modifiers,
        slices,
        Effect.NONE);
  }

  /** Those on the search. The tested patients' row in the findings has its own. */
  public Set<Remark> remarks() {
    Set<Remark> remarks = EnumSet.noneOf(Remark.class);
    ResultRemarks.addIf(lots < Math.min(20, steps.length / 5.0), Remark.COARSE_SEARCH, remarks);
    boolean censored = censoredUnequally || ResultRemarks.isCensoredUnequally(findings.cautions());
    ResultRemarks.addIf(censored, Remark.CENSORED_SEARCH, remarks);
    return remarks;
  }

  /**
   * The effect at one level of a candidate, or at one point of a curve along it.
   *
   * @param value the level's code, or the point's value; NaN for those who lack the candidate
   * @param window whether it is a point of a curve, whose limits then hold for all points at once.
   *     Where data are too few for one, two such points are the halves, with their own limits
   */
  public record Slice(int candidate, double value, boolean window, Effect effect) {}
}
