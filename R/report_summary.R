#' Summarise a report for a manuscript
#'
#' `summary()` adds to the printed report what a rejection means, and a methods paragraph to adapt
#' for a paper. The paragraph describes the whole analysis, even if rows were dropped since.
#' `tidy()` gives the unrounded table as a plain data frame, with ratios on their own scale.
#'
#' @param object,x A result of [subgroup_report()].
#' @param ... Not used.
#' @return `summary()`: a list of the report as `result`, and of the texts `meaning` and `methods`.
#'   `tidy()`: a data frame with the report's columns.
#' @examples
#' synthetic <- simulate_trial(seed = 1)
#' report <- subgroup_report(y ~ z, synthetic, ~ I(x2 > 0) + subgroup, ~ x1 + x2, seed = 1)
#' summary(report)
#' tidy(report)
#' @export
summary.adasplit_report <- function(object, ...) {
  check_no_dots(...)
  report <- report_of(object, "object")
  parts <- list(
    result = object, meaning = report_meaning(report), methods = report_paragraph(object, report)
  )
  structure(parts, class = "adasplit_summary")
}

#' @rdname summary.adasplit_report
#' @export
tidy.adasplit_report <- function(x, ...) {
  as_is <- identical(list(...)$exponentiate, any(is_ratio(x$measure)))
  warn_unused(setdiff(names(list(...)), c("conf.int", if (as_is) "exponentiate")), "`tidy()`")
  table <- plain_data_frame(x)
  row.names(table) <- NULL
  table
}

report_meaning <- function(report) {
  settings <- report$settings
  level <- format(settings$alpha)
  paste(collapse = " ", c(
    if (settings$null == 0) {
      "Treatment moved the outcome of some units in a starred subgroup."
    } else {
      sprintf(
        "Treatment did not add just %s to every outcome in a starred subgroup.",
        format(settings$null)
      )
    },
    switch(settings$multiplicity,
      none = sprintf("The level of %s holds for each test alone, not for all together.", level),
      BH = sprintf("The expected share of false stars among all stars is at most %s.", level),
      sprintf("The chance of any false star in the report is at most %s.", level)
    ),
    describe_union_null(settings),
    if (settings$method %in% c("adasplit", "borrow", "scan")) {
      "This method can reject where the average effect is zero or harmful: read the estimate too."
    },
    "A subgroup without a star may still respond, and a star in one level but not in another does",
    "not show that they differ. Only the test for interaction asks that, often with little power."
  ))
}

describe_union_null <- function(settings) {
  if (settings$multiplicity == "union") {
    sprintf(
      "The adjusted p-values are for the null of %s, not for that of %s on average.",
      if (settings$null == 0) "no effect on any unit" else "exactly that effect on every unit",
      if (settings$null == 0) "no effect" else "that effect"
    )
  }
}

report_paragraph <- function(x, report) {
  paste(collapse = " ", c(
    if (report$settings$synthetic) "The data are synthetic.",
    describe_scope(x, report),
    describe_estimates(report),
    describe_report_interval(report),
    describe_report_tests(x, report),
    describe_report_adjustment(report),
    describe_interaction_test(report$settings),
    sprintf("We used the R package adasplit, version %s.", report$version)
  ))
}

# The stored names, but for those that the user has changed in the rows that remain.
current_names <- function(stored, numbers, given) {
  at <- match(seq_along(stored), numbers)
  ifelse(is.na(at), stored, given[at])
}

describe_scope <- function(x, report) {
  trials <- report$trials
  terms <- report$interactions$term[seq_along(trials[[1]]$partitions)]
  terms <- current_names(terms, report$rows$term, one_line(x$term))
  treated <- vapply(trials, arm_name, "", "treated")
  treated <- current_names(treated, report$rows$block, treated_names(x, report))
  several <- length(trials) > 1
  counts <- Map(function(trial, arm) {
    c(
      sprintf(
        "%s analysed %s of %s%s.", if (several) paste0("For ", arm, ", we") else "We",
        format_count(trial$analysed), count_of(trial$total - trial$other_arms, "unit"),
        if (trial$other_arms > 0) " in the two arms compared" else ""
      ),
      describe_partial_terms(trial), describe_report_idle(trial, report$settings)
    )
  }, trials, treated)
  c(
    sprintf(
      "We compared %s%s with %s on %s, overall and in subgroups defined by %s.",
      if (several) "each of " else "", enumerate(treated, Inf), arm_name(trials[[1]], "control"),
      trials[[1]]$outcome, enumerate(terms, Inf)
    ),
    unlist(counts, use.names = FALSE)
  )
}

describe_estimates <- function(report) {
  settings <- report$settings
  strata <- report$trials[[1]]$hazard_strata
  cox <- settings$measure == "hazard_ratio"
  uneven <- is_weighted(settings)
  c(
    paste0(
      "Each estimate is the ", report_estimand(report),
      if (cox) " from a Cox model of that row's units, with Efron's method for ties",
      if (cox && length(strata) > 0) paste(", stratified by", enumerate(strata, Inf)),
      if (!cox && uneven) ", with the arms weighted by the design",
      "."
    ),
    if (cox && uneven) {
      "Where the chance of treatment varied within a risk set, we weighted by its inverse."
    },
    describe_covariate_use(report)
  )
}

describe_covariate_use <- function(report) {
  measure <- report$settings$measure
  covariates <- report_covariates(report)
  if (length(covariates) == 0) {
    return("Estimates were not adjusted for covariates.")
  }
  c(
    sprintf(
      "Estimates were adjusted for %s, %s.", enumerate(covariates, Inf),
      if (measure == "hazard_ratio") {
        "through the model's score (Ye, Shao and Yi 2024)"
      } else {
        "by a linear fit that left out the unit or cluster being predicted"
      }
    ),
    if (is_ratio(measure)) {
      "This adjustment leaves the ratios marginal: they are not conditional on the covariates."
    }
  )
}

describe_report_interval <- function(report) {
  settings <- report$settings
  c(
    if (settings$interval == "randomization") {
      sprintf("Each has %s.", describe_interval(settings))
    } else {
      paste0(
        "The ", describe_level(settings$conf_level), " confidence intervals rest on large samples",
        if (is_ratio(settings$measure)) ", were computed on the log scale",
        if (settings$measure == "win_probability") ", were computed on the log-odds scale",
        if (isTRUE(settings$replayed)) {
          " and use robust standard errors, which ignore any balance that the design enforced"
        } else {
          " and use standard errors that follow the design"
        },
        if (settings$measure %in% c("difference", "rmst")) {
          paste(
            ", or Newcombe's method where events, or values away from a bound, were few",
            "(with exact limits for an arm of under 10 units)"
          )
        },
        "."
      )
    },
    "Intervals are two-sided and not adjusted for multiplicity."
  )
}

describe_report_tests <- function(x, report) {
  settings <- report$settings
  trial <- report$trials[[1]]
  trial$covariates <- report_covariates(report)
  analysis <- list(settings = settings, trial = trial, tests = attr(x, "report")$rows)
  c(
    sprintf(
      "We tested the null hypothesis that treatment %s, against the %s alternative that it %s.",
      describe_null(analysis),
      if (settings$alternative == "two.sided") "two-sided" else "one-sided",
      describe_alternative(analysis)
    ),
    sprintf(
      "Randomization tests re-drew the treatments under %s (%s, seed %d).",
      settings$design, describe_draws(analysis), settings$seed
    ),
    describe_statistic(settings, trial),
    if (settings$measure == "rmst") "The tests also used any follow-up past the horizon.",
    if (!settings$method %in% c("adjusted", "unadjusted")) describe_method(settings)
  )
}

describe_report_adjustment <- function(report) {
  settings <- report$settings
  arms <- length(report$trials)
  adjusted <- settings$multiplicity != "none"
  steps <- c(
    if (settings$alternative == "two.sided") "computed in each direction",
    if (adjusted) {
      paste(
        "adjusted by", multiplicity_names[[settings$multiplicity]], "over",
        if (arms > 1) "each arm's subgroups" else count_of(report$subgroups, "subgroup")
      )
    } else {
      "not adjusted for multiplicity"
    }
  )
  c(
    sprintf(
      "P-values were %s%s.", enumerate(steps),
      if (settings$alternative == "two.sided") ", with the smaller doubled" else ""
    ),
    describe_own_adjustment(settings),
    if (adjusted && arms > 1) {
      sprintf("P-values were then multiplied by %d, the number of treated arms (Bonferroni).", arms)
    },
    describe_union_null(settings),
    sprintf("Subgroups were rejected at level %s.", format(settings$alpha)),
    if (adjusted) "The overall test stands outside that family, and was not adjusted."
  )
}

describe_interaction_test <- function(settings) {
  c(
    sprintf(
      "For each term, a Wald test for interaction asked if its levels share one effect on %s%s.",
      if (is_ratio(settings$measure)) "the log scale" else "the scale of the estimates",
      if (grepl("of clusters", settings$design)) ", allowing for clusters that span levels" else ""
    ),
    "It rests on large samples, is not adjusted for multiplicity, and leaves out any level without",
    "an estimate and its error."
  )
}
