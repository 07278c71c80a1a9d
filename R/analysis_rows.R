# Ties the rows of a result or a report to the analysis that is stored with it, however they have
# since been dropped, sorted, rounded or renamed.

# The stored analysis, with the whole `family` and the `rows` that are still in the table, or NULL.
find_analysis <- function(x) {
  is_report <- inherits(x, "adasplit_report")
  stored <- stored_with(x)
  if (!is.list(stored) || !all((if (is_report) report_columns else result_columns) %in% names(x))) {
    return(NULL)
  }
  analysis <- upgrade_analysis(check_format(stored), x)
  family <- analysis$rows
  family$row <- seq_len(nrow(family))
  at <- if (is_report) locate_report_rows(x, family) else match(x$subgroup, family$label)
  if (anyNA(at) || anyDuplicated(at) || mixes_analyses(x, family, at)) {
    return(NULL)
  }
  analysis$rows <- if (identical(at, family$row)) family else family[at, ]
  c(analysis, list(family = family, trial = analysis$comparisons[[1]]))
}

stored_with <- function(x) {
  if (inherits(x, c("adasplit_result", "adasplit_report"))) {
    # Format 2 kept a report's under another name.
    c(attr(x, "analysis"), attr(x, "report"))
  }
}

analysis_of <- function(fit, name = "fit") {
  analysis <- find_analysis(fit)
  if (!is.null(analysis)) {
    return(analysis)
  }
  if (length(outcome_reports(fit)) > 0) {
    abort(sprintf("`%s` joins outcomes.", name), "Use each outcome's own report here.")
  }
  abort_unmatched(fit, name)
}

abort_unmatched <- function(fit, name) {
  if (is.null(c(stored_with(fit), attr(fit, "outcomes")))) {
    abort_argument(name, "a result or a report of this package, with all its columns", fit)
  }
  abort(
    sprintf("`%s` no longer matches the analysis that is stored with it.", name),
    "Keep all its columns and its counts, and add no rows from another analysis."
  )
}

result_of <- function(x, name = "x") {
  if (!inherits(x, "adasplit_result")) {
    abort_argument(name, "a result of `rt_subgroup()` or `adasplit()` with all its columns", x)
  }
  analysis_of(x, name)
}

report_of <- function(x, name = "x") {
  if (!inherits(x, "adasplit_report")) {
    abort_argument(name, "a result of `subgroup_report()`, with all its columns", x)
  }
  analysis_of(x, name)
}

# A row is found by its numbers, since it may have been renamed, and among equals by its names.
locate_report_rows <- function(x, family) {
  key <- function(arm, term, level) paste(arm, term, level, sep = "\r")
  named <- match(
    key(if (!is.null(family[["arm"]])) x[["arm"]], x$term, x$level),
    key(family[["arm"]], family$heading, family$level)
  )
  at <- rep(NA_integer_, nrow(x))
  for (row in seq_along(at)) {
    alike <- family$n.treated == x$n.treated[row] & family$n.control == x$n.control[row]
    alike <- setdiff(which(alike), at)
    changes <- count_changes(x, family, row, alike)
    nearest <- alike[changes == min(changes, Inf)]
    guesses <- c(named[row], attr(x, "row.names")[row])
    likely <- nearest[is_rounding(x$p.value[row], family$p.value[nearest])]
    found <- c(intersect(guesses, likely), likely, intersect(named[row], alike))
    at[row] <- as.integer(found[1])
  }
  at
}

is_rounding <- function(shown, stored) {
  if (!is.numeric(shown) || !is.numeric(stored)) {
    return(rep(TRUE, length(stored)))
  }
  same <- (shown == stored) %in% TRUE | is.na(shown) & is.na(stored)
  for (digits in if (!all(same)) 0:12) {
    near <- function(rounded) abs(shown - rounded) <= 1e-12 * abs(shown)
    same <- same | (near(round(stored, digits)) | near(signif(stored, digits))) %in% TRUE
  }
  same
}

witnesses <- c("estimate", "statistic", "p.value", "adj.p.value", "mean.treated", "events.treated")

# In how many columns some `rows` of `x` are neither the stored ones `at`, nor those rounded.
count_changes <- function(x, family, rows, at) {
  changes <- integer(length(at))
  for (column in intersect(intersect(witnesses, names(x)), names(family))) {
    changes <- changes + !is_rounding(.subset2(x, column)[rows], .subset2(family, column)[at])
  }
  changes
}

# Stacking parts of two analyses, as dplyr::bind_rows() does, keeps the first one's attributes. The
# other's rows then differ from what is stored in more ways than an edit would make them.
mixes_analyses <- function(x, family, at) {
  foreign <- count_changes(x, family, seq_along(at), at) > 1
  any(foreign) && !all(foreign) || length(unique(x[["measure"]])) > 1
}

# The table with its rounded columns as they were stored. A p-value that was rounded to 0 or to
# `alpha` would print wrongly, and notes would see conflicts that are not there.
unrounded <- function(x, analysis) {
  stored <- analysis$rows
  stored$p.interaction <- analysis$interactions$p.value[interaction_numbers(analysis)]
  x <- plain_data_frame(x)
  for (column in intersect(names(Filter(is.numeric, x)), names(Filter(is.numeric, stored)))) {
    if (all(is_rounding(x[[column]], stored[[column]]))) {
      x[[column]] <- stored[[column]]
    }
  }
  x
}

# Rows, or whole analyses, on which the engine remarked.
has_remark <- function(analysis, remark, rows = analysis$rows) {
  rows$row %in% analysis$remarks$row[analysis$remarks$remark == remark]
}

count_subgroups <- function(analysis) sum(analysis$family$term > 0)

plain_data_frame <- function(x) {
  rows <- attr(x, "row.names")
  attributes(x) <- list(names = names(x))
  structure(x, row.names = rows, class = "data.frame")
}

#' @export
as.data.frame.adasplit_result <- function(x, ...) plain_data_frame(x)

#' @export
as.data.frame.adasplit_report <- as.data.frame.adasplit_result

#' @export
`[.adasplit_result` <- function(x, ...) {
  part <- NextMethod()
  if (!is.data.frame(part)) {
    return(part)
  }
  keep_analysis(part, x)
}

# `part` as a result or report like `x`, if its rows are still those of that analysis.
keep_analysis <- function(part, x) {
  class(part) <- class(x)
  for (name in c("analysis", "report", "outcomes")) {
    attr(part, name) <- attr(x, name, exact = TRUE)
  }
  matches <- !is.null(find_analysis(part)) || !is.null(outcome_reports(part))
  if (matches) part else plain_data_frame(part)
}

#' @export
`[.adasplit_report` <- `[.adasplit_result`

#' @export
transform.adasplit_report <- function(`_data`, ...) { # nolint: object_name.
  keep_analysis(NextMethod(), `_data`)
}

# Stacked results must not be printed under the first one's description.
#' @export
rbind.adasplit_result <- function(...) {
  given <- list(...)
  tables <- vapply(given, is.data.frame, TRUE)
  columns <- unique(unlist(lapply(given[tables], names)))
  given[tables] <- lapply(given[tables], with_columns, columns)
  do.call(rbind, given)
}

# Outcomes of different kinds have different columns.
with_columns <- function(x, columns) {
  table <- plain_data_frame(x)
  table[setdiff(columns, names(table))] <- list(rep(NA, nrow(table)))
  table[columns]
}
