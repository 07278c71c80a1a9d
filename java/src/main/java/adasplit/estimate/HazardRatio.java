package adasplit.estimate;

import adasplit.design.Grouping;
import adasplit.numeric.Dense;
import adasplit.numeric.KeySort;
import adasplit.numeric.Ranges;
import adasplit.trial.Layout;
import adasplit.trial.OrderedTrial;
import adasplit.work.Work;
import java.util.List;

/**
 * Cox's hazard ratio. Covariates take from its score what they predict of each unit's part in it
 * (Ye, Shao and Yi 2024), so that the ratio stays marginal.
 */
final class HazardRatio extends Estimator {
  /** A stratum of up to so many clusters is a matched set, of which a trial has many. */
  private static final int MATCHED_SET = 8;

  private final double[] rowWeights;
  private final double[] treatedShares;
  private final int[] clustersByStratum;
  private final List<CoxFit> fits;
  private final double[] predicted;

  /** The residuals are by unit of the subgroup, at its own estimate. */
  private record CoxFit(CoxScore score, double logRatio, double[] residuals) {}

  private HazardRatio(OrderedTrial trial, Request request, double[] rowWeights, Work work) {
    super(ArmWeights.scaled(trial, rowWeights), request);
    this.rowWeights = rowWeights;
    treatedShares = new double[rowWeights.length];
    clustersByStratum = trial.study().clustersByStratum();
    double[] derived = new double[rowWeights.length];
    fits = work.map(trial.subgroups().count(), k -> fit(k, derived));
    predicted = CovariateAdjustment.predictions(trial, derived, request.adjusted(), work);
  }

  static Estimator of(OrderedTrial trial, Request request, Work work) {
    return new HazardRatio(trial, request, designWeights(trial), work);
  }

  /**
   * All 1 unless the chance of treatment varies inside a stratum of the model, which would
   * otherwise confound the ratio. Units with no chance of the other arm get none.
   */
  private static double[] designWeights(OrderedTrial trial) {
    double[] e = trial.units().e();
    KeySort sort =
        new KeySort(trial.subgroups())
            .thenBy(trial.outcome()::stratum)
            .thenBy(unit -> trial.units().precision(unit) > 0 ? 1 : 0);
    Ranges groups = sort.ties();
    double[] chances = Dense.gather(e, sort.order());
    double[] weights = new double[e.length];
    for (int g = 0; g < groups.count(); g++) {
      double mean = Dense.mean(chances, groups.start(g), groups.end(g));
      for (int i = groups.start(g); i < groups.end(g); i++) {
        int unit = sort.order()[i];
        if (trial.units().precision(unit) > 0) {
          weights[unit] = trial.treated()[unit] ? mean / e[unit] : (1 - mean) / (1 - e[unit]);
        }
      }
    }
    return weights;
  }

  /** Also writes the derived outcomes: values whose sum times z - e is the score. */
  private CoxFit fit(int subgroup, double[] derived) {
    CoxScore score = new CoxScore(trial, subgroup, rowWeights);
    score.treatedShares(treatedShares);
    double logRatio = score.solve(0);
    double[] residuals =
        Double.isNaN(logRatio) ? new double[0] : score.residuals(logRatio, false).scores();
    int first = trial.subgroups().start(subgroup);
    for (int i = 0; i < residuals.length; i++) {
      derived[first + i] = surprise(first + i) == 0 ? 0 : residuals[i] / surprise(first + i);
    }
    return new CoxFit(score, logRatio, residuals);
  }

  private double surprise(int unit) {
    return (trial.treated()[unit] ? 1 : 0) - treatedShares[unit];
  }

  /** Weights the residuals, less what the covariates explain of them. */
  private double[] weighted(int subgroup, double[] residuals, boolean adjusted) {
    int first = trial.subgroups().start(subgroup);
    double[] terms = new double[residuals.length];
    for (int i = 0; i < terms.length; i++) {
      double explained = adjusted ? surprise(first + i) * predicted[first + i] : 0;
      terms[i] = rowWeights[first + i] * (residuals[i] - explained);
    }
    return terms;
  }

  @Override
  UnitScores scores(int subgroup, double effect) {
    UnitScores plain = fits.get(subgroup).score().residuals(effect, true);
    return new UnitScores(
        weighted(subgroup, plain.scores(), true), plain.information(), plain.variance(), true);
  }

  @Override
  Estimate estimate(int subgroup) {
    CoxFit fit = fits.get(subgroup);
    if (Double.isNaN(fit.logRatio())) {
      return Estimate.NONE;
    }
    double imbalance = 0;
    boolean weighted = false;
    for (int unit = trial.subgroups().start(subgroup);
        unit < trial.subgroups().end(subgroup);
        unit++) {
      imbalance += rowWeights[unit] * surprise(unit) * predicted[unit];
      weighted |= rowWeights[unit] > 0 && rowWeights[unit] != 1;
    }
    double solved = imbalance == 0 ? Double.NaN : fit.score().solve(imbalance);
    boolean adjusted = !Double.isNaN(solved);
    double logRatio = adjusted ? solved : fit.logRatio();
    double information = fit.score().at(logRatio).information();
    double[] residuals = residualsForVariance(fit);
    Influence influence =
        influence(subgroup, Dense.scaled(1 / information, weighted(subgroup, residuals, adjusted)));
    boolean simple = influence.cells().size() == 1 || trial.outcome().strata() != null;
    // One patient's events are not independent, as the model takes them to be.
    boolean robust = request.robust() || request.estimand().isOfRates();
    return simple && !(robust || adjusted || weighted || influence.clustered())
        ? ofLogRatio(
            logRatio,
            new SamplingVariance(1 / information, Double.POSITIVE_INFINITY),
            influence,
            Estimate.Footing.MODEL)
        : ofLogRatio(logRatio, SamplingVariance.of(influence), influence, Estimate.Footing.ROBUST);
  }

  /** Strata leave small risk sets, whose plain residuals make a few clusters look too alike. */
  private double[] residualsForVariance(CoxFit fit) {
    boolean steadied = trial.outcome().strata() != null && trial.study().hasSharedClusters();
    return steadied ? fit.score().residuals(fit.logRatio(), true).scores() : fit.residuals();
  }

  @Override
  Influence influence(int subgroup, double[] terms) {
    return Influence.of(weights, subgroup, terms, this::role);
  }

  /**
   * The design balances the arms only in a whole stratum, since this estimate is not made cell by
   * cell. What one subgroup gains from a divided stratum's prognosis, another loses.
   */
  private Influence.Role role(int cell) {
    Layout layout = trial.units().layout();
    int first = layout.cells().start(cell);
    int clusters = layout.clusters().at(layout.cells().end(cell)) - layout.clusters().at(first);
    Grouping grouping = trial.study().design().grouping();
    int ofStratum = clustersByStratum[grouping.stratum(trial.rows()[first])];
    if (clusters == ofStratum) {
      return Influence.Role.APART;
    }
    return grouping.isStratified() && ofStratum <= MATCHED_SET
        ? Influence.Role.SHARED
        : Influence.Role.POOLED;
  }
}
