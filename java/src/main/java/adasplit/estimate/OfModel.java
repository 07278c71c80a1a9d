package adasplit.estimate;

import adasplit.numeric.Dense;
import adasplit.work.Work;
import java.util.List;
import java.util.function.IntFunction;

/**
 * A ratio from a model of the treatment alone, with a sandwich error, so the model need not hold.
 * Covariates take from it what they predict of each unit's influence, which keeps it marginal.
 */
class OfModel extends Estimator {
  /** One subgroup's model, weighted by the design. */
  interface Model {
    /** NaN where it is infinite. */
    double logRatio();

    UnitScores scores(double logRatio);
  }

  /** The terms are each unit's part in the error of the estimate. */
  private record ModelFit(Model model, double logRatio, double[] terms) {}

  private final List<ModelFit> fits;
  private final double[] predicted;

  OfModel(ArmWeights weights, Request request, IntFunction<Model> models, Work work) {
    super(weights, request);
    double[] derived = new double[weights.shares().length];
    fits = work.map(trial.subgroups().count(), k -> fit(models.apply(k), k, derived));
    predicted = CovariateAdjustment.predictions(trial, derived, request.adjusted(), work);
  }

  /** Also writes the derived outcomes: values whose difference in means is the error. */
  private ModelFit fit(Model model, int subgroup, double[] derived) {
    double logRatio = model.logRatio();
    if (Double.isNaN(logRatio)) {
      return new ModelFit(model, logRatio, new double[0]);
    }
    UnitScores scores = model.scores(logRatio);
    double[] terms = Dense.scaled(1 / scores.totalInformation(), scores.scores());
    int first = trial.subgroups().start(subgroup);
    for (int i = 0; i < terms.length; i++) {
      derived[first + i] = signedShare(first + i) == 0 ? 0 : terms[i] / signedShare(first + i);
    }
    return new ModelFit(model, logRatio, terms);
  }

  private double signedShare(int unit) {
    return trial.treated()[unit] ? weights.shares()[unit] : -weights.shares()[unit];
  }

  /** Each unit's part in the error that the covariates explain. */
  private double[] explained(int subgroup) {
    int first = trial.subgroups().start(subgroup);
    double[] parts = new double[size(subgroup)];
    double centre = 0;
    for (int i = 0; i < parts.length; i++) {
      centre += weights.shares()[first + i] * predicted[first + i] / 2;
    }
    for (int i = 0; i < parts.length; i++) {
      parts[i] = signedShare(first + i) * (predicted[first + i] - centre);
    }
    return parts;
  }

  @Override
  Estimate estimate(int subgroup) {
    ModelFit fit = fits.get(subgroup);
    if (Double.isNaN(fit.logRatio())) {
      return Estimate.NONE;
    }
    double[] explained = explained(subgroup);
    double[] terms = fit.terms().clone();
    Dense.addScaled(terms, -1, explained);
    Influence influence = influence(subgroup, terms);
    SamplingVariance variance = SamplingVariance.of(influence);
    return ofLogRatio(
        fit.logRatio() - Dense.sum(explained),
        variance.value() < 1e-24 ? new SamplingVariance(0, Double.NaN) : variance,
        influence,
        Estimate.Footing.ROBUST);
  }

  @Override
  UnitScores scores(int subgroup, double effect) {
    UnitScores scores = fits.get(subgroup).model().scores(effect);
    Dense.addScaled(scores.scores(), -scores.totalInformation(), explained(subgroup));
    return scores;
  }
}
