# The engine decides what goes with what. These are its refusals in the words of R's arguments.

# Returns for a reason that it does not know, which leaves the engine's own words.
word_refusal <- function(refusal, settings, trial) {
  reason <- refusal$reason
  trial$kind <- refusal$about$outcome
  trial$spanned <- vapply(trial$terms, `[[`, "", "name")[refusal$about$term]
  lines <- c(
    word_method_refusal(reason, sprintf("`method = \"%s\"`", settings$method), trial),
    word_adjustment_refusal(reason, settings, trial),
    word_outcome_refusal(reason, settings, trial)
  )
  if (!is.null(lines)) abort_refusal(reason, lines)
}

word_method_refusal <- function(reason, method, trial) {
  use_plain <- sprintf("Use %s.", methods_that(function(method) !method$weights))
  use_own <- sprintf("Use %s.", methods_that(function(method) !method$by_direction))
  switch(reason,
    method_with_spanning_clusters = c(
      sprintf(
        "%s is not valid here, because clusters span the subgroups of `%s`.",
        method, trial$spanned
      ),
      paste("One subgroup would give away the treatments of another.", use_own)
    ),
    method_with_replay = c(
      sprintf("%s is not valid under a replayed design.", method),
      paste("It holds some treatments fixed, which a replay cannot.", use_own)
    ),
    studentized_selection = c(
      sprintf("`studentize = TRUE` has no guarantee with %s.", method),
      paste("That method selects or weights patients, so it does not test the average.", use_plain)
    ),
    inverted_selection = c(
      sprintf("`interval = \"randomization\"` cannot be used with %s.", method),
      paste("The shifts that its test keeps need not form an interval.", use_plain)
    ),
    bh_with_borrowing = c(
      sprintf("`multiplicity = \"BH\"` has no guarantee for the p-values of %s.", method),
      if (length(subgroup_labels(trial)) > most_to_borrow) {
        suggest_any_dependence(trial)
      } else {
        "Use \"gamma\", \"fisher\", \"simes\" or \"holm\"."
      }
    )
  )
}

word_adjustment_refusal <- function(reason, settings, trial) {
  because <- switch(reason,
    spanning_clusters = "clusters span the subgroups",
    replay = "a replay ties the subgroups' treatments together",
    overlap = "the subgroups overlap",
    too_many_to_borrow = too_many_to_borrow,
    bh_with_several_arms = "it has no guarantee over arms that share a reference",
    too_many_for_unions = sprintf("it takes at most %d subgroups", most_for_unions)
  )
  if (!is.null(because)) {
    c(
      sprintf(
        "`multiplicity = \"%s\"` cannot be used, because %s.", settings$multiplicity, because
      ),
      suggest_any_dependence(trial)
    )
  }
}

word_outcome_refusal <- function(reason, settings, trial) {
  shift <- if (settings$null != 0) "`null`" else "`interval = \"randomization\"`"
  outcome <- sprintf("`%s` is %s", trial$outcome, outcome_table[[trial$kind]]$words)
  has_horizon <- function(measure) measure$horizon
  choices <- function(...) enumerate(quote_values(measures_for(trial$kind, ...)), last = "or")
  switch(reason,
    shift_of_other_outcome = c(
      sprintf("%s adds the same amount to every outcome, but %s.", shift, outcome),
      "Compare the large-sample interval with your margin."
    ),
    shift_of_tied_outcome = c(
      sprintf(
        "%s cannot be used with %s, because `%s` has many ties.", shift,
        if (identical(settings$scores, "rank")) "ranks" else "this method", trial$outcome
      ),
      "No treatment can add a constant to a count or a short scale. Shifting the treated breaks",
      "their ties with the controls, and the test takes that for an effect.",
      "Use the default method and `scores`, with `studentize = TRUE`."
    ),
    fixed_mu_with_tied_subgroups = c(
      "`mu` cannot be a vector under a replayed design, or where clusters span subgroups.",
      "A fit on all the outcomes would carry one subgroup's effect into the test of another.",
      "Give `mu` as a function. A score from another study can go in `covariates`."
    ),
    shift_with_fixed_mu = c(
      sprintf("%s cannot be used with a vector as `mu`.", shift),
      "Under a shift the outcome depends on the treatment, so `mu` must be fitted anew.",
      "Give `covariates` and a learner."
    ),
    inverted_with_other_mu = c(
      "`interval = \"randomization\"` needs the default `mu = learner_linear()`.",
      "It fits `mu` anew for every shift, and only that fit moves smoothly with the shift."
    ),
    ranked_survival = c(
      "`scores = \"rank\"` does not apply to a survival outcome.",
      "Its log-rank scores use only the order of the times already."
    ),
    horizon_without_rmst = c(
      if (length(measures_for(trial$kind, has_horizon)) > 0) {
        sprintf("`horizon` applies only to `measure = %s`.", choices(has_horizon))
      } else {
        sprintf("`horizon` cannot be used, because %s.", outcome)
      },
      "For a hazard ratio up to some time, censor the follow-up there."
    ),
    risk_without_horizon = c(
      sprintf("`measure = \"%s\"` needs a `horizon` for the risks.", settings$measure),
      "Give the time that the analysis plan names, on the scale of the follow-up."
    ),
    risk_with_hazard_strata = c(
      "`strata()` stratifies a hazard, and does not apply to a risk by a `horizon`.",
      advice_on_strata(trial$recipe$role)
    ),
    rate_of_other_numbers = c(
      sprintf("A rate needs counts, but `%s` has negative or fractional values.", trial$outcome),
      "Give the numbers of events, as in `events ~ arm + offset(log(years))`."
    ),
    ranked_rates = c(
      "`scores = \"rank\"` does not apply to a count with an offset.",
      "Ranks would take a difference in follow-up for a difference in rates."
    ),
    measure_of_other_outcome = c(
      sprintf("`measure = \"%s\"` cannot be used, because %s.", settings$measure, outcome),
      sprintf("Use %s.", choices())
    )
  )
}

most_for_unions <- 200

most_to_borrow <- 10

too_many_to_borrow <- paste(
  "borrowing allows closed testing of at most", most_to_borrow, "subgroups"
)

suggest_any_dependence <- function(trial) {
  few <- length(subgroup_labels(trial)) <= most_for_unions
  if (few) "Use \"union\" or \"holm\"." else "Use \"holm\"."
}
