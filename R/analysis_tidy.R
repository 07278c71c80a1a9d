# What broom and mice ask of a fit.

#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance

#' @rdname summary.adasplit_result
#' @export
tidy.adasplit_result <- function(x, ...) {
  asked <- list(...)
  # mice::pool() passes these two to every model, with `exponentiate = FALSE`.
  pooling <- all(c("effects", "parametric") %in% names(asked))
  analyses <- if (inherits(x, "adasplit_report")) lapply(outcome_reports(x), find_analysis)
  joined <- !is.null(names(analyses))
  analyses <- if (joined) analyses else Filter(Negate(is.null), list(find_analysis(x)))
  ratios <- vapply(analyses, function(analysis) measure_of(analysis$settings)$ratio, TRUE)
  as_is <- isFALSE(asked$exponentiate) || (length(ratios) > 0 && all(ratios))
  harmless <- c("conf.int", "effects", "parametric", "absolute", if (as_is) "exponentiate")
  warn_unused(setdiff(names(asked), harmless), "`tidy()`")
  table <- plain_data_frame(x)
  # By row, the number of its analysis.
  owner <- if (joined) match(paste(x[["outcome"]]), names(analyses)) else rep(1L, nrow(x))
  if (inherits(x, "adasplit_report")) {
    row.names(table) <- NULL
    errors <- lapply(analyses, function(analysis) analysis$rows$std.error)
    table$std.error <- if (length(errors) > 0 && nrow(x) > 0) unsplit(errors, owner)
    if (isTRUE(asked$absolute)) table <- with_absolute_columns(table, analyses, owner)
  } else if (!"term" %in% names(table)) {
    table$term <- table$subgroup
  }
  if (pooling) {
    return(for_pooling(table, analysis_of(x, "x")))
  }
  if (isFALSE(asked$exponentiate)) on_scale(table, log, ratios[owner] %in% TRUE) else table
}

with_absolute_columns <- function(table, analyses, owner) {
  table[absolute_columns] <- list(rep(NA_real_, nrow(table)))
  for (at in intersect(owner, seq_along(analyses))) {
    rows <- analyses[[at]]$rows
    if (!is.null(rows[["risk.difference"]])) {
      table[owner == at, absolute_columns] <- rows[absolute_columns]
    }
  }
  table
}

on_scale <- function(table, scale, rows = TRUE) {
  for (column in intersect(c(effect_columns, shrunk_columns), names(table))) {
    table[[column]][rows] <- scale(table[[column]][rows])
  }
  table
}

# mice averages the rows that share a `term`, and tests each average against 0.
for_pooling <- function(table, analysis) {
  measure <- measure_of(analysis$settings)
  if (!is.null(analysis$search)) {
    abort(
      "Searches cannot be pooled, since each data set has its own rule and tested patients.",
      "Search the incomplete data, once."
    )
  }
  if (!is.null(analysis$interactions)) {
    table$term <- make.unique(name_rows(table, analysis))
  }
  if (analysis$settings$null != 0) {
    inform("The pooled p-values test no effect, not `null`. Compare the pooled interval with it.")
  }
  if (measure$ratio) {
    return(on_scale(table, log))
  }
  if (measure$none == 0) {
    return(table)
  }
  inform("Pooling the log of the win odds, since no effect must be 0.")
  table$std.error <- on_link(table$estimate, table$std.error, list(link = "logit"))[[2]]
  on_scale(table, stats::qlogis)
}

#' @rdname summary.adasplit_result
#' @export
tidy.adasplit_report <- tidy.adasplit_result

#' @rdname summary.adasplit_result
#' @export
glance.adasplit_result <- function(x, ...) {
  warn_unused(names(list(...)), "`glance()`")
  analysis <- analysis_of(x, "x")
  settings <- analysis$settings
  if (!is.null(settings$most_draws)) settings$draws <- settings$most_draws
  trial <- analysis$trial
  total <- function(count) sum(vapply(analysis$comparisons, count, 0L))
  treated <- c(analysis[["treated"]], total(function(trial) trial$treated))[1]
  if (is_pooled(analysis)) settings[c("method", "draws")] <- list("Rubin's rules", NA_integer_)
  left_out <- function(trial) as.integer(trial$total - trial$other_arms - trial$analysed)
  by_side <- function(side) {
    c(if (length(analysis$comparisons) == 1) trial$left_out[[side]], NA_integer_)[1]
  }
  list2DF(c(
    settings[c("method", "design", "alternative", "multiplicity", "alpha", "draws", "seed")],
    list(
      horizon = if (is.null(settings$horizon)) NA_real_ else settings$horizon,
      nobs = treated + trial$analysed - trial$treated, n.treated = treated,
      # Comparisons share their controls, so their counts do not add up.
      n.left.out = if (length(analysis$comparisons) == 1) left_out(trial) else NA_integer_,
      n.subgroups = sum(analysis$rows$term > 0), n.rejected = sum(x$rejected, na.rm = TRUE),
      synthetic = settings$synthetic, version = analysis$version,
      df.residual = df.residual.adasplit_result(x),
      n.left.out.treated = by_side("treated"), n.left.out.control = by_side("control")
    )
  ))
}

#' @rdname summary.adasplit_result
#' @export
glance.adasplit_report <- glance.adasplit_result

#' @rdname summary.adasplit_result
#' @importFrom stats df.residual
#' @export
df.residual.adasplit_result <- function(object, ...) {
  analysis <- analysis_of(object, "object")
  errors <- if ("std.error" %in% names(object)) object$std.error else analysis$rows$std.error
  subgroups <- analysis$family$row[analysis$family$term > 0]
  freedom <- unlist(lapply(analysis$comparisons, `[[`, "freedom"))
  freedom <- freedom[subgroups %in% analysis$rows$row[!is.na(errors)]]
  if (all(analysis$rows$term == 0)) {
    own <- analysis$comparisons[analysis$rows$comparison]
    freedom <- unlist(lapply(own, `[[`, "overall_freedom"))
  }
  if (length(freedom) == 0) NA_integer_ else max(1L, min(freedom))
}

#' @rdname summary.adasplit_result
#' @export
df.residual.adasplit_report <- df.residual.adasplit_result

# By subgroup: its randomized units, less one for each stratum and one for the effect.
count_freedom <- function(term, trial) {
  count <- function(code) tabulate(code, length(term$label))
  distinct <- function(ids) {
    keys <- term$code + (length(term$label) + 1) * as.double(ids)
    count(term$code[!duplicated(keys)])
  }
  units <- if (is.null(trial$cluster)) count(term$code) else distinct(trial$cluster)
  units - 1L - if (is.null(trial$stratum)) 1L else distinct(trial$stratum)
}
