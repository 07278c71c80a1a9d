package adasplit.result;

import adasplit.settings.Candidate;
import java.util.List;
import java.util.function.Predicate;

/**
 * A subgroup, described by up to two conditions. With none it is everyone.
 *
 * @param either whether one of the conditions is enough
 */
public record Rule(List<Condition> conditions, boolean either) {
  public static final Rule EVERYONE = new Rule(List.of(), false);

  /** How a candidate compares with a value. */
  public enum Relation {
    ABOVE,
    AT_MOST,
    IS,
    IS_NOT
  }

  /**
   * A condition on one candidate.
   *
   * @param value a cut or a code; NaN where the condition is on being missing
   * @param missing whether a unit that lacks the candidate meets it
   */
  public record Condition(int candidate, Relation relation, double value, boolean missing) {
    public boolean holds(double own) {
      if (Double.isNaN(own)) {
        return missing;
      }
      return switch (relation) {
        case ABOVE -> own > value;
        case AT_MOST -> own <= value;
        case IS -> own == value;
        case IS_NOT -> own != value;
      };
    }

    public Condition opposite() {
      Relation other =
          switch (relation) {
            case ABOVE -> Relation.AT_MOST;
            case AT_MOST -> Relation.ABOVE;
            case IS -> Relation.IS_NOT;
            case IS_NOT -> Relation.IS;
          };
      return new Condition(candidate, other, value, !missing);
    }
  }

  public boolean holds(List<Candidate> candidates, int row) {
    Predicate<Condition> met = one -> one.holds(candidates.get(one.candidate()).values()[row]);
    return either ? conditions.stream().anyMatch(met) : conditions.stream().allMatch(met);
  }

  /** The rule for all other units. */
  public Rule opposite() {
    return new Rule(conditions.stream().map(Condition::opposite).toList(), !either);
  }
}
