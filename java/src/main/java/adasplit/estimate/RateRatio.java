package adasplit.estimate;

import adasplit.numeric.Dense;
import adasplit.outcome.Counts;
import adasplit.trial.OrderedTrial;
import adasplit.work.Work;
import java.util.Arrays;

/** The ratio of the arms' events over their exposure, which is a Poisson model's. */
final class RateRatio extends OfModel {
  private final ArmWeights leverage;

  private RateRatio(ArmWeights weights, double[] exposure, Request request, Work work) {
    super(weights, request, k -> new Poisson(weights, k, exposure), work);
    double[] exposed = new double[exposure.length];
    Arrays.setAll(exposed, unit -> weights.shares()[unit] * exposure[unit]);
    leverage = ArmWeights.scaled(trial, exposed);
  }

  static Estimator of(OrderedTrial trial, Request request, Work work) {
    double[] exposure = Counts.of(trial.outcome()).exposure();
    return new RateRatio(ArmWeights.of(trial), exposure, request, work);
  }

  /** A unit sways its arm's rate by its share of the exposure. */
  @Override
  Influence influence(int subgroup, double[] terms) {
    return Influence.of(leverage, subgroup, terms, cell -> Influence.Role.APART);
  }

  private static final class Poisson implements Model {
    private final int[] arms;
    private final double[] events;
    private final double[] exposure;
    private final double[] eventsByArm = new double[2];
    private final double[] exposureByArm = new double[2];

    Poisson(ArmWeights weights, int subgroup, double[] allExposure) {
      OrderedTrial trial = weights.trial();
      int first = trial.subgroups().start(subgroup);
      events = weights.frequencies(subgroup);
      exposure = events.clone();
      arms = new int[events.length];
      for (int i = 0; i < arms.length; i++) {
        arms[i] = trial.treated()[first + i] ? 1 : 0;
        events[i] *= trial.outcome().values()[first + i];
        exposure[i] *= allExposure[first + i];
        eventsByArm[arms[i]] += events[i];
        exposureByArm[arms[i]] += exposure[i];
      }
    }

    @Override
    public double logRatio() {
      double value =
          Math.log(eventsByArm[1] / exposureByArm[1] * exposureByArm[0] / eventsByArm[0]);
      return Double.isFinite(value) ? value : Double.NaN;
    }

    @Override
    public UnitScores scores(double logRatio) {
      double total = Dense.sum(eventsByArm);
      if (total == 0) {
        return UnitScores.none(arms.length);
      }
      double[] ratios = {1, Math.exp(logRatio)};
      double all = Dense.dot(ratios, exposureByArm);
      double share = ratios[1] * exposureByArm[1] / all;
      double[] scores = new double[arms.length];
      double[] information = new double[arms.length];
      for (int i = 0; i < arms.length; i++) {
        double expected = total * ratios[arms[i]] * exposure[i] / all;
        scores[i] = (arms[i] - share) * (events[i] - expected);
        information[i] = share * (1 - share) * expected;
      }
      return new UnitScores(scores, information, total * share * (1 - share), true);
    }
  }
}
