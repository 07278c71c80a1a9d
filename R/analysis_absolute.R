# The difference in risks that a report keeps beside a ratio. It is found when the report is made,
# since showing a report must not start Java.

absolute_columns <- c("risk.difference", "risk.difference.low", "risk.difference.high")

has_risks <- function(kind) "difference" %in% measures_for(kind, function(measure) measure$points)

# A hazard ratio has no horizon, so one that is given beside it is for the risks alone.
with_risk_horizon <- function(settings, trial, model) {
  if (is.null(settings$horizon)) {
    return(settings)
  }
  has_curves <- isTRUE(settings$report) && has_risks(trial$kind) && NCOL(model$part$y) < 3
  if (!is.null(model) && !has_curves) {
    abort(
      "With a model, `horizon` is for a report's risks beside a Cox model of `Surv(time, event)`.",
      "For other risks by a time, give a formula with `measure = \"difference\"` and any `cause`."
    )
  }
  if (has_curves) {
    settings$risk_horizon <- settings$horizon
    # With competing risks, a horizon alone asks for the difference.
    measure <- c(settings$measure, if (is.null(settings$cause)) "hazard_ratio")[1]
    if (identical(measure, "hazard_ratio")) {
      check_events_by(settings$horizon, trial)
      if (is.null(model)) warn_of_hazard_strata(trial)
      settings["horizon"] <- list(NULL)
    }
  }
  settings
}

# The hazard ratio compares within its strata(), and the risks only within the design's.
warn_of_hazard_strata <- function(trial) {
  if (is.null(c(trial$stratum, trial$prob, trial$replay)) && !is.null(trial$hazard_stratum)) {
    first <- if (is.null(trial$cluster)) TRUE else !duplicated(trial$cluster)
    warn_of_unequal_shares(trial$hazard_stratum[first], trial$z[first], trial$hazard_strata[1])
  }
}

check_events_by <- function(horizon, trial) {
  first <- min(Inf, trial$y[trial$measured$event == 1])
  if (horizon < first) {
    abort(
      sprintf("Nobody had the event by the `horizon` of %s.", format_number(horizon)),
      sprintf("Give it in the unit of follow-up, which runs to %s.", format_number(max(trial$y)))
    )
  }
}

# The settings of a run whose tests nobody reads.
for_estimates_alone <- function(settings) {
  settings[c("draws", "multiplicity", "studentize", "shrink", "scores", "interval")] <- list(
    1L, "none", FALSE, FALSE, "raw", "large_sample"
  )
  if (method_of(settings)$weights) settings$method <- "adjusted"
  settings
}

# Columns for the run's rows, or NULL where the outcome has no risk.
absolute_effects <- function(run, comparisons, settings) {
  timed <- outcome_of(settings)$timed
  if (!isTRUE(settings$report) || !has_risks(settings$kind) ||
        timed && is.null(settings$risk_horizon)) {
    return(NULL)
  }
  if (settings$measure != "difference") {
    request <- for_estimates_alone(settings)
    request[c("measure", "horizon", "robust", "draws", "model")] <- list(
      "difference", settings$risk_horizon, FALSE, c(comparisons[[1]]$replay$draws, 1L)[1], NULL
    )
    comparisons <- lapply(comparisons, function(trial) {
      trial$hazard_stratum <- NULL
      if (is.null(settings$model)) trial else replace(trial, "x", list(list()))
    })
    request <- Filter(Negate(is.null), request)
    run <- run_on_comparisons("analyse", comparisons, request, learner_linear())
  }
  rows <- replace(run$rows, "std.error", list(cautious_errors(run, settings$conf_level)))
  risks <- if (!is.null(settings$risk_horizon)) by_arm("risk")
  stats::setNames(
    rows[c(effect_columns, "std.error", "df", risks)],
    c(absolute_columns, "risk.difference.se", "risk.difference.df", risks)
  )
}
