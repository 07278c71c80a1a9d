# The words above and below a report's table.

report_header <- function(x, report) {
  settings <- report$settings
  blocks <- unique(report$rows$block)
  treated <- treated_names(x, report)[match(blocks, report$rows$block)]
  c(
    sprintf("Outcome: %s", report$trials[[1]]$outcome),
    unlist(
      Map(describe_comparison, report$trials[blocks], treated, list(settings)), use.names = FALSE
    ),
    sprintf("Design: %s", settings$design)
  )
}

describe_comparison <- function(trial, treated, settings) {
  compared <- trial$total - trial$other_arms
  c(
    sprintf(
      "Treated: %s (%s), against %s (%s)", treated, count_of(trial$treated, "unit"),
      arm_name(trial, "control"), format_count(trial$analysed - trial$treated)
    ),
    if (length(trial$missing) > 0) {
      describe_left_out(compared - trial$analysed, compared, trial$missing)
    },
    describe_report_idle(trial, settings)
  )
}

# A hazard ratio is not made stratum by stratum, so it can still use those units.
describe_report_idle <- function(trial, settings) {
  text <- describe_idle(trial)
  if (settings$measure == "hazard_ratio") sub(" or estimate", "", text, fixed = TRUE) else text
}

is_stratified <- function(settings) {
  grepl("within strata", settings$design, fixed = TRUE) && !isTRUE(settings$replayed)
}

# Whether the chance of treatment can differ between units.
is_weighted <- function(settings) {
  is_stratified(settings) || grepl("unit probabilities|^a custom design", settings$design)
}

# Each note explains a column that is shown. A figure has room for only the `brief` ones.
report_notes <- function(x, display, brief = FALSE) {
  report <- display$report
  columns <- colnames(display$cells)
  one_line(c(
    estimate_note(report),
    if (any(display$cells[, "estimate"] == "not estimable")) unestimated_note(report),
    if (any(endsWith(display$cells[, "estimate"], "(no interval)"))) {
      "A row has no interval if its outcomes do not vary, or it has too few units or clusters."
    },
    if (any(c("p", "adj.p") %in% columns)) test_note(report, brief),
    if (length(display$starred) > 0) {
      star_note(report)
    } else if ("p" %in% columns) {
      "They are not adjusted for multiplicity."
    },
    conflict_notes(x, display),
    if ("p.interaction" %in% columns && any(display$lines$kind == "term")) {
      c(
        "P for interaction: Wald test, which rests on large samples and is not adjusted.",
        left_out_note(x, report)
      )
    }
  ))
}

report_estimand <- function(report) {
  binary_difference <- report$kind == "binary" && report$settings$measure == "difference"
  if (binary_difference) "difference in risks" else describe_estimand(report$settings)
}

report_covariates <- function(report) unique(unlist(lapply(report$trials, `[[`, "covariates")))

estimate_note <- function(report) {
  settings <- report$settings
  covariates <- report_covariates(report)
  strata <- if (settings$measure == "hazard_ratio") report$trials[[1]]$hazard_strata
  paste0(
    "Estimates: ", report_estimand(report),
    if (settings$measure %in% c("difference", "rmst")) ", treated minus control",
    if (is_ratio(settings$measure) && report$kind != "ordinal") ", treated over control",
    if (length(strata) > 0) paste(", stratified by", enumerate(strata, Inf)),
    if (length(covariates) > 0) paste(", adjusted for", enumerate(covariates)),
    if (length(covariates) > 0 && is_ratio(settings$measure)) " (the ratio stays marginal)",
    if (is_weighted(settings)) "; they are weighted by the design, unlike the arms' columns",
    sprintf(
      ". CI: two-sided %s interval, not adjusted for multiplicity.", interval_kind(settings)
    )
  )
}

unestimated_note <- function(report) {
  lack <- switch(report$settings$measure,
    risk_ratio = "no units or no events",
    hazard_ratio = paste0(
      "no units, or no events while the other is at risk",
      if (length(report$trials[[1]]$hazard_strata) > 0) " in the same stratum"
    ),
    odds_ratio = "no units, no events or only events",
    win_odds = "no units, or if the arms' outcomes do not overlap",
    rmst = "no units, or too short a follow-up",
    "no units"
  )
  paste0(
    "A row is not estimable if an arm has ", lack, ".",
    if (is_stratified(report$settings)) " Only strata with both arms count."
  )
}

test_note <- function(report, brief) {
  settings <- report$settings
  analysis <- list(settings = settings, trial = report$trials[[1]], tests = report$rows)
  two_sided <- settings$alternative == "two.sided"
  paste0(
    sprintf(
      "P values: %s randomization tests of the null that treatment %s",
      if (two_sided) "two-sided" else "one-sided", describe_null(analysis)
    ),
    if (!two_sided) paste(", against the alternative that it", describe_alternative(analysis)),
    if (!brief) {
      sprintf(" (%s; %s; seed %d)", report_test(report), describe_draws(analysis), settings$seed)
    },
    "."
  )
}

# The adjusted method adjusts for nothing when it is given nothing.
report_test <- function(report) {
  settings <- report$settings
  bare <- length(report_covariates(report)) == 0 && settings$mu$kind != "vector"
  if (settings$method == "adjusted" && bare) {
    settings$method <- "unadjusted"
  }
  test <- describe_test(list(settings = settings, trial = report$trials[[1]]))
  # Beside a column of adjusted p-values, "unadjusted" would be read as about those.
  sub("^unadjusted", "no covariates", test)
}

star_note <- function(report) {
  settings <- report$settings
  shown <- sum(report$rows$term > 0)
  paste0(
    "* Rejected at level ", format(settings$alpha),
    if (settings$multiplicity == "none") {
      ", with no adjustment for multiplicity"
    } else {
      paste(", after adjustment by", describe_family(report))
    },
    if (shown < report$subgroups) "; not all subgroups are shown",
    ".",
    if (any(report$rows$term == 0)) " The overall test stands apart, and gets no star."
  )
}

describe_family <- function(report) {
  procedure <- multiplicity_names[[report$settings$multiplicity]]
  arms <- length(report$trials)
  if (arms == 1) {
    return(paste(procedure, "over", count_of(report$subgroups, "subgroup")))
  }
  sprintf(
    "%s within each arm and Bonferroni's correction over %d arms (%s in all)",
    procedure, arms, count_of(report$subgroups, "test")
  )
}

# A test's p-value is shown even when the level that it left out is not.
left_out_note <- function(x, report) {
  rows <- report$rows
  every <- attr(x, "report")$rows
  key <- function(rows) paste(rows$block, rows$term)
  firsts <- which(!duplicated(key(rows)) & !is.na(x$p.interaction))
  terms <- name_terms(x, report)
  left_out <- unlist(lapply(firsts, function(first) {
    shown <- one_line(x$level)[key(rows) == key(rows)[first] & rows$compared %in% FALSE]
    hidden <- sum(key(every) == key(rows)[first] & every$compared %in% FALSE) - length(shown)
    levels <- c(shown, if (hidden > 0) paste(count_of(hidden, "level"), "not shown"))
    if (length(levels) > 0) sprintf("%s (%s)", enumerate(levels, Inf), terms[first])
  }))
  if (length(left_out) > 0) {
    sprintf(
      "Left out of that test, for want of an estimate or its error: %s.",
      paste(left_out, collapse = "; ")
    )
  }
}

# For documents, which put everything under the table.
document_notes <- function(x, display) {
  header <- one_line(report_header(x, display$report))
  c(paste0(sub("[.]$", "", header), ".", collapse = " "), report_notes(x, display))
}
