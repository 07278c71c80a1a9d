package adasplit.search;

import adasplit.numeric.Dense;
import adasplit.numeric.Ranges;
import adasplit.result.Rule;
import java.util.HashMap;
import java.util.Map;

/**
 * Leans the prior toward candidates that predict the outcome with the arms pooled. A modifier moves
 * the outcomes of the treated, and so the pooled ones, unless it happens to move the controls' as
 * far the other way. This needs no treatment, so it learns from every unit.
 */
final class Prognosis {
  /** The chance that any cut still predicts the outcome, below which the rounds end. */
  private static final double WORTH_A_ROUND = 0.6;

  private static final int MOST_ROUNDS = 30;

  private Prognosis() {}

  /** By rule. They add up to 1. The lean is the part that follows prognosis; the rest is even. */
  static double[] priors(Rules rules, double[] outcome, double lean) {
    Map<Integer, Double> marks = marks(rules, outcome);
    double mean = marks.values().stream().mapToDouble(mark -> mark).average().orElse(0);
    double[] priors = new double[rules.count()];
    for (int k = 0; k < priors.length; k++) {
      priors[k] = rules.prior(k);
      for (Rule.Condition condition : rules.rule(k).conditions()) {
        double mark = marks.getOrDefault(condition.candidate(), 0.0);
        priors[k] *= mean > 0 ? 1 - lean + lean * mark / mean : 1;
      }
    }
    return Dense.scaled(1 / Dense.sum(priors), priors);
  }

  /**
   * By candidate, roughly the chance that it predicts the outcome. Each round takes the likeliest
   * cuts out of the outcome, so that a candidate gets no mark for merely following another.
   */
  private static Map<Integer, Double> marks(Rules rules, double[] outcome) {
    double[] left = rules.byCluster(Ranges.whole(outcome.length).centre(outcome));
    double[] sizes = rules.byCluster(Dense.filled(outcome.length, 1));
    Map<Integer, Double> marks = new HashMap<>();
    for (int round = 0; round < MOST_ROUNDS; round++) {
      RuleScore[] contrasts = RuleScore.of(rules, rules.singles(), left, sizes);
      double[] chances = RuleScore.posterior(contrasts, rules::prior);
      for (int k = 0; k < chances.length; k++) {
        int candidate = rules.rule(k).conditions().get(0).candidate();
        marks.merge(candidate, chances[k], (old, more) -> Math.min(1, old + more));
      }
      if (Dense.sum(chances) < WORTH_A_ROUND) {
        break;
      }
      double[] fitted = RuleScore.fitted(rules, contrasts, chances);
      for (int c = 0; c < left.length; c++) {
        left[c] -= sizes[c] * fitted[c];
      }
    }
    return marks;
  }
}
