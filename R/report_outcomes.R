#' Several outcomes in one report
#'
#' `rbind(Death = a, Stroke = b)` joins reports into one that prints and draws in headed blocks.
#' Each outcome keeps its own measure and its own adjustment: the p-values are **not** adjusted for
#' the number of outcomes. Without names, `rbind()` gives a plain data frame.
#'
#' In the figure, neighbouring outcomes share an axis if they have the same columns and a measure
#' that has no units, such as the hazard ratio. Rows may be dropped, sorted within their outcome or
#' renamed, as in any report. Use [summary()][summary.adasplit_report] and [interactions()] on the
#' reports that you joined.
#'
#' @param ... Results of [subgroup_report()], each named by its heading. To add to a report of
#'   several outcomes, give that one without a name.
#' @return A report with the further column `outcome`.
#' @examples
#' recurrence <- subgroup_report(
#'   Surv(time, status) ~ rx, subset(survival::colon, etype == 1), ~ I(age > 60),
#'   treated = "Lev+5FU", reference = "Obs", seed = 1
#' )
#' death <- update(recurrence, data = subset(survival::colon, etype == 2))
#' both <- rbind(Recurrence = recurrence, Death = death)
#' both
#' plot(both)
#' @export
rbind.adasplit_report <- function(...) {
  given <- Filter(Negate(is.null), list(...))
  given[c("deparse.level", "make.row.names", "stringsAsFactors")] <- NULL
  parts <- if (any(nzchar(names(given)))) {
    Map(function(x, name) {
      parts <- outcome_reports(x)
      if (length(parts) > 0 && nzchar(name)) {
        names(parts) <- if (is.null(names(parts))) name else paste0(name, ": ", names(parts))
      }
      if (!is.null(names(parts))) parts
    }, unname(given), names(given))
  }
  if (length(parts) == 0 || any(lengths(parts) == 0)) {
    return(rbind.adasplit_result(...))
  }
  join_outcomes(unlist(parts, recursive = FALSE))
}

join_outcomes <- function(parts) {
  if (anyDuplicated(names(parts))) {
    repeated <- names(parts)[duplicated(names(parts))][1]
    abort(sprintf("Two outcomes are named %s.", quote_values(repeated)), "Give each its own name.")
  }
  columns <- union(unlist(lapply(parts, names)), "outcome")
  tables <- Map(function(part, name) {
    replace(with_columns(part, columns), "outcome", list(rep(name, nrow(part))))
  }, parts, names(parts))
  structure(
    do.call(rbind, tables),
    outcomes = lapply(parts, stored_with), class = c("adasplit_report", "data.frame")
  )
}

# The report of each outcome, named if they were joined; NULL if some rows match no analysis.
outcome_reports <- function(x) {
  stored <- attr(x, "outcomes")
  if (!inherits(x, "adasplit_report") || is.null(stored)) {
    return(if (inherits(x, "adasplit_report") && !is.null(find_analysis(x))) list(x))
  }
  if (is.null(x[["outcome"]])) {
    return(NULL)
  }
  names <- paste(x[["outcome"]])
  parts <- lapply(stats::setNames(nm = unique(names)), function(name) {
    table <- plain_data_frame(x)[names == name, ]
    row.names(table) <- NULL
    nearest_report(table, stored[order(names(stored) != name)])
  })
  if (all(lengths(parts) > 0)) parts
}

# The table as a report of the first analysis that it differs least from, or NULL. So an outcome
# that was renamed is known by its numbers.
nearest_report <- function(table, analyses) {
  nearest <- NULL
  fewest <- 2
  rows <- seq_len(nrow(table))
  for (analysis in analyses) {
    part <- structure(table, analysis = analysis, class = c("adasplit_report", "data.frame"))
    found <- find_analysis(part)
    changes <- if (is.null(found)) Inf else max(0, count_changes(part, found$rows, rows, rows))
    if (changes < fewest) {
      nearest <- part
      fewest <- changes
    }
    if (fewest == 0) break
  }
  nearest
}

# An argument may give each outcome its own value, by name.
for_outcome <- function(value, argument, section, display) {
  if (is.null(section$name) || is.null(names(value))) {
    return(value)
  }
  outcomes <- vapply(display$sections, `[[`, "", "name")
  if (!all(names(value) %in% outcomes) || anyDuplicated(names(value))) {
    abort(
      sprintf("The names in `%s` must be those of outcomes, each once.", argument),
      sprintf("These are %s.", enumerate(quote_values(outcomes)))
    )
  }
  if (section$name %in% names(value)) value[[section$name]]
}
