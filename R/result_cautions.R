# Warnings where a result is valid for its null, but would mislead as it stands.

give_cautions <- function(run, settings, asked, labels) {
  censored_unequally <- run$censoring > 2.8
  if (censored_unequally && settings$method == "adasplit" && any(run$n.inference < run$n)) {
    warn(
      "Censoring differs between the arms, and AdaSplit selects units by their outcomes.",
      "It can then reject although treatment changes only who drops out.",
      "Use `method = \"adjusted\"` with `studentize = TRUE`."
    )
  }
  if (is.null(asked$horizon) && run$beyond.horizon > 0.25) {
    warn(
      sprintf(
        "The default `horizon` of %s leaves %s of the events out of the estimates.",
        format(settings$horizon), describe_level(round(run$beyond.horizon, 2))
      ),
      "It is where follow-up ends in one arm of one subgroup, while the tests use all of it.",
      "Set `horizon`; a subgroup with shorter follow-up then gets no estimate."
    )
  }
  if (!is_survival(settings) || censored_unequally) {
    warn_of_unequal_spreads(labels[run$inflation > 1.3])
  }
  warn_of_opposed_estimates(run, settings, labels)
  warn_of_few_draws(run$draws.advised, settings)
}

warn_of_unequal_spreads <- function(labels) {
  if (length(labels) > 0) {
    warn(
      sprintf("The smaller arm has the larger spread in %s.", list_subgroups(labels)),
      "The test is exact for no effect on anyone, but rejects a zero average effect too often.",
      "To test the average, use `studentize = TRUE`."
    )
  }
}

warn_of_opposed_estimates <- function(run, settings, labels) {
  direction <- switch(settings$alternative,
    greater = 1,
    less = -1,
    ifelse(run$less.p.value < run$greater.p.value, -1, 1)
  )
  gain <- (run$estimate - no_effect(settings)) * if (settings$measure == "hazard_ratio") -1 else 1
  opposed <- which(run$adj.p.value <= settings$alpha & direction * gain < 0)
  if (length(opposed) > 0) {
    warn(
      sprintf(
        "The estimate points against the rejection in %s.", list_subgroups(labels[opposed])
      ),
      if (!is.null(settings$horizon)) {
        "The test uses all of the follow-up, and the estimate stops at the horizon."
      },
      "Treatment may help some units there and harm others; do not report it as an average gain.",
      subclass = "adasplit_by_chance"
    )
  }
}

warn_of_few_draws <- function(advised, settings) {
  if (advised > 0) {
    warn(
      sprintf(
        "With %s, Monte-Carlo error could change which subgroups are rejected at level %s.",
        count_of(settings$draws, "draw"), format(settings$alpha * max(1, settings$arms))
      ),
      if (identical(settings$design, format(design_custom(matrix(0))))) {
        columns <- min(max(advised, fewest_assignments), limits$draws)
        sprintf("Give the design's matrix %s.", count_of(columns, "column"))
      } else if (settings$draws < limits$draws) {
        draws <- min(max(advised, formals(rt_subgroup)$draws), limits$draws)
        sprintf("Use `draws = %s`.", format(draws, scientific = FALSE))
      },
      if (advised > limits$draws) "Even the limit on draws may be too few to settle it.",
      subclass = "adasplit_by_chance"
    )
  }
}

list_subgroups <- function(labels) enumerate(quote_values(labels), 5)
