package adasplit.estimate;

import adasplit.numeric.Dense;
import adasplit.numeric.Indices;
import adasplit.numeric.KeySort;
import adasplit.numeric.Logit;
import adasplit.trial.OrderedTrial;
import adasplit.work.Work;
import java.util.Arrays;

/** The proportional-odds model, in which treatment multiplies the odds of a higher grade. */
final class CommonOdds implements OfModel.Model {
  private static final int MAX_STEPS = 200;
  private static final double LONGEST_STEP = 2;
  private static final double CONVERGED = 1e-11;

  private final double[] frequencies;
  private final int[] members;

  // By member.
  private final int[] arms;
  private final int[] grades;

  /** By arm and grade, of the grades that occur. */
  private final double[][] table;

  private CommonOdds(ArmWeights weights, int subgroup) {
    OrderedTrial trial = weights.trial();
    int first = trial.subgroups().start(subgroup);
    double[] own = weights.frequencies(subgroup);
    int[] used = Indices.filter(Indices.upTo(own.length), i -> own[i] > 0);
    frequencies = own;
    members = used;
    arms = Arrays.stream(used).map(i -> trial.treated()[first + i] ? 1 : 0).toArray();
    grades =
        new KeySort(used.length)
            .thenBy(i -> KeySort.key(trial.outcome().values()[first + used[i]]))
            .ranks();
    table = new double[2][Indices.count(grades)];
    for (int i = 0; i < used.length; i++) {
      table[arms[i]][grades[i]] += own[used[i]];
    }
  }

  static Estimator of(OrderedTrial trial, Request request, Work work) {
    ArmWeights weights = ArmWeights.of(trial);
    return new OfModel(weights, request, k -> new CommonOdds(weights, k), work);
  }

  /** Whether some unit of this arm has a higher grade than some unit of the other. */
  private boolean beats(int arm) {
    double below = 0;
    for (int grade = 0; grade < table[0].length; grade++) {
      if (below > 0 && table[arm][grade] > 0) {
        return true;
      }
      below += table[1 - arm][grade];
    }
    return false;
  }

  @Override
  public double logRatio() {
    if (!beats(0) || !beats(1)) {
      return Double.NaN;
    }
    return Roots.ofScore(
        effect -> {
          UnitScores scores = scores(effect);
          return scores.total() / scores.totalInformation();
        });
  }

  /** The scores less their part along those of the cuts between grades, which are fitted too. */
  @Override
  public UnitScores scores(double logRatio) {
    if (table[0].length < 2) {
      return UnitScores.none(frequencies.length);
    }
    Slopes at = fitCuts(logRatio);
    double[] along = at.solve(at.cross);
    double information = Dense.sum(at.cross) - Dense.dot(at.cross, along);
    double[] scores = new double[frequencies.length];
    for (int i = 0; i < members.length; i++) {
      int grade = grades[i];
      double upper = grade < along.length ? at.upper[arms[i]][grade] * (along[grade] - arms[i]) : 0;
      double lower = grade > 0 ? at.lower[arms[i]][grade] * (along[grade - 1] - arms[i]) : 0;
      scores[members[i]] = frequencies[members[i]] * (upper + lower);
    }
    return new UnitScores(
        scores, Dense.scaled(information / Dense.sum(frequencies), frequencies), information, true);
  }

  /** Newton's method on a concave likelihood, in steps that keep the cuts in order. */
  private Slopes fitCuts(double logRatio) {
    double treated = Dense.sum(table[1]);
    double total = treated + Dense.sum(table[0]);
    double[] cuts = new double[table[0].length - 1];
    double below = 0;
    for (int cut = 0; cut < cuts.length; cut++) {
      below += table[0][cut] + table[1][cut];
      cuts[cut] = Logit.of(below / total) + logRatio * treated / total;
    }
    Slopes at = new Slopes(cuts, logRatio);
    for (int count = 0; count < MAX_STEPS; count++) {
      double[] step = at.solve(at.gradient);
      if (!(Dense.largest(step) > CONVERGED)) {
        break;
      }
      double part = Math.min(1, LONGEST_STEP / Dense.largest(step));
      for (int cut = 1; cut < cuts.length; cut++) {
        double closing = step[cut - 1] - step[cut];
        part = closing > 0 ? Math.min(part, 0.9 * (cuts[cut] - cuts[cut - 1]) / closing) : part;
      }
      Dense.addScaled(cuts, part, step);
      at = new Slopes(cuts, logRatio);
    }
    return at;
  }

  /** The log-likelihood's derivatives in the cuts. Their information is tridiagonal. */
  private final class Slopes {
    // By arm and grade, one unit's slope in the cut above its grade, and in that below.
    final double[][] upper = new double[2][table[0].length];
    final double[][] lower = new double[2][table[0].length];
    final double[] gradient = new double[table[0].length - 1];

    /** The negated information between each cut and the effect. */
    final double[] cross = new double[gradient.length];

    private final double[] diagonal = new double[gradient.length];

    /** The negated information between each cut and the one before. */
    private final double[] ties = new double[gradient.length];

    Slopes(double[] cuts, double logRatio) {
      for (int cut = 0; cut < cuts.length; cut++) {
        double pull = cut == 0 ? 0 : 1 / Math.expm1(cuts[cut] - cuts[cut - 1]);
        for (int arm = 0; arm < 2; arm++) {
          double atMost = Logit.inverse(cuts[cut] - arm * logRatio);
          double above = Logit.inverse(arm * logRatio - cuts[cut]);
          double curvature = (table[arm][cut] + table[arm][cut + 1]) * atMost * above;
          upper[arm][cut] = above + pull;
          lower[arm][cut] -= pull;
          lower[arm][cut + 1] = -atMost;
          diagonal[cut] += curvature;
          cross[cut] += arm * curvature;
          ties[cut] += table[arm][cut] * pull * (1 + pull);
        }
      }
      for (int cut = 0; cut < cuts.length; cut++) {
        diagonal[cut] += ties[cut] + (cut + 1 < cuts.length ? ties[cut + 1] : 0);
        for (int arm = 0; arm < 2; arm++) {
          gradient[cut] +=
              table[arm][cut] * upper[arm][cut] + table[arm][cut + 1] * lower[arm][cut + 1];
        }
      }
    }

    /** Thomas's algorithm, since a scale may have as many grades as units. */
    double[] solve(double[] right) {
      double[] pivots = diagonal.clone();
      double[] solution = right.clone();
      for (int cut = 1; cut < pivots.length; cut++) {
        pivots[cut] -= ties[cut] * ties[cut] / pivots[cut - 1];
        solution[cut] += ties[cut] * solution[cut - 1] / pivots[cut - 1];
      }
      for (int cut = pivots.length - 1; cut >= 0; cut--) {
        double next = cut + 1 < pivots.length ? ties[cut + 1] * solution[cut + 1] : 0;
        solution[cut] = (solution[cut] + next) / pivots[cut];
      }
      return solution;
    }
  }
}
