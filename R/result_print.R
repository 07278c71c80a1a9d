#' @export
print.adasplit_result <- function(x, digits = 3, ...) {
  if (!is_whole_result(x)) {
    print(plain_data_frame(x), digits = digits, ...)
    return(invisible(x))
  }
  analysis <- analysis_of(x)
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

write_wrapped <- function(paragraphs, exdent = 0) {
  writeLines(strwrap(paragraphs, width = min(100, getOption("width")), exdent = exdent))
}

synthetic_notice <- "SYNTHETIC DATA: these results describe no real trial."

method_names <- c(
  adjusted = "covariate-adjusted", unadjusted = "unadjusted", random_split = "random split",
  adasplit = "AdaSplit", borrow = "borrowed weights", scan = "scan for responders"
)

multiplicity_names <- c(
  fisher = "closed testing with Fisher's combination",
  simes = "closed testing with Simes' combination",
  gamma = "closed testing with a gamma combination",
  union = "closed testing of unions",
  holm = "Holm's procedure", BH = "the Benjamini-Hochberg procedure"
)

result_header <- function(analysis, method = describe_test(analysis)) {
  settings <- analysis$settings
  trial <- analysis$trial
  c(
    if (settings$synthetic) synthetic_notice,
    sprintf("Randomization tests by subgroup: %s", method),
    sprintf(
      "Treated: %s = %s (%s), against %s (%s)", trial$treatment, trial$arms[["treated"]],
      count_of(trial$treated, "unit"), trial$arms[["control"]],
      format_count(trial$analysed - trial$treated)
    ),
    if (settings$null != 0) sprintf("Null: treatment %s", describe_null(analysis)),
    sprintf("Alternative: treatment %s", describe_alternative(analysis)),
    sprintf("Design: %s", settings$design),
    if (trial$other_arms > 0) sprintf("Other arms hold %s.", count_of(trial$other_arms, "row")),
    if (length(trial$missing) > 0) {
      compared <- trial$total - trial$other_arms
      paste(c(
        describe_left_out(compared - trial$analysed, compared, trial$missing),
        if (isTRUE(settings$replayed)) "The replay still assigns every row."
      ), collapse = " ")
    },
    describe_partial_terms(trial),
    describe_idle(trial)
  )
}

describe_partial_terms <- function(trial) {
  partial <- Filter(function(partition) isTRUE(partition$missing > 0), trial$partitions)
  if (length(partial) > 0) {
    counts <- vapply(partial, `[[`, 0L, "missing")
    names(counts) <- vapply(partial, `[[`, "", "name")
    sprintf("Units that lack a term leave only its subgroups: %s.", describe_missing(counts))
  }
}

describe_idle <- function(trial) {
  names <- vapply(trial$partitions, `[[`, "", "name")
  counts <- paste0(count_of(trial$idle, "unit"), if (length(names) > 1) paste(" for", names))
  if (any(trial$idle > 0)) {
    sprintf(
      "Strata with one arm in a subgroup add nothing to its test or estimate; they hold %s.",
      enumerate(counts[trial$idle > 0], Inf)
    )
  }
}

describe_test <- function(analysis) {
  settings <- analysis$settings
  strata <- analysis$trial$hazard_strata
  paste(collapse = ", ", c(
    method_names[[settings$method]],
    if (settings$scores == "rank") "on ranks",
    if (length(strata) > 0) paste("log-rank stratified by", enumerate(strata, Inf)),
    if (settings$studentize) "studentized"
  ))
}

describe_null <- function(analysis) {
  null <- analysis$settings$null
  if (null == 0) "changed no unit's outcome" else paste("added", format(null), "to every outcome")
}

describe_alternative <- function(analysis) {
  settings <- analysis$settings
  outcome <- analysis$trial$outcome
  if (settings$null != 0) {
    amounts <- c(greater = "more", less = "less", two.sided = "more or less")
    paste("adds", amounts[[settings$alternative]], "than", format(settings$null), "to", outcome)
  } else if (is_survival(settings)) {
    verbs <- c(greater = "lengthens", less = "shortens", two.sided = "lengthens or shortens")
    paste(verbs[[settings$alternative]], "the time to the event,", outcome)
  } else {
    verbs <- c(greater = "raises", less = "lowers", two.sided = "raises or lowers")
    paste(verbs[[settings$alternative]], outcome)
  }
}

interval_kind <- function(settings) sub("_", "-", settings$interval)

describe_level <- function(level) paste0(format(100 * level), "%")

result_table <- function(x, analysis, digits) {
  settings <- analysis$settings
  shown <- format_effects(x, digits)
  events <- format_events(x, analysis$events)
  table <- list(
    subgroup = format(shown_labels(x$subgroup, analysis)),
    n = x$n, tested = x$n.inference, treated = events$treated, control = events$control,
    estimate = shown$estimate,
    interval = shown$interval, p = format_p(x$p.value), adj.p = format_p(x$adj.p.value),
    ` ` = ifelse(x$rejected, "*", "")
  )
  names(table)[names(table) == "interval"] <- paste(describe_level(settings$conf_level), "interval")
  if (!splits_sample(settings$method)) {
    table$tested <- NULL
  }
  list2DF(c(Filter(Negate(is.null), table), plain_data_frame(x)[setdiff(names(x), result_columns)]))
}

# Events over units, by arm.
format_events <- function(x, events) {
  if (!is.null(events)) {
    at <- match(x$subgroup, events$subgroup)
    list(
      treated = sprintf("%d/%d", as.integer(events$treated[at]), x$n.treated),
      control = sprintf("%d/%d", as.integer(events$control[at]), x$n - x$n.treated)
    )
  }
}

# All estimates and bounds get the decimals that suit a typical one.
format_effects <- function(x, digits = 3) {
  values <- c(x$estimate, x$conf.low, x$conf.high)
  size <- stats::median(abs(values[is.finite(values)]))
  decimals <- if (isTRUE(size > 0)) digits - 1 - floor(log10(size)) else 0
  number <- function(value) {
    if (decimals > 6 || decimals < -6) {
      sprintf("%.*e", as.integer(digits - 1), value)
    } else {
      sprintf("%.*f", as.integer(max(0, decimals)), value)
    }
  }
  interval <- sprintf("(%s, %s)", number(x$conf.low), number(x$conf.high))
  list(estimate = number(x$estimate), interval = replace(interval, is.na(x$conf.low), "NA"))
}

format_p <- function(p) replace(sprintf("%.4f", p), which(p < 0.00005), "<0.0001")

result_footer <- function(analysis) {
  settings <- analysis$settings
  count <- length(unique(analysis$tests$subgroup))
  c(
    sprintf(
      "* Rejected at level %s, %s.", format(settings$alpha),
      if (settings$multiplicity == "none") {
        "with no adjustment for multiplicity"
      } else if (count == 1) {
        "in a single test"
      } else {
        sprintf("by %s over %d subgroups", multiplicity_names[[settings$multiplicity]], count)
      }
    ),
    sprintf("P-values: %s; seed %d.", describe_draws(analysis), settings$seed),
    sprintf(
      "Estimates: %s, in the whole subgroup, with %s intervals.",
      describe_estimand(settings), interval_kind(settings)
    ),
    if (settings$interval == "randomization" && settings$scores == "rank") {
      "The intervals invert the test on ranks, so they need not hold the estimates."
    },
    if (!is.null(analysis$events)) "Treated and control: events / units."
  )
}

describe_draws <- function(analysis) {
  draws <- count_of(analysis$settings$draws, "Monte-Carlo draw")
  exact <- analysis$tests$exact
  if (all(exact)) "exact" else if (any(exact)) paste(draws, "or exact enumeration") else draws
}
