# The unit of time, and the time up to which a measure follows the patients.

# A difftime that was divided by 365.25 still says "days". So its unit is printed only where a
# horizon was converted to it.
check_time_unit <- function(unit, trial, horizon) {
  if (is.null(unit)) {
    return(if (inherits(horizon, "difftime")) trial$time_unit)
  }
  if (!is.character(unit) || length(unit) != 1 || is.na(unit) || !nzchar(trim(unit))) {
    abort_argument("time_unit", "a word such as \"days\"", unit)
  }
  if (!outcome_table[[trial$kind]]$dated) {
    abort("`time_unit` applies only to a `Surv()` outcome, or a count with an `offset()`.")
  }
  refuse_other_unit(unit, trial$time_unit)
  unname(one_line(unit))
}

# `known` is the unit that the time column carries, if it has one.
refuse_other_unit <- function(unit, known) {
  meant <- units_named(unit)
  if (!is.null(known) && length(meant) > 0 && !known %in% meant) {
    abort(
      sprintf("`time_unit` is %s, but the time is in %s.", quote_values(unit), known),
      "`time_unit` converts nothing. Convert the column, as by",
      "`as.numeric(time, units = \"days\") / 365.25` for years.",
      "If it has been converted already, `as.numeric(time)` drops its old unit."
    )
  }
}

units_named <- function(text) names(which(vapply(time_words, grepl, TRUE, lower_case(trim(text)))))

# How each unit is commonly written. Another word is taken on trust.
time_words <- c(
  secs = "^s$|\\bse[ck]", mins = "\\bmin", hours = "^h$|\\b(hour|hr|stund|heure|hora)",
  days = "^d$|\\b(day|tag|jour|d.as?$|dag)", weeks = "^w$|\\b(week|wk|woche|sema)",
  months = "^m(os?)?$|\\b(month|monat|mois|mes)", years = "^[ya]$|\\b(year|yr|jahr|an|a.o)"
)

# The `unit` of a difftime, unless its `term` rescales it or is named for another unit.
trusted_unit <- function(unit, term) {
  renamed <- is.name(term) && grepl("year|(^|[._])yrs?($|[._])|month", lower_case(paste(term)))
  if (!renamed && !any(c("/", "*") %in% all.names(term))) unit
}

check_horizon <- function(horizon, trial, stated_unit) {
  if (is.null(horizon)) {
    return(NULL)
  }
  if (!outcome_table[[trial$kind]]$timed) {
    abort("`horizon` applies only to an outcome written as `Surv(time, event)`.")
  }
  horizon <- in_time_unit(horizon, trial$time_unit, stated_unit)
  # A change of unit can put the last time below the same horizon by rounding alone.
  if (check_number(horizon, "horizon", 0, open = TRUE) > max(trial$y) * (1 + 1e-9)) {
    longest <- sprintf("at most the longest follow-up (%s)", format_number(max(trial$y)))
    abort_argument("horizon", longest, horizon)
  }
  as.double(horizon)
}

in_time_unit <- function(horizon, unit, stated_unit) {
  if (!inherits(horizon, "difftime")) {
    # One short time makes R choose such a unit for a whole difference of date-times.
    if (is_number(horizon) && any(unit %in% c("secs", "mins", "hours"))) {
      warn(
        sprintf("`horizon` is taken to be in %s, as the follow-up time is.", unit),
        sprintf("Say its unit, as in `horizon = as.difftime(%s, units = \"days\")`.", horizon),
        subclass = "adasplit_reading"
      )
    }
    return(horizon)
  }
  unit <- c(unit, setdiff(units_named(c(stated_unit, "")[1]), c("months", "years")), NA)[1]
  if (is.na(unit)) {
    abort(
      sprintf("`horizon` is in %s, but the follow-up time has no unit.", units(horizon)),
      sprintf(
        "Give a plain number on the scale of the time: `horizon = %s` if that is in %s.",
        format_number(as.double(horizon)[1]), units(horizon)
      )
    )
  }
  as.double(horizon, units = unit)
}

# The run's remarks, and one on each row where an arm's risk by the horizon rests on a patient or
# two who stand for many that were censored.
with_thin_follow_up <- function(run, comparisons, settings) {
  by_horizon <- identical(measure_of(settings)$until, "by")
  horizon <- if (by_horizon) settings$horizon else settings$risk_horizon
  thin <- if (!is.null(horizon)) lapply(comparisons, function(trial) {
    followed <- trial$y >= horizon * (1 - 1e-9)
    competed <- if (is.null(trial$measured$competing)) 0 else trial$measured$competing
    censored <- !followed & trial$measured$event + competed == 0
    whole <- if (isTRUE(settings$report)) list(list(code = 1 + 0 * trial$z, label = ""))
    lapply(c(whole, trial$terms), function(term) {
      count <- function(rows, arm) tabulate(term$code[rows & trial$z == arm], length(term$label))
      Reduce(`|`, lapply(0:1, function(arm) count(followed, arm) < 3 & count(censored, arm) >= 10))
    })
  })
  rows <- which(as.logical(unlist(thin)))
  list(
    row = c(run$remarks$row, rows),
    remark = c(run$remarks$remark, rep("few_followed", length(rows)))
  )
}
