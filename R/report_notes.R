# The words above and below a report's table.

report_header <- function(x, report) {
  settings <- report$settings
  blocks <- unique(report$rows$block)
  treated <- treated_names(x, report)[match(blocks, report$rows$block)]
  c(
    sprintf("Outcome: %s", report$trial$outcome), describe_grades(report$trial),
    unlist(
      Map(describe_comparison, report$trials[blocks], treated, list(settings)), use.names = FALSE
    ),
    sprintf("Design: %s", settings$design)
  )
}

describe_comparison <- function(trial, treated, settings) {
  c(
    sprintf(
      "Treated: %s (%s), against %s (%s)", treated, count_of(trial$treated, "patient"),
      arm_name(trial, "control"), format_count(trial$analysed - trial$treated)
    ),
    describe_missing_rows(trial, settings), describe_idle(trial, settings)
  )
}

# Each note explains a column that is shown. A figure has room for only the `brief` ones.
report_notes <- function(x, display, brief = FALSE) {
  report <- display$report
  x <- display$x
  columns <- colnames(display$cells)
  one_line(c(
    estimate_note(report),
    describe_inverted_ranks(report$settings),
    if (anyNA(x$estimate)) unestimated_note(x, report$settings),
    if (any(endsWith(display$cells[, "estimate"], "(no interval)"))) {
      "A row has no interval if its outcomes do not vary, or it has too few patients or clusters."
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
        sprintf(
          "P for interaction: %s test, which rests on large samples and is not adjusted.",
          report$settings$interaction
        ),
        left_out_note(x, report)
      )
    }
  ))
}

estimate_note <- function(report) {
  settings <- report$settings
  measure <- measure_of(settings)
  covariates <- covariates_of(report)
  strata <- if (!is.null(measure$model)) report$trial$hazard_strata
  paste0(
    "Estimates: ", describe_estimand(settings), sprintf(", treated %s control", measure$joint),
    if (length(strata) > 0) paste(", stratified by", enumerate(strata, Inf)),
    if (length(covariates) > 0) paste(", adjusted for", enumerate(covariates)),
    if (length(covariates) > 0 && measure$ratio) " (the ratio stays marginal)",
    if (settings$traits$weighted) "; they are weighted by the design, unlike the arms' columns",
    sprintf(
      ". CI: two-sided %s interval, not adjusted for multiplicity.", interval_kind(settings)
    )
  )
}

unestimated_note <- function(x, settings) {
  paste0(
    "A row is not estimable", if (any(is.na(x$estimate) & !is.na(x$conf.low))) " (NE)",
    " if an arm has ", measure_of(settings)$lacks, ".",
    if (settings$traits$stratified) " Only strata with both arms count."
  )
}

test_note <- function(report, brief) {
  settings <- report$settings
  two_sided <- settings$alternative == "two.sided"
  paste0(
    sprintf(
      "P values: %s randomization tests of the null that treatment %s",
      if (two_sided) "two-sided" else "one-sided", describe_null(report)
    ),
    if (!two_sided) paste(", against the alternative that it", describe_alternative(report)),
    if (!brief) {
      sprintf(" (%s; %s; seed %d)", describe_test(report), describe_draws(report), settings$seed)
    },
    "."
  )
}

# A test's p-value is shown even when the level that it left out is not.
left_out_note <- function(x, report) {
  rows <- report$rows
  every <- report$family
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
      "Left out of that test, for want of data: %s.",
      paste(left_out, collapse = "; ")
    )
  }
}

# For documents, which put everything under the table.
document_notes <- function(x, display) {
  header <- one_line(report_header(x, display$report))
  c(paste0(sub("[.]$", "", header), ".", collapse = " "), report_notes(x, display))
}
