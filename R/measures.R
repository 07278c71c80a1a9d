# All that R knows of each kind of outcome, and of each measure of an effect. Others look it up.

# - `words` complete "the outcome is", and `fixed` is what the null says was not changed.
# - `verbs` and `object` say what each direction of a test means, and `scores` what it sums.
# - `measures` are those that suit it, each with what it changes here or in its own entry below.
#   The engine decides which is the default.
outcome_table <- local({
  kind <- function(words, measures, timed = FALSE, scores = NULL,
                   verbs = c(greater = "raises", less = "lowers"), object = "%s",
                   fixed = "outcome") {
    as.list(environment())
  }
  timed <- function(words, measures, object = "the time to the event, %s",
                    scores = "Times were turned into log-rank scores within %s.", ...) {
    kind(
      words, measures,
      timed = TRUE, scores = scores, verbs = c(greater = "lengthens", less = "shortens"),
      object = object, ...
    )
  }
  risks <- list(title = "Risk difference", estimand = "difference in risks", points = TRUE)
  by_horizon <- function(curves) {
    list(
      falls = TRUE, horizon = TRUE, until = "by", columns = c("risk", "events", "n"),
      figures = "risk", source = paste(curves, "curves, with errors from their pseudo-values"),
      lacks = "no patients, too short a follow-up, or for a ratio no events",
      scores = "Times were turned into pseudo-values of that risk within %s, with the arms pooled.",
      verbs = c(greater = "lowers", less = "raises"), object = "the risk of the event, %s"
    )
  }
  list(
    numeric = kind("numeric", list(
      difference = list(columns = c("mean", "n")), rate_ratio = list(columns = c("mean", "n"))
    )),
    binary = kind("binary", list(
      risk_ratio = NULL, odds_ratio = NULL, difference = risks, rate_ratio = NULL
    )),
    ordinal = kind(
      "ordinal", scores = "Grades were turned into mid-ranks within %s.",
      list(win_odds = NULL, win_probability = NULL, odds_ratio = list(
        title = "Common odds ratio", estimand = "common odds ratio of a higher grade",
        source = "a proportional-odds model", columns = "n",
        lacks = "no patients, or if the arms' outcomes do not overlap"
      ))
    ),
    survival = timed("a survival time", list(
      hazard_ratio = NULL, rmst = NULL, difference = c(risks, by_horizon("Kaplan-Meier")),
      risk_ratio = by_horizon("Kaplan-Meier")
    )),
    count = kind(
      "a count over an exposure",
      list(rate_ratio = list(
        columns = c("rate", "mean", "n"), figures = "exposure",
        source = "each arm's total events over its total exposure"
      )),
      scores = "The test summed each count less that expected from its exposure, within %s.",
      object = "the rate of %s", fixed = "count or exposure"
    ),
    recurrent = timed(
      "recurrent events",
      list(hazard_ratio = list(
        columns = c("rate", "n"), figures = "exposure",
        source = "the model of Lin, Wei, Yang and Ying (2000), with Efron's method for ties"
      )),
      object = "the times between events, %s", fixed = "events or follow-up",
      scores = "Each patient's events were turned into a martingale residual within %s."
    ),
    competing = timed(
      "a time with competing risks", fixed = "time, cause or censoring",
      list(
        hazard_ratio = list(
          title = "Cause-specific HR", estimand = "cause-specific hazard ratio",
          columns = c("events", "rate", "n"), figures = NULL,
          verbs = c(greater = "lowers", less = "raises"), object = "the hazard of the event, %s"
        ),
        difference = c(risks, by_horizon("Aalen-Johansen")),
        risk_ratio = by_horizon("Aalen-Johansen")
      )
    )
  )
})

# - `none` is the value of no effect, `range` that of all values, and `joint` relates the arms.
# - `falls` says that it is lower where the outcome is "greater".
# - `horizon` says that it stops at one, `until` in words, and `beyond` that the test does not.
# - `lacks` is what an arm lacks where there is no estimate.
# - `source` is where it comes from, `modelled` that strata do not divide it, and `adjustment` how
#   covariates enter.
# - `scale` is that of its interval, and `sparse` says that few events get Newcombe's.
# - `columns` are the arms' figures that a table can show, the default first, and `figures` those
#   that a report has besides counts and means. `points` says to show percentage points, and
#   `in_time` that it has the time's unit.
measure_table <- local({
  measure <- function(title, estimand = tolower(title), ratio = TRUE, none = as.double(ratio),
                      range = c(-Inf, Inf), joint = if (ratio) "over" else "minus", falls = FALSE,
                      horizon = FALSE, until = "up to", beyond = FALSE, lacks = "no patients",
                      source = NULL, modelled = FALSE,
                      adjustment = "by a linear fit that left out the patient or cluster predicted",
                      scale = if (ratio) "log", sparse = !ratio, decimals = NULL,
                      columns = c("events", "n"), figures = NULL, points = FALSE,
                      in_time = FALSE) {
    as.list(environment())
  }
  wins <- "that a treated patient has a higher grade than a control (ties counting half)"
  of_times <- c("events", "median", "rate", "n")
  list(
    difference = measure("Mean difference", "difference in means", ratio = FALSE),
    risk_ratio = measure("Risk ratio", lacks = "no patients or no events"),
    odds_ratio = measure("Odds ratio", lacks = "no patients, no events or only events"),
    hazard_ratio = measure(
      "Hazard ratio",
      falls = TRUE, lacks = "no patients, or no events while the other is at risk",
      source = "a Cox model with Efron's method for ties", modelled = TRUE,
      adjustment = "through the model's score (Ye, Shao and Yi 2024)",
      columns = of_times, figures = "median"
    ),
    rmst = measure(
      "RMST difference", "difference in restricted mean survival time",
      ratio = FALSE, horizon = TRUE, beyond = TRUE, lacks = "no patients, or too short a follow-up",
      columns = of_times, figures = "median", in_time = TRUE
    ),
    win_odds = measure(
      "Win odds", paste("odds", wins),
      joint = NULL, lacks = "no patients, or if the arms' outcomes do not overlap", columns = "n"
    ),
    win_probability = measure(
      "Win probability", paste("probability", wins),
      ratio = FALSE, none = 0.5, range = 0:1, joint = NULL, scale = "log-odds", sparse = FALSE,
      decimals = 2, columns = "n"
    ),
    rate_ratio = measure("Rate ratio", lacks = "no patients or no events")
  )
})

outcome_of <- function(settings) as_paired(outcome_table[[settings$kind]], settings)

measure_of <- function(settings) as_paired(measure_table[[settings$measure]], settings)

as_paired <- function(entry, settings) {
  own <- outcome_table[[settings$kind]]$measures[[settings$measure]]
  changed <- names(own)[names(own) %in% names(entry)]
  replace(entry, changed, own[changed])
}

# The names of the measures of some kind of outcome that pass a test.
measures_for <- function(kind, keep = function(measure) TRUE) {
  suits <- function(name) keep(measure_of(list(kind = kind, measure = name)))
  Filter(suits, names(outcome_table[[kind]]$measures))
}

# The estimate's value under the null.
no_effect <- function(settings) measure_of(settings)$none + settings$null

# 1 where a test's direction raises the estimate, and otherwise -1.
estimate_direction <- function(direction, settings) {
  ifelse((direction == "greater") == measure_of(settings)$falls, -1L, 1L)
}

describe_horizon <- function(settings) {
  paste(c(format_number(settings$horizon), settings[["time_unit"]]), collapse = " ")
}

describe_estimand <- function(settings) {
  measure <- measure_of(settings)
  until <- if (measure$horizon) c(measure$until, describe_horizon(settings))
  paste(c(measure$estimand, until), collapse = " ")
}
