#' Summarise a result for a report
#'
#' `summary()` adds to the printed result what a rejection means, and a methods paragraph to adapt
#' for a paper. `tidy()` gives the table as a plain data frame, and `glance()` the settings.
#'
#' @section Multiple imputation:
#' `mice::pool()` pools a list of results, one for each completed data set, subgroup by subgroup.
#' **Its p-values are not randomization p-values**: they are two-sided large-sample tests of the
#' average effect by Rubin's rules, and are not adjusted for multiplicity.
#'
#' `mice::pool()` takes one number of complete-data degrees of freedom for all rows. It gets
#' `df.residual()`: the fewest of any subgroup with a standard error, counted as its units (or
#' clusters) less its strata less one. That is cautious for larger subgroups; pool one row of each
#' result, such as `fit[2, ]`, to give a subgroup its own. It is `NA` for results of version 0.1.0.
#'
#' Missing covariates need no imputation. Values imputed with the help of the treatment carry it
#' into the test, so that each data set's own p-values are no longer exact.
#'
#' @param object,x A result of [rt_subgroup()] or [adasplit()].
#' @param ... Not used.
#' @return `summary()`: a list of the `result`, and of the texts `meaning` and `methods`.
#'   `tidy()`: a data frame with a row per subgroup, whose last column, `term`, repeats `subgroup`.
#'   `glance()`: a data frame with one row. `df.residual()`: a number; see Multiple imputation.
#' @examples
#' synthetic <- simulate_trial(seed = 1)
#' fit <- adasplit(y ~ z, synthetic, ~ subgroup, ~ x1 + x2 + x3 + x4 + x5, seed = 1)
#' summary(fit)
#' tidy(fit)
#' glance(fit)
#' @export
summary.adasplit_result <- function(object, ...) {
  check_no_dots(...)
  analysis <- analysis_of(object, "object")
  parts <- list(
    result = object, meaning = rejection_meaning(analysis), methods = methods_paragraph(analysis)
  )
  structure(parts, class = "adasplit_summary")
}

#' @export
print.adasplit_summary <- function(x, ...) {
  print(x$result, ...)
  write_wrapped(c("", "What a rejection means", x$meaning, "", "Methods", x$methods))
  invisible(x)
}

#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance

#' @rdname summary.adasplit_result
#' @export
tidy.adasplit_result <- function(x, ...) {
  as_is <- isFALSE(list(...)$exponentiate)
  # mice::pool() passes the last three to every model.
  harmless <- c("conf.int", "effects", "parametric", if (as_is) "exponentiate")
  warn_unused(setdiff(names(list(...)), harmless), "`tidy()`")
  table <- plain_data_frame(x)
  if (!"term" %in% names(table)) {
    table$term <- table$subgroup
  }
  table
}

#' @rdname summary.adasplit_result
#' @export
glance.adasplit_result <- function(x, ...) {
  warn_unused(names(list(...)), "`glance()`")
  analysis <- analysis_of(x, "x")
  settings <- analysis$settings
  trial <- analysis$trial
  list2DF(c(
    settings[c("method", "design", "alternative", "multiplicity", "alpha", "draws", "seed")],
    list(
      horizon = if (is.null(settings$horizon)) NA_real_ else settings$horizon,
      nobs = trial$analysed, n.treated = trial$treated,
      n.left.out = trial$total - trial$other_arms - trial$analysed,
      n.subgroups = nrow(x), n.rejected = sum(x$rejected),
      synthetic = settings$synthetic, version = analysis$version,
      df.residual = df.residual.adasplit_result(x)
    )
  ))
}

rejection_meaning <- function(analysis) {
  paste(c(
    if (analysis$settings$null == 0) {
      "Treatment moved the outcome of some units in the subgroup,"
    } else {
      sprintf(
        "Treatment did not add just %s to every outcome in the subgroup,",
        format(analysis$settings$null)
      )
    },
    "with evidence in the tested direction.",
    if (tests_average(analysis$settings)) {
      sprintf(
        "In a large sample, it is also evidence that the average effect is not %s.",
        format(analysis$settings$null)
      )
    },
    if (analysis$settings$method %in% c("adasplit", "borrow", "scan")) {
      c(
        "This method looks where the effect seems best, so it can reject where the subgroup's",
        "average effect is zero or harmful: read the estimate too."
      )
    },
    "No test here says that subgroups differ from each other."
  ), collapse = " ")
}

# Studentizing has this guarantee only for means, and for a design whose balance it can see.
tests_average <- function(settings) {
  settings$studentize && settings$scores == "raw" && !is_survival(settings) &&
    !is_ordinal(settings) && !startsWith(settings$design, custom_design)
}

is_ordinal <- function(settings) settings$measure %in% report_measures$ordinal

methods_paragraph <- function(analysis) {
  settings <- analysis$settings
  trial <- analysis$trial
  adjusted <- length(trial$covariates) > 0
  paste(c(
    if (settings$synthetic) "The data are synthetic.",
    sprintf(
      "In %s (%s), we tested the null hypothesis that treatment (%s = %s, against %s) %s.",
      count_of(length(unique(analysis$tests$subgroup)), "subgroup"),
      enumerate(vapply(trial$partitions, `[[`, "", "name"), Inf),
      trial$treatment, trial$arms[["treated"]], trial$arms[["control"]],
      paste0(
        describe_null(analysis), ", against the alternative that it ",
        describe_alternative(analysis)
      )
    ),
    sprintf(
      "We analysed %s of %s%s.", format_count(trial$analysed),
      count_of(trial$total - trial$other_arms, "unit"),
      if (trial$other_arms > 0) " in these two arms" else ""
    ),
    describe_partial_terms(trial),
    sprintf("Randomization tests re-drew the treatments under %s.", settings$design),
    if (isTRUE(settings$replayed)) {
      sprintf(
        "Each draw assigned all %s again, and each subgroup's test used its own outcomes alone.",
        count_of(trial$total, "randomized unit")
      )
    },
    describe_idle(trial),
    describe_statistic(settings, trial),
    describe_method(settings),
    sprintf("P-values (%s, seed %d) were", describe_draws(analysis), settings$seed),
    if (settings$alternative == "two.sided") "computed in each direction and",
    if (settings$multiplicity == "none") {
      "not adjusted for multiplicity,"
    } else {
      sprintf("adjusted by %s,", multiplicity_names[[settings$multiplicity]])
    },
    if (settings$alternative == "two.sided") "with the smaller doubled,",
    sprintf("and rejected at level %s.", format(settings$alpha)),
    describe_own_adjustment(settings),
    sprintf(
      "Each estimate is the %s in the whole subgroup%s, with %s.", describe_estimand(settings),
      if (adjusted) ", adjusted for the covariates" else "", describe_interval(settings)
    ),
    sprintf("We used the R package adasplit, version %s.", analysis$version)
  ), collapse = " ")
}

describe_statistic <- function(settings, trial) {
  c(
    if (is_survival(settings)) {
      sprintf(
        "Times were turned into log-rank scores within %s.",
        enumerate(c("subgroups", sprintf("strata of %s", trial$hazard_strata)), Inf)
      )
    },
    if (is_ordinal(settings)) "Grades were turned into mid-ranks within subgroups.",
    describe_outcome_model(settings, trial$covariates),
    if (settings$scores == "rank" && !is_ordinal(settings)) {
      "Residuals were replaced by their ranks within subgroups."
    },
    if (settings$studentize) describe_studentizing(settings)
  )
}

describe_studentizing <- function(settings) {
  paste("The statistic was studentized on every draw,", if (tests_average(settings)) {
    paste(
      "so that in large samples each subgroup's test also holds for its average effect",
      "(Wu and Ding 2021)."
    )
  } else {
    sprintf(
      "which makes the test less sensitive to unequal %s in arms of unequal size.",
      if (is_survival(settings)) "censoring" else "spreads"
    )
  })
}

describe_own_adjustment <- function(settings) {
  if (settings$multiplicity == "union") {
    "That closed test is the package's own, and is not peer reviewed."
  }
}

describe_interval <- function(settings) {
  level <- describe_level(settings$conf_level)
  if (settings$interval == "large_sample") {
    return(paste0(
      sprintf("a robust standard error and a %s large-sample interval", level),
      if (isTRUE(settings$replayed)) ", which ignore any balance that the design enforced"
    ))
  }
  paste0(
    sprintf("a %s randomization interval, which inverts the test and is exact for a ", level),
    "constant effect",
    if (tests_average(settings)) " and valid in large samples for the average",
    if (settings$scores == "rank") ", but rests on ranks and need not hold the estimate"
  )
}

describe_outcome_model <- function(settings, covariates) {
  models <- c(
    linear = "ridge regression", logistic = "logistic ridge regression",
    boost = "cross-fitted boosted trees", `function` = "a model of our own"
  )
  if (settings$mu$kind == "vector") {
    "Outcomes were adjusted by fitted values that we supplied."
  } else if (length(covariates) > 0) {
    sprintf(
      "Outcomes were adjusted by %s on %s, fitted without the treatment.",
      models[[settings$mu$kind]], enumerate(covariates, Inf)
    )
  }
}

describe_method <- function(settings) {
  share <- describe_level(settings$control$max_nuisance)
  effect <- if (settings$tau$kind == "boost") "a boosted effect" else "a linear effect"
  changed <- settings$control[changed_settings(settings$control)]
  rest <- paste0(
    "tested the rest",
    if (length(changed) > 0) paste(", with", as_call_text("split_control", changed))
  )
  switch(settings$method,
    adasplit = sprintf(
      "AdaSplit (Zhang and Gao 2025) learned %s from at most %s of each subgroup and %s.",
      effect, share, rest
    ),
    random_split = sprintf(
      "We learned %s from a random %s of each subgroup and %s.", effect, share, rest
    ),
    borrow = paste(
      "No units were set aside; each was weighted by the gain that the other subgroups",
      "predicted for it (the package's own method, which is not peer reviewed)."
    ),
    scan = paste(
      "No units were set aside; on every draw, the statistic averaged the evidence of many guesses",
      "at who gains, made from the covariates (the package's own method, which is not peer",
      "reviewed)."
    ),
    "No units were set aside to learn from."
  )
}
