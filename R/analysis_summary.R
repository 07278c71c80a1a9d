#' Summarise a result or a report for a manuscript
#'
#' `summary()` adds to the printed table what a rejection means, and a methods paragraph to adapt
#' for a paper. The paragraph describes the whole analysis, even if rows were dropped since.
#' `tidy()` gives the unrounded table as a plain data frame, and `glance()` the settings.
#'
#' @section Multiple imputation:
#' [subgroup_report()] takes imputations and pools them itself. You can also give `mice::pool()` a
#' list of results or reports, one for each completed data set.
#' It pools the logarithm of a ratio, so use `summary(pooled, exponentiate = TRUE)` to see ratios. A
#' win probability is pooled as the logarithm of the win odds.
#'
#' **Its p-values are not randomization p-values**: they are two-sided large-sample tests of the
#' average effect by Rubin's rules, and are not adjusted for multiplicity.
#'
#' `mice::pool()` takes one number of complete-data degrees of freedom for all rows. It gets
#' `df.residual()`: the fewest of any subgroup with a standard error, counted as its patients (or
#' clusters) less its strata less one. That is cautious for larger subgroups; pool one row of each
#' result, such as `fit[2, ]`, to give a subgroup its own. It is `NA` for results of version 0.1.0.
#'
#' Missing covariates need no imputation. Values imputed with the help of the treatment carry it
#' into the test, so that each data set's own p-values are no longer exact.
#'
#' @param object,x A result of [rt_subgroup()], [adasplit()] or [subgroup_report()].
#' @param ... For `tidy()`, `exponentiate = FALSE` gives the logarithms of ratios, as in broom.
#'   `absolute = TRUE` adds a report's `risk.difference` and its limits, as proportions.
#' @return `summary()`: a list of the `result`, and of the texts `meaning` and `methods`.
#'
#'   `tidy()`: the table. A result's gains `term`, which repeats `subgroup`, and a report's gains
#'   `std.error`. Ratios are on their own scale, but their standard errors are of the logarithm.
#'
#'   `glance()`: a data frame with one row. After `draws = "auto"`, its `draws` is the most that any
#'   test made. `df.residual()`: a number; see Multiple imputation.
#' @examples
#' synthetic <- simulate_trial(seed = 1)
#' report <- subgroup_report(y ~ z, synthetic, ~ I(x2 > 0) + subgroup, ~ x1 + x2, seed = 1)
#' summary(report)
#' tidy(report)
#' glance(report)
#' @export
summary.adasplit_result <- function(object, ...) {
  check_no_dots(...)
  analysis <- analysis_of(object, "object")
  parts <- list(
    result = object, meaning = rejection_meaning(analysis),
    methods = methods_paragraph(object, analysis)
  )
  structure(parts, class = "adasplit_summary")
}

#' @rdname summary.adasplit_result
#' @export
summary.adasplit_report <- summary.adasplit_result

#' @export
print.adasplit_summary <- function(x, ...) {
  print(x$result, ...)
  write_wrapped(c("", "What a rejection means", x$meaning, "", "Methods", x$methods))
  invisible(x)
}

rejection_meaning <- function(analysis) {
  settings <- analysis$settings
  level <- format_number(settings$alpha)
  null <- format_number(settings$null)
  numbers <- seq_along(analysis$comparisons)
  losses <- unlist(lapply(numbers, describe_unequal_losses, analysis = analysis))
  paste(collapse = " ", c(
    if (is_pooled(analysis)) {
      pooled_meaning(settings)
    } else if (settings$null == 0) {
      "Treatment moved the outcome of some patients in a starred subgroup,"
    } else {
      sprintf("Treatment did not add just %s to every outcome in a starred subgroup,", null)
    },
    if (!is_pooled(analysis)) "with evidence in the tested direction.",
    describe_union_null(settings),
    if (tests_average(settings) && settings$multiplicity != "union") {
      sprintf("In a large sample, a star is also evidence that the average effect is not %s.", null)
    },
    if (method_of(settings)$selects) {
      c(
        "This method looks where the effect seems best, so it can reject where the subgroup's",
        "average effect is zero or harmful: read the estimate too."
      )
    },
    switch(settings$multiplicity,
      none = sprintf("The level of %s holds for each test alone, not for all together.", level),
      BH = sprintf("The expected share of false stars among all stars is at most %s.", level),
      sprintf("The chance of any false star is at most %s.", level)
    ),
    describe_dropout(settings),
    if (length(losses) > 0) {
      "That assumes that treatment did not change who was lost, which here it seems to have done."
    },
    "A subgroup without a star may still respond, and a star in one subgroup but not in another",
    "does not show that they differ. Only a test for interaction asks that, often with little",
    "power."
  ))
}

# Studentizing has this guarantee only for means, and for a design whose balance it can see.
tests_average <- function(settings) {
  settings$studentize && settings$scores == "raw" && is.null(outcome_of(settings)$scores) &&
    !settings$traits$custom &&
    (is.null(settings$model) || !settings$model$repeated && !measure_of(settings)$ratio)
}
