# The columns that a report's table can have, and what each holds.

# The keys of the columns of p-values, by their names in `columns`.
p_columns <- c(
  p.value = "p", adj.p.value = "adj.p", p.interaction = "p.interaction",
  adj.p.interaction = "adj.p.interaction", p.trend = "p.trend"
)

# Those that stand on a term's line, and their columns in `interactions()`.
term_tests <- c(p.interaction = "p.value", adj.p.interaction = "adj.p.value", p.trend = "p.trend")

p_titles <- c(
  p = "P value", adj.p = "Adjusted P value", p.interaction = "P for interaction",
  adj.p.interaction = "Adjusted P for interaction", p.trend = "P for trend"
)

starred_column <- function(settings) if (settings$multiplicity == "none") "p" else "adj.p"

# Earlier releases stored no exposures or risks.
arm_figures_of <- function(report) {
  lacking <- c(rate = "exposure.treated", risk = "risk.treated")
  settings <- report$settings
  figures <- c(measure_of(settings)$columns, if (!is.null(settings$risk_horizon)) "risk")
  setdiff(figures, names(lacking)[!lacking %in% names(report$rows)])
}

offered_columns <- function(report) {
  c(
    arm_figures_of(report), "estimate", if (!is.null(report$rows[["shrunk.estimate"]])) "shrunk",
    absolute_offers(report), if (is_pooled(report)) "fmi", "p.value", "adj.p.value",
    names(term_tests)[term_tests %in% names(report$interactions)]
  )
}

default_columns <- function(report, p_values) {
  choices <- c(raw = "p.value", adjusted = "adj.p.value", interaction = "p.interaction")
  if (isTRUE(p_values) || isFALSE(p_values)) {
    p_values <- names(choices)[rep(p_values, 3)]
  }
  if (!is.character(p_values) || !all(p_values %in% names(choices))) {
    wanted <- paste("TRUE, FALSE or some of", enumerate(quote_values(names(choices))))
    wrong <- if (is.character(p_values)) setdiff(p_values, names(choices))[1] else p_values
    abort_argument("p_values", wanted, wrong)
  }
  figure <- arm_figures_of(report)[1]
  unique(c(
    if (figure != "events" || is_pooled(report)) "n", figure, "estimate",
    intersect("shrunk", offered_columns(report)),
    choices[names(choices) %in% p_values]
  ))
}

check_columns <- function(columns, offered, p_values) {
  if (!isTRUE(p_values)) {
    abort("Give `columns` or `p_values`, not both.", "`columns` chooses the p-values too.")
  }
  wanted <- paste("some of", enumerate(quote_values(offered), Inf))
  if (!is.character(columns) || length(columns) == 0) {
    abort_argument("columns", wanted, columns)
  }
  absent <- setdiff(columns, offered)
  if (length(absent) > 0) {
    abort(
      sprintf("This report has no column %s.", quote_values(absent[1])),
      sprintf("`columns` must be %s.", wanted),
      if (identical(absent[1], "shrunk")) "Use `subgroup_report(shrink = TRUE)` to get it.",
      if (absent[1] == "difference" && "nnt" %in% offered) {
        "Its estimate is that difference already."
      } else if (absent[1] %in% c("difference", "nnt")) {
        "It needs a yes-or-no outcome, or a time and `subgroup_report(horizon = )`."
      }
    )
  }
  if ("shrunk" %in% columns && !"estimate" %in% columns) {
    abort("A shrunken estimate stands only beside the plain one.", "Add \"estimate\" to `columns`.")
  }
  unique(unname(columns))
}

# By key, each column's `title`, its `unit` and its `cells` for the rows of `x`.
table_columns <- function(x, report, shown, arms, digits) {
  is_figure <- shown %in% arm_figures_of(report)
  # The main figure has the same keys whatever the outcome, so that outcomes line up.
  main <- c(setdiff(shown[is_figure], "n"), "n")[1]
  # Figures that are neighbours are grouped by arm.
  runs <- split(shown, cumsum(starts_run(is_figure) | !is_figure))
  columns <- unlist(unname(lapply(runs, function(names) {
    if (!names[1] %in% shown[is_figure]) {
      return(result_column(names, x, report, digits))
    }
    side <- rep(names(arms), each = length(names))
    columns <- Map(function(side, name) {
      c(list(title = arms[[side]]), arm_figure(name, side, x, report))
    }, side, names)
    stats::setNames(columns, paste0(side, ifelse(names == main, "", paste0(".", names))))
  })), recursive = FALSE)
  columns[!duplicated(names(columns))]
}

result_column <- function(name, x, report, digits) {
  settings <- report$settings
  if (!name %in% names(p_columns)) {
    column <- switch(name,
      difference = , nnt = absolute_column(name, report, digits),
      fmi = list(title = "Missing information", unit = "%", cells = format_percent(x$fmi)),
      effect_column(name, x, report, digits)
    )
    return(stats::setNames(list(column), name))
  }
  key <- if (name == "adj.p.value") starred_column(settings) else p_columns[[name]]
  p <- switch(key,
    p = x$p.value, adj.p = x$adj.p.value, p.interaction = x$p.interaction,
    report$interactions[[term_tests[[key]]]][interaction_numbers(report)]
  )
  absent <- if (endsWith(key, "interaction")) "not tested" else ""
  cells <- format_report_p(p, settings$alpha, absent)
  stars <- ifelse(key == starred_column(settings) & x$rejected %in% TRUE, "*", "")
  stats::setNames(list(list(title = p_titles[[key]], unit = "", cells = paste0(cells, stars))), key)
}

format_percent <- function(shares) replace(format_fixed(100 * shares, 0), is.na(shares), "-")

# A difference of risks is shown in percentage points.
shown_scale <- function(settings) if (measure_of(settings)$points) 100 else 1

effect_columns <- c("estimate", "conf.low", "conf.high")

# A row's effect or its shrunken one, as shown.
shown_effects <- function(x, report, columns = effect_columns) {
  values <- c(as.list(x), as.list(report$rows))[columns]
  stats::setNames(lapply(values, `*`, shown_scale(report$settings)), effect_columns)
}

effect_column <- function(name, x, report, digits) {
  measure <- measure_of(report$settings)
  level <- describe_level(report$settings$conf_level)
  plain <- shown_effects(x, report)
  decimals <- effect_decimals(plain, measure, digits)
  if (name == "estimate") {
    unit <- c(
      if (measure$points) "percentage points", if (measure$in_time) report$settings[["time_unit"]]
    )
    null <- if (is.null(digits)) no_effect(report$settings) else NA
    list(
      title = paste(c(measure$title, unit), collapse = ", "),
      unit = sprintf("(%s CI)", level), cells = format_estimates(plain, measure, decimals, null)
    )
  } else {
    shrunk <- shown_effects(x, report, shrunk_columns)
    cells <- replace(format_estimates(shrunk, measure, decimals), is.na(shrunk$estimate), "")
    list(title = "Shrunken", unit = sprintf("(%s interval)", level), cells = cells)
  }
}

arm_figure <- function(name, side, x, report) {
  values <- c(as.list(x), as.list(report$rows))
  value <- function(column) values[[paste0(column, ".", side)]]
  fixed <- function(values, decimals, absent = "-") {
    replace(format_fixed(values, decimals), !is.finite(values), absent)
  }
  n <- value("n")
  events <- value("events")
  figure <- function(unit, cells, bracketed = NULL, inner = NULL) {
    if (!is.null(inner)) {
      unit <- sprintf("%s (%s)", unit, bracketed)
      cells <- sprintf("%s (%s)", cells, inner)
    }
    list(unit = unit, cells = replace(cells, n == 0, switch(name, n = "0", events = "0/0", "-")))
  }
  switch(name,
    n = {
      beside <- if (is_pooled(report)) "imputed" else if (!is.null(report$settings$model$at)) "seen"
      figure("n", fixed(n, 0), beside, if (!is.null(beside)) value(beside))
    },
    lsmean = {
      decimals <- mean_decimals(x, report$settings)
      figure("LS mean", fixed(value("lsmean"), decimals), "SE", fixed(value("lsmean.se"), decimals))
    },
    events = {
      share <- if (is_pooled(report)) value("share") else events / n
      figure("events/n", sprintf("%.0f/%.0f", events, n), "%", fixed(100 * share, 1))
    },
    mean = {
      decimals <- mean_decimals(x, report$settings)
      spreads <- if (!is.null(value("sd"))) fixed(value("sd"), decimals)
      figure("mean", fixed(value("mean"), decimals), "SD", spreads)
    },
    rate = figure(
      "events", fixed(events, 0), "rate", fixed(rate_base(report) * events / value("exposure"), 1)
    ),
    risk = {
      settings <- report$settings
      settings$horizon <- c(settings$horizon, settings$risk_horizon)[1]
      figure(paste("% by", describe_horizon(settings)), fixed(100 * value("risk"), 1))
    },
    median = {
      time <- function(column) fixed(value(column), median_decimals(x), "NR")
      bounded <- !is.null(value("median.low")) && !report$settings$traits$clustered
      figure(
        paste(c("median", report$settings[["time_unit"]]), collapse = " "), time("median"),
        paste(describe_level(report$settings$conf_level), "CI"),
        if (bounded) paste(time("median.low"), "to", time("median.high"))
      )
    }
  )
}

# Rates are per 100 units of exposure, or per the power of ten that makes them readable.
rate_base <- function(report) {
  overall <- report$family[report$family$term == 0, ]
  rate <- sum(overall[by_arm("events")]) / sum(overall[by_arm("exposure")])
  if (!isTRUE(rate > 0) || rate >= 0.01 && rate < 5) 100 else 10^-floor(log10(rate))
}
