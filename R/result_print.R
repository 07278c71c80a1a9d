#' @export
print.adasplit_result <- function(x, digits = 3, ...) {
  analysis <- find_analysis(x)
  if (is.null(analysis)) {
    return(print_plain(x, digits = digits, ...))
  }
  write_wrapped(result_header(analysis), exdent = 2)
  cat("\n")
  # However long the labels, a p-value stays on the line of its subgroup.
  withr::with_options(list(width = 10000), {
    print(result_table(x, analysis, digits), row.names = FALSE, ...)
  })
  cat("\n")
  write_wrapped(result_footer(analysis))
  invisible(x)
}

# For rows that the stored analysis no longer describes.
print_plain <- function(x, ...) {
  write_wrapped(if (isTRUE(stored_with(x)$settings$synthetic)) synthetic_notice)
  print(plain_data_frame(x), ...)
  invisible(x)
}

result_header <- function(analysis, method = describe_test(analysis)) {
  settings <- analysis$settings
  trial <- analysis$trial
  c(
    if (settings$synthetic) synthetic_notice,
    sprintf("Randomization tests by subgroup: %s", method),
    paste("Treated:", describe_arms(
      trial, paste(trial$treatment, "=", trial$arms[["treated"]]), trial$arms[["control"]]
    )),
    describe_pools(list(trial), trial$arms[["treated"]]),
    if (settings$null != 0) sprintf("Null: treatment %s", describe_null(analysis)),
    sprintf("Alternative: treatment %s", describe_alternative(analysis)),
    describe_reading(trial), model_header(settings),
    sprintf("Design: %s", settings$design),
    if (trial$other_arms > 0) sprintf("Other arms hold %s.", count_of(trial$other_arms, "row")),
    describe_missing_rows(trial, settings), describe_unequal_losses(analysis),
    describe_partial_terms(trial),
    describe_idle(trial, settings, variable_names(NULL, analysis))
  )
}

result_table <- function(x, analysis, digits) {
  settings <- analysis$settings
  shown <- format_effects(x, digits, no_effect(settings))
  events <- if (has_events(analysis$family)) format_events(x, analysis$rows, settings)
  table <- list(
    subgroup = format(
      paste0(shown_labels(x$subgroup, analysis), mark_idle(analysis$rows, analysis))
    ),
    n = x$n, tested = x$n.inference, treated = events$treated, control = events$control,
    estimate = shown$estimate,
    interval = shown$interval, p = format_p(x$p.value), adj.p = format_p(x$adj.p.value),
    ` ` = ifelse(x$rejected, "*", "")
  )
  names(table)[names(table) == "interval"] <- paste(describe_level(settings$conf_level), "interval")
  if (!method_of(settings)$splits) {
    table$tested <- NULL
  }
  list2DF(c(Filter(Negate(is.null), table), plain_data_frame(x)[setdiff(names(x), result_columns)]))
}

has_events <- function(rows) !all(is.na(rows[["events.treated"]]))

# A patient may have many events, and these are then no share of the patients.
has_many_events <- function(settings) measure_of(settings)$columns[1] == "rate"

format_events <- function(x, rows, settings) {
  over <- function(patients) if (!has_many_events(settings)) paste0("/", patients)
  list(
    treated = paste0(rows$events.treated, over(x$n.treated)),
    control = paste0(rows$events.control, over(x$n - x$n.treated))
  )
}

# All estimates and bounds get the decimals that suit a typical one.
format_effects <- function(x, digits = 3, null = 0) {
  values <- c(x$estimate, x$conf.low, x$conf.high)
  size <- stats::median(abs(values[is.finite(values)]))
  decimals <- if (isTRUE(size > 0)) digits - 1 - floor(log10(size)) else 0
  more <- decimals_to_exclude(x, null, decimals)
  number <- function(value) {
    if (decimals > 6 || decimals < -6) {
      sprintf("%.*e", as.integer(digits - 1), value)
    } else {
      format_fixed(value, max(0, decimals) + more)
    }
  }
  interval <- sprintf("(%s, %s)", number(x$conf.low), number(x$conf.high))
  list(estimate = number(x$estimate), interval = replace(interval, is.na(x$conf.low), "NA"))
}

format_p <- function(p) replace(sprintf("%.4f", p), which(p < 0.00005), "<0.0001")

result_footer <- function(analysis) {
  settings <- analysis$settings
  c(
    star_note(analysis),
    sprintf("P-values: %s; seed %d.", describe_draws(analysis), settings$seed),
    describe_union_null(settings),
    if (is.null(settings$model)) {
      sprintf(
        "Estimates: %s, in the whole subgroup, with %s intervals.",
        describe_estimand(settings), interval_kind(settings)
      )
    } else {
      sprintf("Estimates: %s.", describe_model_estimand(analysis))
    },
    describe_reasons(analysis$rows, analysis$rows$label), describe_dropout(settings),
    describe_plain_tests(analysis),
    describe_inverted_ranks(settings), describe_crossed_strata(settings),
    if (has_events(analysis$family)) {
      over <- if (!has_many_events(settings)) sprintf(" / %ss", row_noun(analysis$trial))
      paste0("Treated and control: events", over, ".")
    }
  )
}
