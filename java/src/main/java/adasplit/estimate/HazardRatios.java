package adasplit.estimate;

import adasplit.design.Grouping;
import adasplit.numeric.Dense;
import adasplit.numeric.Indices;
import adasplit.numeric.KeySort;
import adasplit.numeric.Ranges;
import adasplit.numeric.Work;
import adasplit.trial.Layout;
import adasplit.trial.OrderedTrial;
import java.util.Arrays;
import java.util.List;

/**
 * Cox's hazard ratio. Covariates take from its score what they predict of each unit's part in it
 * (Ye, Shao and Yi 2024), so that the ratio stays marginal.
 */
final class HazardRatios {
  /** A stratum of up to so many clusters is a matched set, of which a trial has many. */
  private static final int MATCHED_SET = 8;

  private final OrderedTrial trial;
  private final Estimates.Request request;
  private final double[] weights;
  private final ArmWeights shares;
  private final double[] residuals;
  private final double[] treatedShares;
  private final double[] terms;
  private final int[] clustersByStratum;

  private record Fit(int[] members, CoxScore score, double logRatio) {}

  private HazardRatios(OrderedTrial trial, Estimates.Request request) {
    this.trial = trial;
    this.request = request;
    weights = designWeights(trial);
    shares = ArmWeights.scaled(trial, weights);
    residuals = new double[weights.length];
    treatedShares = new double[weights.length];
    terms = new double[weights.length];
    clustersByStratum = trial.study().clustersByStratum();
  }

  static List<Estimate> of(OrderedTrial trial, Estimates.Request request, Work work) {
    HazardRatios ratios = new HazardRatios(trial, request);
    List<Fit> fits = work.map(trial.subgroups().count(), ratios::fit);
    double[] predicted =
        CovariateAdjustment.predictions(trial, ratios.derivedOutcomes(), request.adjusted(), work);
    return work.map(fits.size(), k -> ratios.estimate(k, fits.get(k), predicted));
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

  private Fit fit(int subgroup) {
    int[] members =
        Indices.filter(
            Indices.between(trial.subgroups().start(subgroup), trial.subgroups().end(subgroup)),
            unit -> weights[unit] > 0);
    CoxScore score = new CoxScore(trial, members, weights);
    double logRatio = score.solve(0);
    if (!Double.isNaN(logRatio)) {
      score.residuals(logRatio, residuals);
      score.treatedShares(treatedShares);
    }
    return new Fit(members, score, logRatio);
  }

  private double surprise(int unit) {
    return (trial.treated()[unit] ? 1 : 0) - treatedShares[unit];
  }

  /** Values whose sum times z - e is the score. */
  private double[] derivedOutcomes() {
    double[] derived = new double[residuals.length];
    Arrays.setAll(derived, unit -> surprise(unit) == 0 ? 0 : residuals[unit] / surprise(unit));
    return derived;
  }

  private Estimate estimate(int subgroup, Fit fit, double[] predicted) {
    if (Double.isNaN(fit.logRatio())) {
      return Estimate.NONE;
    }
    double imbalance = 0;
    boolean weighted = false;
    for (int unit : fit.members()) {
      imbalance += weights[unit] * surprise(unit) * predicted[unit];
      weighted |= weights[unit] != 1;
    }
    double solved = imbalance == 0 ? Double.NaN : fit.score().solve(imbalance);
    boolean adjusted = !Double.isNaN(solved);
    double logRatio = adjusted ? solved : fit.logRatio();
    double information = fit.score().at(logRatio).information();
    for (int unit : fit.members()) {
      double explained = adjusted ? surprise(unit) * predicted[unit] : 0;
      terms[unit] = weights[unit] * (residuals[unit] - explained) / information;
    }
    Influence influence = Influence.of(shares, subgroup, terms, this::role);
    boolean modelled = influence.cells().size() == 1 || trial.outcome().strata() != null;
    Variance variance =
        modelled && !adjusted && !weighted && !influence.clustered()
            ? new Variance(1 / information, Double.POSITIVE_INFINITY)
            : Variance.of(influence);
    return Estimates.ofLogRatio(logRatio, variance, influence, request);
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
