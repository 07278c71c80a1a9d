# All that R knows of each kind of outcome, and of each measure of an effect. Others look it up.

# `words` complete "the outcome is", `verbs` say what each direction of a test means, and `scores`
# how the outcome is tested. `measures` are those that suit it, with what differs from their own
# entries below. The engine decides which is the default.
outcome_table <- local({
  kind <- function(words, measures, arm_units = "events/n", timed = FALSE, scores = NULL,
                   verbs = c(greater = "raises", less = "lowers"), object = "%s") {
    as.list(environment())
  }
  list(
    numeric = kind("numeric", list(difference = NULL), "mean (n)"),
    binary = kind("binary", list(
      risk_ratio = NULL, odds_ratio = NULL,
      difference = list(title = "Risk difference", estimand = "difference in risks")
    )),
    ordinal = kind(
      "ordinal", list(win_odds = NULL, win_probability = NULL), "n",
      scores = "Grades were turned into mid-ranks within %s."
    ),
    survival = kind(
      "a survival time", list(hazard_ratio = NULL, rmst = NULL),
      timed = TRUE, scores = "Times were turned into log-rank scores within %s.",
      verbs = c(greater = "lengthens", less = "shortens"), object = "the time to the event, %s"
    )
  )
})

# - `none` is the value of no effect, `range` that of all values, and `joint` relates the arms.
# - `falls` says that it is lower where the outcome is "greater".
# - `horizon` says that it stops at one, and `beyond` that the test does not.
# - `lacks` is what an arm lacks where there is no estimate.
# - `model` names one that is fitted in each row, and `adjustment` how covariates enter.
# - `scale` is that of its interval, and `sparse` says that few events get Newcombe's.
measure_table <- local({
  measure <- function(title, estimand = tolower(title), ratio = TRUE, none = as.double(ratio),
                      range = c(-Inf, Inf), joint = if (ratio) "over" else "minus", falls = FALSE,
                      horizon = FALSE, beyond = FALSE, lacks = "no patients", model = NULL,
                      adjustment = "by a linear fit that left out the patient or cluster predicted",
                      scale = if (ratio) "log", sparse = !ratio, decimals = NULL) {
    as.list(environment())
  }
  wins <- "that a treated patient has a higher grade than a control (ties counting half)"
  list(
    difference = measure("Mean difference", "difference in means", ratio = FALSE),
    risk_ratio = measure("Risk ratio", lacks = "no patients or no events"),
    odds_ratio = measure("Odds ratio", lacks = "no patients, no events or only events"),
    hazard_ratio = measure(
      "Hazard ratio",
      falls = TRUE, lacks = "no patients, or no events while the other is at risk",
      model = "a Cox model with Efron's method for ties",
      adjustment = "through the model's score (Ye, Shao and Yi 2024)"
    ),
    rmst = measure(
      "RMST difference", "difference in restricted mean survival time",
      ratio = FALSE, horizon = TRUE, beyond = TRUE, lacks = "no patients, or too short a follow-up"
    ),
    win_odds = measure(
      "Win odds", paste("odds", wins),
      joint = NULL, lacks = "no patients, or if the arms' outcomes do not overlap"
    ),
    win_probability = measure(
      "Win probability", paste("probability", wins),
      ratio = FALSE, none = 0.5, range = 0:1, joint = NULL, scale = "log-odds", sparse = FALSE,
      decimals = 2
    )
  )
})

outcome_of <- function(settings) outcome_table[[settings$kind]]

measure_of <- function(settings) {
  own <- outcome_of(settings)$measures[[settings$measure]]
  replace(measure_table[[settings$measure]], names(own), own)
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

describe_estimand <- function(settings) {
  measure <- measure_of(settings)
  paste(c(measure$estimand, if (measure$horizon) c("up to", format(settings$horizon))), collapse = " ")
}
