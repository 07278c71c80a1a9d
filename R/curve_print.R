# A curve in words and as a table.

# The stored analysis, or NULL for a table that has lost its columns or gained another's rows.
find_curve <- function(x) {
  columns <- c("value", effect_columns, "band.low", "band.high")
  stored <- attr(x, "curve", exact = TRUE)
  if (is.null(stored) || !all(columns %in% names(x)) || nrow(x) == 0) {
    return(NULL)
  }
  own <- function(estimate) any(is_rounding(estimate, stored$curve$points$estimate))
  if (all(vapply(x$estimate, own, TRUE))) {
    stored$rows$row <- seq_len(nrow(stored$rows))
    c(check_format(stored), list(trial = stored$comparisons[[1]], family = stored$rows))
  }
}

curve_of <- function(x, name) {
  analysis <- find_curve(x)
  if (is.null(analysis)) abort_argument(name, "a result of `effect_curve()`, with its columns", x)
  analysis
}

describe_lacking <- function(curve, code = identity) {
  if (sum(curve$lacking) > 0) {
    sprintf(
      "The curve leaves out %s without %s%s.", count_of(sum(curve$lacking), "patient"),
      code(c(curve[["label"]], curve$along)[1]), describe_by_arm(curve$lacking)
    )
  }
}

describe_reach <- function(curve) {
  ends <- range(curve$points$value)
  beyond <- mean(curve$quantiles < ends[1] | curve$quantiles > ends[2])
  if (beyond > 0.15) {
    sprintf(
      "About %s of the patients lie beyond the curve, where events or follow-up are lacking.",
      describe_level(round(beyond, 1))
    )
  }
}

describe_curve <- function(analysis) {
  curve <- analysis$curve
  covariates <- label_of(setdiff(covariates_of(analysis), curve$along), analysis)
  c(
    sprintf(
      "Does the effect vary? %s for any shape, and %s for a steady trend.",
      with_p(curve$p.heterogeneity), with_p(curve$p.trend)
    ),
    if (length(covariates) > 0) sprintf("Adjusted for %s.", enumerate(covariates)),
    describe_lacking(curve), describe_reach(curve),
    if (curve$terms == 2) "Too few values, events or clusters are at hand to show a bend.",
    "The curve is drawn toward flat, but no further than its interval's limit.",
    "It and the band blur a sudden change, and can swing past it."
  )
}

as_curve_values <- function(values, curve) {
  kind <- c(curve$shown_as, "number")[1]
  switch(kind, date = .Date(values), time = .POSIXct(values, "UTC"), values)
}

#' @rdname effect_curve
#' @param x A result of `effect_curve()`.
#' @param digits The significant digits to print.
#' @export
print.adasplit_curve <- function(x, digits = 3, ...) {
  analysis <- find_curve(x)
  if (is.null(analysis)) {
    print(plain_data_frame(x), digits = digits, ...)
    return(invisible(x))
  }
  local_plain_numbers()
  settings <- analysis$settings
  trial <- analysis$trial
  write_wrapped(exdent = 2, c(
    if (settings$synthetic) synthetic_notice,
    sprintf("%s, along %s", capitalise(describe_estimand(settings)), analysis$curve$label),
    paste("Outcome:", outcome_name(analysis)),
    paste("Treated:", describe_arms(trial, arm_name(trial, "treated"), arm_name(trial, "control"))),
    describe_pools(list(trial), arm_name(trial, "treated")),
    describe_reading(trial), describe_missing_rows(trial, settings),
    describe_unequal_losses(analysis), ""
  ))
  rows <- plain_data_frame(x)[unique(round(seq(1, nrow(x), length.out = min(nrow(x), 11)))), ]
  print(curve_table(rows, analysis, digits), row.names = FALSE, ...)
  write_wrapped(c(
    "", if (nrow(rows) < nrow(x)) sprintf("%d of its %d rows are shown.", nrow(rows), nrow(x)),
    "The band holds for all values at once. It and the tests rest on large samples.",
    describe_curve(analysis)
  ))
  invisible(x)
}

curve_table <- function(rows, analysis, digits) {
  limits <- function(low, high) {
    effects <- list(estimate = rows$estimate, conf.low = low, conf.high = high)
    times <- shown_scale(analysis$settings)
    format_effects(lapply(effects, `*`, times), digits, times * no_effect(analysis$settings))
  }
  alone <- limits(rows$conf.low, rows$conf.high)
  level <- describe_level(analysis$settings$conf_level)
  estimate <- if (measure_of(analysis$settings)$points) "percentage points" else "estimate"
  list2DF(stats::setNames(
    list(
      format(as_curve_values(rows$value, analysis$curve), digits = digits), alone$estimate,
      alone$interval, limits(rows$band.low, rows$band.high)$interval
    ),
    c(analysis$curve$label, estimate, paste(level, c("interval", "band")))
  ))
}

#' @export
update.adasplit_curve <- function(object, ...) {
  abort("A curve does not keep its call.", "Call `effect_curve()` again.")
}

#' @export
as.data.frame.adasplit_curve <- function(x, ...) plain_data_frame(x)

#' @export
tidy.adasplit_curve <- function(x, ...) {
  warn_unused(names(list(...)), "`tidy()`")
  plain_data_frame(x)
}

#' @export
rbind.adasplit_curve <- function(...) rbind.adasplit_result(...)

#' @export
glance.adasplit_curve <- function(x, ...) {
  warn_unused(names(list(...)), "`glance()`")
  analysis <- curve_of(x, "x")
  curve <- analysis$curve
  list2DF(list(
    along = curve$along, measure = analysis$settings$measure,
    nobs = analysis$trial$analysed - sum(curve$lacking), df = as.integer(curve$terms - 1),
    overall = analysis$rows$estimate[1], p.heterogeneity = curve$p.heterogeneity,
    p.trend = curve$p.trend, synthetic = analysis$settings$synthetic, version = analysis$version
  ))
}
