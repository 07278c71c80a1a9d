# Puts estimates that were made elsewhere in the place of the engine's own.

no_estimate <- function(reason) {
  list(value = NA_real_, std.error = NA_real_, df = NA_real_, reason = reason)
}

no_interaction <- list(
  statistic = NA_real_, p.value = NA_real_, p.trend = NA_real_, value = NA_real_,
  std.error = NA_real_, df = NA_real_, spread = list(NULL)
)

# The contrast that is the slope, by precision, of some estimates along their steps.
trend_weights <- function(steps, errors) {
  weights <- (steps - stats::weighted.mean(steps, 1 / errors^2)) / errors^2
  weights / sum(weights * steps)
}

from_link <- function(scale) switch(scale$link, log = exp, logit = stats::plogis, identity)

# `found` has a `value` on the scale of the link, with its `std.error` and `df`.
shown_estimates <- function(found, scale, level) {
  reach <- stats::qt((1 + level) / 2, found$df) * found$std.error
  values <- list(found$value, found$value - reach, found$value + reach)
  stats::setNames(lapply(values, from_link(scale)), effect_columns)
}

# `found` has the `rows` in the order of the run's, and in a report the `interactions`.
with_estimates <- function(run, found, comparisons, settings) {
  rows <- as.list(found$rows)
  run$rows[effect_columns] <- shown_estimates(rows, run$scale, settings$conf_level)
  own <- setdiff(names(rows), "value")
  run$rows[own] <- rows[own]
  if (!is.null(found$interactions)) {
    tests <- as.list(found$interactions)
    run$spreads <- tests$spread
    # A level with many events or patients and no estimate may be the very one that differs.
    size <- run$rows$events.treated + run$rows$events.control
    size <- ifelse(is.na(size), pmin(run$rows$n.treated, run$rows$n.control), size)
    numbers <- interaction_numbers(list(rows = run$rows, comparisons = comparisons))
    partial <- numbers[which(is.na(rows$value) & size >= 5 & run$rows$term > 0)]
    for (name in setdiff(names(tests), "spread")) tests[[name]][partial] <- NA
    run$interactions <- c(
      tests[c("statistic", "p.value", "p.trend", "std.error")],
      shown_estimates(tests, run$scale, settings$conf_level),
      list(adj.p.value = stats::p.adjust(tests$p.value, "holm"))
    )
  }
  if (isTRUE(settings$shrink)) {
    shrunk <- stack_rows(lapply(seq_along(comparisons), function(comparison) {
      own <- found$rows[run$rows$comparison == comparison, ]
      shrink_estimates(own, comparisons[[comparison]], settings)
    }))
    run$rows[shrunk_columns] <- lapply(shrunk, from_link(run$scale))
  }
  run$remarks <- remark_on_estimates(run, rows, settings)
  run
}

# The first row is the overall one. A row with no estimate has nothing to shrink.
shrink_estimates <- function(rows, trial, settings) {
  reach <- stats::qt((1 + settings$conf_level) / 2, rows$df[1])
  arrays <- c(
    list(estimates = rows$value, errors = rows$std.error, quantile = reach),
    numbered(lapply(trial$terms, `[[`, "code"), "term")
  )
  shrunk <- run_engine(list(task = "shrink", rows = length(trial$rows)), arrays)$shrunk
  lapply(shrunk[effect_columns], function(values) replace(c(NA, values), is.na(rows$value), NA))
}

# The engine's remarks on its own estimates give way to the same on these.
remark_on_estimates <- function(run, found, settings) {
  rows <- run$rows
  settings$scale <- run$scale
  none <- switch(run$scale$link, identity = run$scale$none + settings$null, 0)
  toward <- ifelse(rows$direction == "greater", 1, -1) * run$scale$direction
  leaning <- toward * (found$value - none) / found$std.error
  other_way <- stats::p.adjust(stats::pt(leaning, found$df), "holm")
  marked <- list(
    no_estimate = is.na(found$value), opposed = leaning < 0 & rows$adj.p.value <= settings$alpha,
    other_direction = settings$alternative != "two.sided" & other_way <= settings$alpha
  )
  of_engine <- if (!is.null(settings$model)) {
    # A model of a ratio has its own account of skewness.
    c("sparse", "model_based", "few_units", if (run$scale$link == "log") "skewed")
  }
  kept <- !run$remarks$remark %in% c(names(marked), of_engine)
  marked <- lapply(marked, which)
  list(
    row = c(run$remarks$row[kept], unlist(marked, use.names = FALSE)),
    remark = c(run$remarks$remark[kept], rep(names(marked), lengths(marked)))
  )
}
