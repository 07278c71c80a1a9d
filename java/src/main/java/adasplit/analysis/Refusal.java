package adasplit.analysis;

/** A combination of trial and options that has no guarantee. */
public final class Refusal extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  private final Reason reason;
  private final String outcome;
  private final int term;

  /** Why a combination is refused. */
  public enum Reason {
    METHOD_WITH_SPANNING_CLUSTERS(
        "Where clusters span subgroups, no method may reveal treatments or borrow them."),
    SPANNING_CLUSTERS("Where clusters span subgroups, their tests are not independent."),
    METHOD_WITH_REPLAY(
        "A replayed design cannot hold treatments fixed, so no method may reveal or borrow them."),
    REPLAY("Under a replayed design, the subgroups' tests are not independent."),
    OVERLAP("The tests of overlapping subgroups are not independent."),
    TOO_MANY_TO_BORROW("Closed testing with borrowed weights takes at most 10 subgroups."),
    BH_WITH_BORROWING("BH has no guarantee with borrowed weights."),
    TOO_MANY_FOR_UNIONS("Closed testing by unions takes at most 200 subgroups."),
    STUDENTIZED_SELECTION(
        "A method that selects or weights units does not test the average effect."),
    RANKED_SURVIVAL("Log-rank scores are ranks already."),
    SHIFT_OF_OTHER_OUTCOME("Only a numeric outcome that is not binary can be shifted."),
    SHIFT_WITH_FIXED_MU("Fitted values that were supplied cannot be fitted again under a shift."),
    INVERTED_SELECTION("Only the adjusted and unadjusted tests can be inverted."),
    INVERTED_WITH_OTHER_MU("Inverting the test needs the linear learner of the outcome."),
    HORIZON_WITHOUT_RMST("Only restricted mean survival and the risk of an event take a horizon."),
    MEASURE_OF_OTHER_OUTCOME("This measure does not suit this kind of outcome."),
    BH_WITH_SEVERAL_ARMS("BH has no guarantee over arms that share a reference."),
    FIXED_MU_WITH_TIED_SUBGROUPS(
        "Under a replay, or where clusters span subgroups, each subgroup needs a fit of its own."),
    SHIFT_OF_TIED_OUTCOME(
        "A shift breaks this outcome's many ties, which ranks and AdaSplit take for an effect."),
    RISK_WITHOUT_HORIZON("The risk of an event needs a horizon."),
    RISK_WITH_HAZARD_STRATA("The risk by a horizon has no hazard to stratify."),
    RATE_OF_OTHER_NUMBERS("A rate needs whole numbers of events, from 0."),
    RANKED_RATES("Ranks would take a difference in exposure for one in rates.");

    private final String message;

    Reason(String message) {
      this.message = message;
    }
  }

  Refusal(Reason reason) {
    this(reason, "", -1);
  }

  Refusal(Reason reason, String outcome, int term) {
    super(reason.message);
    this.reason = reason;
    this.outcome = outcome;
    this.term = term;
  }

  /** The kind as which the outcome was read, such as BINARY. */
  public String outcome() {
    return outcome;
  }

  /** The place of the first term whose subgroups cannot be re-drawn apart, or -1. */
  public int term() {
    return term;
  }

  public Reason reason() {
    return reason;
  }
}
