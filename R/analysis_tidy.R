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
  analysis <- find_analysis(x)
  ratio <- !is.null(analysis) && measure_of(analysis$settings)$ratio
  as_is <- identical(list(...)$exponentiate, ratio)
  # mice::pool() passes the last three to every model.
  harmless <- c("conf.int", "effects", "parametric", if (as_is) "exponentiate")
  warn_unused(setdiff(names(list(...)), harmless), "`tidy()`")
  table <- plain_data_frame(x)
  if (inherits(x, "adasplit_report")) {
    row.names(table) <- NULL
    table$std.error <- analysis$rows$std.error
  } else if (!"term" %in% names(table)) {
    table$term <- table$subgroup
  }
  table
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
  total <- function(count) sum(vapply(analysis$trials, count, 0L))
  treated <- total(function(trial) trial$treated)
  left_out <- function(trial) as.integer(trial$total - trial$other_arms - trial$analysed)
  list2DF(c(
    settings[c("method", "design", "alternative", "multiplicity", "alpha", "draws", "seed")],
    list(
      horizon = if (is.null(settings$horizon)) NA_real_ else settings$horizon,
      nobs = treated + trial$analysed - trial$treated, n.treated = treated,
      # Comparisons share their controls, so their counts do not add up.
      n.left.out = if (length(analysis$trials) == 1) left_out(trial) else NA_integer_,
      n.subgroups = sum(analysis$rows$term > 0), n.rejected = sum(x$rejected, na.rm = TRUE),
      synthetic = settings$synthetic, version = analysis$version,
      df.residual = df.residual.adasplit_result(x)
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
  freedom <- unlist(lapply(analysis$trials, `[[`, "freedom"))
  freedom <- freedom[subgroups %in% analysis$rows$row[!is.na(errors)]]
  if (length(freedom) == 0) NA_integer_ else max(1L, min(freedom))
}

# By subgroup: its randomized units, less one for each stratum and one for the effect.
count_freedom <- function(partition, trial) {
  count <- function(code) tabulate(code, length(partition$label))
  distinct <- function(ids) {
    keys <- partition$code + (length(partition$label) + 1) * as.double(ids)
    count(partition$code[!duplicated(keys)])
  }
  units <- if (is.null(trial$cluster)) count(partition$code) else distinct(trial$cluster)
  units - 1L - if (is.null(trial$stratum)) 1L else distinct(trial$stratum)
}
