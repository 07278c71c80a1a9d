# All that R knows of each method and adjustment. Others look it up.

# - `covariates` says that it reads them and `mu`, and `control` which settings of a split it reads.
# - `selects` says that it looks where the effect seems best, and `weights` that units count unlike.
# - `by_direction` says that it learns anew in each, and `responders` that it reports its guesses.
# - `describe` gives its sentence of a methods paragraph, if it had something to `learn` from.
method_table <- local({
  method <- function(words, describe = NULL, covariates = TRUE, control = NULL,
                     splits = !is.null(control), selects = FALSE, weights = selects || splits,
                     by_direction = splits, responders = FALSE, learns = NULL) {
    as.list(environment())
  }
  revealed <- function(analysis) {
    rows <- analysis$family
    !isTRUE(all(rows$n.inference == rows$n.treated + rows$n.control))
  }
  split <- function(sentence) {
    function(settings) {
      changed <- settings$control[changed_settings(settings$control)]
      sprintf(
        sentence, if (settings$tau$kind == "boost") "boosted" else "linear",
        describe_level(settings$control$max_nuisance),
        if (length(changed) > 0) paste(", with", as_call_text("split_control", changed)) else ""
      )
    }
  }
  own <- function(...) {
    function(settings) paste(..., "(the package's own method, which is not peer reviewed).")
  }
  list(
    adjusted = method("covariate-adjusted"),
    unadjusted = method("unadjusted", covariates = FALSE),
    random_split = method(
      "random split",
      split("We learned a %s effect from a random %s of each subgroup and tested the rest%s."),
      control = c("max_nuisance", bar_settings), learns = revealed
    ),
    adasplit = method(
      "AdaSplit",
      split(paste(
        "AdaSplit (Zhang and Gao 2025) learned a %s effect from at most %s of each subgroup and",
        "tested the rest%s."
      )),
      control = c(
        "initial", "max_nuisance", "tolerance", "window", "batch", "selection", bar_settings,
        "positive_only"
      ),
      selects = TRUE, learns = revealed
    ),
    borrow = method(
      "borrowed weights",
      own("Each patient was weighted by the gain that the other subgroups predicted for them"),
      selects = TRUE, by_direction = TRUE,
      learns = function(analysis) has_covariates(analysis) && count_subgroups(analysis) > 1
    ),
    scan = method(
      "scan for responders",
      own(
        "On every draw, the statistic averaged the evidence of many guesses at who gains, made",
        "from the covariates"
      ),
      selects = TRUE, responders = TRUE, learns = function(analysis) has_covariates(analysis)
    )
  )
})

test_methods <- names(method_table)

method_of <- function(settings) method_table[[settings$method]]

# Some methods' names, for advice.
methods_that <- function(keep) {
  enumerate(quote_values(names(Filter(keep, method_table))), last = "or")
}

adjustment_table <- c(
  fisher = "closed testing with Fisher's combination",
  simes = "closed testing with Simes' combination",
  holm = "Holm's procedure", BH = "the Benjamini-Hochberg procedure", none = NA,
  gamma = "closed testing with a gamma combination", union = "closed testing of unions"
)

adjustments <- names(adjustment_table)

alternatives <- c("greater", "less", "two.sided")

event_alternatives <- c("fewer_events", "more_events")

# The engine's "greater" is a higher count, but a later event. This puts the words about events
# into its terms, and keeps them as `events`.
settle_direction <- function(settings, trial) {
  timed <- outcome_table[[trial$kind]]$timed
  if (!settings$alternative %in% event_alternatives) {
    if (timed && settings$alternative == "less") {
      inform(
        "With `Surv()`, `alternative = \"less\"` asks for shorter times: earlier or more events.",
        "Write \"more_events\" if you mean that, and otherwise \"fewer_events\"."
      )
    }
    return(settings)
  }
  events <- outcome_table[[trial$kind]]$events
  if (!isTRUE(events) && !identical(settings$measure, "rate_ratio")) {
    check_counts_events(trial, events, settings$alternative)
  }
  settings$events <- settings$alternative
  settings$alternative <- if ((settings$events == "fewer_events") == timed) "greater" else "less"
  settings
}

# A time in whole days, or 1 for yes and 2 for no, would pass for a count but that none is 0.
check_counts_events <- function(trial, events, alternative) {
  advice <- "For a number or a grade, use \"greater\" if it should rise, and \"less\" if fall."
  if (isFALSE(events) || min(trial$y) != 0 || any(trial$y != round(trial$y))) {
    abort(
      sprintf(
        "`alternative = \"%s\"` needs events, and `%s` does not seem to count any.", alternative,
        trial$outcome
      ),
      advice, "Write a time to an event with `Surv()`, and yes or no as a condition."
    )
  }
  inform(sprintf("Taking `%s` as a count of events.", trial$outcome), advice)
}

directions_of <- function(alternative) {
  if (alternative == "two.sided") c("greater", "less") else alternative
}

# The arguments that were changed from their defaults although the method does not read them.
unused_arguments <- function(method, covariates = NULL, mu = learner_linear(),
                             tau = learner_linear(), control = split_control(), ...) {
  method <- method_table[[method]]
  c(
    if (!method$covariates && !is.null(covariates)) "covariates",
    if (!method$covariates && !identical(mu, learner_linear())) "mu",
    if (!method$splits && !identical(tau, learner_linear())) "tau",
    sprintf("control$%s", setdiff(changed_settings(control), method$control))
  )
}

warn_unused <- function(arguments, user) {
  if (length(arguments) > 0) {
    warn(
      sprintf("%s does not use %s.", user, enumerate(backtick(arguments), last = "or")),
      subclass = "adasplit_unused"
    )
  }
}
