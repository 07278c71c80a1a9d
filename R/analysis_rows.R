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
  c(analysis, list(family = family, trial = analysis$trials[[1]]))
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
  if (is.null(stored_with(fit))) {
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

# A row is named by its arm, term and level. One that the user renamed is found by its numbers.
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
    gaps <- abs(family$p.value[alike] - if (is.numeric(x$p.value)) x$p.value[row] else NA)
    likely <- alike[is_rounding(x$p.value[row], family$p.value[alike])]
    guesses <- c(named[row], attr(x, "row.names")[row])
    at[row] <- as.integer(c(
      intersect(guesses, likely), intersect(alike[order(gaps)], likely), intersect(named[row], alike)
    )[1])
  }
  at
}

is_rounding <- function(shown, stored) {
  if (!is.numeric(shown) || !is.numeric(stored)) {
    return(rep(TRUE, length(stored)))
  }
  same <- (shown == stored) %in% c(TRUE, NA)
  for (digits in if (!all(same)) 0:12) {
    near <- function(rounded) abs(shown - rounded) <= 1e-12 * abs(shown)
    same <- same | (near(round(stored, digits)) | near(signif(stored, digits))) %in% TRUE
  }
  same
}

# Stacking parts of two analyses, as dplyr::bind_rows() does, keeps the first one's attributes. The
# other's rows then differ from what is stored in more ways than an edit would make them.
mixes_analyses <- function(x, family, at) {
  witnesses <- c("estimate", "statistic", "p.value", "adj.p.value", "mean.treated", "events.treated")
  changed <- 0
  for (column in intersect(intersect(witnesses, names(x)), names(family))) {
    changed <- changed + !is_rounding(.subset2(x, column), .subset2(family, column)[at])
  }
  any(changed > 1) && !all(changed > 1)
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
  attr(part, "analysis") <- attr(x, "analysis")
  attr(part, "report") <- attr(x, "report")
  if (is.null(find_analysis(part))) plain_data_frame(part) else part
}

#' @export
`[.adasplit_report` <- `[.adasplit_result`

# Stacked results must not be printed under the first one's description.
#' @export
rbind.adasplit_result <- function(...) {
  do.call(rbind, lapply(list(...), function(x) if (is.data.frame(x)) plain_data_frame(x) else x))
}

#' @export
rbind.adasplit_report <- rbind.adasplit_result
