# Warnings where a result is valid for its null, but would mislead as it stands.

give_cautions <- function(analysis, rows, cautions, given) {
  settings <- analysis$settings
  remarked <- function(remark) has_remark(analysis, remark, rows)
  censored_unequally <- max(cautions$censoring) > 2.8 || any(remarked("unequal_censoring"))
  if (censored_unequally && has_learned(c(analysis, list(family = rows)))) {
    warn(
      "Censoring differs between the arms, and this method selects or weights the patients.",
      "It can then reject although treatment changes only who drops out.",
      "Use `method = \"adjusted\"` with `studentize = TRUE`.",
      subclass = "adasplit_censoring"
    )
  }
  warn_of_unequal_losses(c(analysis, list(family = list2DF(rows))))
  if (is.null(given$horizon)) {
    warn_of_short_horizon(max(cautions$beyond.horizon), settings)
  }
  if (!outcome_of(settings)$timed || censored_unequally) {
    warn_of_unequal_spreads(rows, settings)
  }
  if (any(remarked("doubtful_shift"))) {
    warn(
      sprintf("`%s` is skewed or has ties.", analysis$trials[[1]]$outcome),
      "This test asks if treatment adds the same to every outcome. It can pass a margin that the",
      "means do not, and its interval can miss their difference.",
      "For the means, use the default method and `scores`, with `studentize = TRUE`.",
      subclass = "adasplit_skewed"
    )
  }
  warn_of_small_arms(analysis, rows, remarked)
  warn_of_gaps(rows, settings)
  warn_of_opposed_estimates(rows, settings)
  # The default is the whole vector of choices.
  if (length(given$alternative) > 1 && any(remarked("other_direction"))) {
    inform_of_other_direction(analysis, list_subgroups(rows, remarked("other_direction")))
  }
  warn_of_few_draws(max(cautions$draws), settings, is.matrix(given$design$replay$draw))
}

warn_of_unequal_losses <- function(analysis) {
  for (block in seq_along(analysis$trials)) {
    losses <- describe_unequal_losses(analysis, block)
    if (!is.null(losses)) {
      arm <- if (length(analysis$trials) > 1) arm_name(analysis$trials[[block]], "treated")
      warn(
        paste(c(arm, losses), collapse = ": "),
        "The tests assume that treatment does not change who is lost, or when.",
        "Report the losses by arm; see Missing data in `vignette(\"your-trial\")`.",
        subclass = "adasplit_losses"
      )
    }
  }
}

warn_of_short_horizon <- function(beyond, settings) {
  if (beyond > 0.25) {
    warn(
      sprintf(
        "The default `horizon` of %s leaves %s of the events out of the estimates.",
        format_number(settings$horizon), describe_level(round(beyond, 2))
      ),
      "It is where follow-up ends in one arm of one subgroup, while the tests use all of it.",
      "Set `horizon`; a subgroup with shorter follow-up then gets no estimate."
    )
  }
}

warn_of_unequal_spreads <- function(rows, settings) {
  inflated <- rows$inflation > 1.3
  if (any(inflated)) {
    warn(
      sprintf("The smaller arm has the larger spread in %s.", list_subgroups(rows, inflated)),
      "The test is exact for no effect on anyone, but rejects a zero average effect too often.",
      sprintf(
        "To test the average, use %s`studentize = TRUE`.",
        if (method_of(settings)$weights) "the default method with " else ""
      ),
      subclass = "adasplit_spreads"
    )
  }
}

# Whether a row's estimate lies on the other side of the null from its test's direction.
points_against <- function(estimate, direction, settings) {
  (estimate_direction(direction, settings) * (estimate - no_effect(settings)) < 0) %in% TRUE
}

warn_of_opposed_estimates <- function(rows, settings) {
  opposed <- rows$rejected %in% TRUE & points_against(rows$estimate, rows$direction, settings)
  if (any(opposed)) {
    warn(
      sprintf("The estimate points against the rejection in %s.", list_subgroups(rows, opposed)),
      if (measure_of(settings)$beyond) {
        "The test uses all of the follow-up, and the estimate stops at the horizon."
      },
      "Treatment may help some there and harm others; do not report it as an average gain.",
      subclass = "adasplit_by_chance"
    )
  }
}

inform_of_other_direction <- function(analysis, subgroups) {
  inform(
    sprintf(
      "`alternative` was not given, so this tests only whether treatment %s.",
      describe_alternative(analysis)
    ),
    sprintf("The estimates point clearly in the other direction in %s.", subgroups),
    "Large p-values there do not mean no effect. Set `alternative` as your analysis plan says;",
    "a direction that is chosen after seeing the results gives no valid p-value."
  )
}
