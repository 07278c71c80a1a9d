package adasplit.estimate;

import adasplit.trial.OrderedTrial;
import adasplit.work.Work;
import java.util.List;

/** The class that estimates each estimand. */
public final class Estimators {
  private Estimators() {}

  /** One for each subgroup. */
  public static List<Level> fit(OrderedTrial trial, Request request, Work work) {
    work.report("estimating", 0);
    Estimator estimator =
        switch (request.estimand()) {
          case MEAN_DIFFERENCE, RISK_DIFFERENCE -> Difference.ofValues(trial, request, work);
          case RISK_RATIO, ODDS_RATIO -> RiskRatio.ofValues(trial, request, work);
          case RATE_RATIO -> RateRatio.of(trial, request, work);
          case WIN_PROBABILITY, WIN_ODDS -> Wins.of(trial, request, work);
          case COMMON_ODDS -> CommonOdds.of(trial, request, work);
          case RMST -> Difference.ofRestrictedMeans(trial, request, work);
          case HAZARD_RATIO, RECURRENCE_RATIO -> HazardRatio.of(trial, request, work);
          case DIFFERENCE_BY_HORIZON -> Difference.ofRisksByHorizon(trial, request, work);
          case RATIO_BY_HORIZON -> RiskRatio.ofRisksByHorizon(trial, request, work);
        };
    return work.map(trial.subgroups().count(), estimator::level);
  }
}
