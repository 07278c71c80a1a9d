# The words for each measure of an effect. Its scale comes from the engine, with each result.

# - `range` is that of all its values, and `joint` relates the arms.
# - `horizon` says that it stops at one, `until` in words, and `beyond` that the test does not.
# - `lacks` is what an arm lacks where there is no estimate.
# - `source` is where it comes from, `modelled` that strata do not divide it, and `adjustment` how
#   covariates enter.
# - `sparse` says that few events get Newcombe's interval.
# - `columns` are the arms' figures that a table can show, the default first, and `figures` those
#   that a report has besides counts and means. `points` says to show percentage points, and
#   `in_time` that it has the time's unit.
measure_table <- local({
  measure <- function(title, estimand = tolower(title), range = c(-Inf, Inf), joint = "over",
                      horizon = FALSE, until = "up to", beyond = FALSE, lacks = "no patients",
                      source = NULL, modelled = FALSE,
                      adjustment = "by a linear fit that left out the patient or cluster predicted",
                      sparse = FALSE, decimals = NULL, columns = c("events", "n"), figures = NULL,
                      points = FALSE, in_time = FALSE) {
    as.list(environment())
  }
  wins <- "that a treated patient has a higher grade than a control (ties counting half)"
  of_times <- c("events", "median", "rate", "n")
  list(
    difference = measure("Mean difference", "difference in means", joint = "minus", sparse = TRUE),
    risk_ratio = measure("Risk ratio", lacks = "no patients or no events"),
    odds_ratio = measure("Odds ratio", lacks = "no patients, no events or only events"),
    hazard_ratio = measure(
      "Hazard ratio",
      lacks = "no patients, or no events while the other is at risk",
      source = "a Cox model with Efron's method for ties", modelled = TRUE,
      adjustment = "through the model's score (Ye, Shao and Yi 2024)",
      columns = of_times, figures = "median"
    ),
    rmst = measure(
      "RMST difference", "difference in restricted mean survival time",
      joint = "minus", horizon = TRUE, beyond = TRUE, sparse = TRUE, in_time = TRUE,
      lacks = "no patients, or too short a follow-up", columns = of_times, figures = "median"
    ),
    win_odds = measure(
      "Win odds", paste("odds", wins),
      joint = NULL, lacks = "no patients, or if the arms' outcomes do not overlap", columns = "n"
    ),
    win_probability = measure(
      "Win probability", paste("probability", wins),
      range = 0:1, joint = NULL, decimals = 2, columns = "n"
    ),
    rate_ratio = measure("Rate ratio", lacks = "no patients or no events")
  )
})

outcome_of <- function(settings) as_paired(outcome_table[[settings$kind]], settings)

# With its scale: `none` is the value of no effect, and `falls` says that it is lower where the
# outcome is "greater".
measure_of <- function(settings) {
  scale <- if (is.null(settings$scale)) scale_before_format_4(settings) else settings$scale
  c(as_paired(measure_table[[settings$measure]], settings), list(
    ratio = scale$link == "log", none = scale$none, falls = scale$direction < 0,
    scale = switch(scale$link, log = "log", logit = "log-odds")
  ))
}

as_paired <- function(entry, settings) {
  own <- outcome_table[[settings$kind]]$measures[[settings$measure]]
  own[names(settings$model$changes)] <- settings$model$changes
  changed <- names(own)[names(own) %in% names(entry)]
  replace(entry, changed, own[changed])
}

# The names of the measures of some kind of outcome that pass a test.
measures_for <- function(kind, keep = function(measure) TRUE) {
  suits <- function(name) keep(as_paired(measure_table[[name]], list(kind = kind, measure = name)))
  Filter(suits, names(outcome_table[[kind]]$measures))
}

# The estimate's value under the null.
no_effect <- function(settings) measure_of(settings)$none + settings$null

# 1 where a test's direction raises the estimate, and otherwise -1.
estimate_direction <- function(direction, settings) {
  ifelse((direction == "greater") == measure_of(settings)$falls, -1L, 1L)
}

# Whether a row's estimate lies on the other side of the null from its test's direction.
points_against <- function(estimate, direction, settings) {
  (estimate_direction(direction, settings) * (estimate - no_effect(settings)) < 0) %in% TRUE
}

describe_horizon <- function(settings) {
  paste(c(format_number(settings$horizon), settings[["time_unit"]]), collapse = " ")
}

describe_estimand <- function(settings) {
  measure <- measure_of(settings)
  until <- if (measure$horizon) c(measure$until, describe_horizon(settings))
  paste(c(measure$estimand, until), collapse = " ")
}
