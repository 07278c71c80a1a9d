# The kinds of outcome, and the measures of an effect on each.

outcome_kinds <- c(
  numeric = "numeric", binary = "binary", survival = "a survival time", ordinal = "ordinal"
)

outcome_kind <- function(trial) {
  if (!is.null(trial$event)) {
    "survival"
  } else if (isTRUE(trial$ordinal)) {
    "ordinal"
  } else if (all(trial$y == 0 | trial$y == 1)) {
    "binary"
  } else {
    "numeric"
  }
}

report_measures <- list(
  numeric = "difference", binary = c("risk_ratio", "odds_ratio", "difference"),
  survival = c("hazard_ratio", "rmst"), ordinal = c("win_odds", "win_probability")
)

is_ratio <- function(measure) measure %in% c("risk_ratio", "odds_ratio", "hazard_ratio", "win_odds")

# The estimate's value under the null.
no_effect <- function(settings) {
  if (is_ratio(settings$measure)) {
    1
  } else if (settings$measure == "win_probability") {
    0.5
  } else {
    settings$null
  }
}

describe_estimand <- function(settings) {
  switch(settings$measure,
    difference = "difference in means",
    rmst = paste("difference in restricted mean survival time up to", format(settings$horizon)),
    win_probability =
      "probability that a treated unit ranks above a control (ties counting half)",
    win_odds = "odds that a treated unit ranks above a control (ties counting half)",
    sub("_", " ", settings$measure)
  )
}

is_survival <- function(settings) settings$measure %in% c("rmst", "hazard_ratio")
