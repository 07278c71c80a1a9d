# A list of `y`, which is the follow-up time for a survival outcome, and then also `event`
# and, if the time is a difftime, its `time_unit`. Any but plain numbers has its `kind`, and may
# have more `columns` for the engine and `names` for the printout.
read_outcome <- function(formula, read_term, data, cause = NULL, censoring = NULL) {
  term <- formula[[2]]
  if (is_call_to(term, "survival::Surv")) {
    term[[1]] <- quote(Surv)
  }
  # Among causes, a blank that comes first is censoring, as in plain R.
  if (!is.null(cause)) {
    read_term <- term_reader(data, flags = all.vars(term))
  }
  values <- read_term(term, environment(formula), "formula")
  name <- term_name(term)
  outcome <- if (inherits(values, "Surv")) read_survival(values, name)
  if (identical(attr(values, "type"), "mright")) {
    return(with_cause(outcome, values, cause, censoring, term))
  }
  if (!is.null(cause)) {
    abort(
      sprintf("`cause` does not apply to `%s`.", name),
      "It needs `Surv(time, status)`, where `status` is a factor."
    )
  }
  if (!is.null(outcome)) {
    warn_of_lost_events(term, values)
    warn_if_censoring_is_event(term, environment(formula), outcome$event, data)
    event <- if (is_surv_call(term)) event_term_of(match.call(survival::Surv, term))
    outcome$names$coding <- read_coding(event, outcome$event, data, timed = TRUE)
    return(outcome)
  }
  values <- check_one_column(values, name)
  if (!is_text(values)) {
    warn_of_lost_blanks(stats::setNames(list(values), name))
  }
  if (is.ordered(values)) {
    warn_of_alphabetical_grades(levels(values), name)
    warn_of_missing_words(levels(droplevels(values)), name)
    return(list(y = as.double(values), kind = "ordinal", names = list(grades = levels(values))))
  }
  if (is.character(values) || is.factor(values)) {
    abort_text_outcome(values, term)
  }
  y <- as.double(values)
  list(y = y, names = list(coding = read_coding(term, y, data, timed = FALSE)))
}

kind_of <- function(outcome, y) {
  c(outcome$kind, if (all(y == 0 | y == 1)) "binary" else "numeric")[1]
}

# Squares of smaller differences would underflow, and look like a constant outcome.
check_outcome_scale <- function(y, name, rows) {
  spread <- max(check_finite(y, name, rows)) - min(y)
  if (spread > 0 && spread < 1e-100) {
    shown <- format_number(spread, digits = 3)
    abort(sprintf("`%s` varies by only %s.", name, shown), "Rescale it.")
  }
  y
}

read_survival <- function(values, name) {
  type <- attr(values, "type")
  if (!type %in% c("right", "mright", "counting")) {
    abort(
      sprintf("`%s` must be right-censored, not of type \"%s\".", name, type),
      "Use `Surv(time, event)` or `Surv(start, stop, event)`, with a logical or 0/1 event."
    )
  }
  column <- function(at) unname(unclass(values)[, at])
  event <- column(ncol(values))
  if (type == "counting") {
    # A start that was computed can fall below 0 by rounding alone.
    values[which(column(1) < 0 & column(1) > -time_tolerance(column(2))), 1] <- 0
  }
  if (any(column(1) < 0, na.rm = TRUE)) {
    abort(sprintf("`%s` has a negative time in row %d.", name, which(column(1) < 0)[1]))
  }
  list(
    kind = if (type == "counting") "recurrent" else "survival", start = column(1),
    y = replace(column(ncol(values) - 1), is.na(event), NA), event = event,
    columns = list(event = event), time_unit = difftime_unit(values)
  )
}

# Surv() strips a difftime of its class. Hmisc's units have other names, or keep a class.
difftime_unit <- function(values) {
  time <- attr(values, "inputAttributes")$time
  known <- isTRUE(time[["units"]] %in% c("secs", "mins", "hours", "days", "weeks"))
  if (known && is.null(time[["class"]])) time[["units"]]
}

abort_text_outcome <- function(values, term) {
  found <- sorted_values(values)
  code <- deparse1(term, backtick = TRUE)
  abort(
    sprintf(
      "The outcome `%s` must be numeric or logical, but holds %s.",
      term_name(term), if (length(found) > 0) enumerate(quote_values(found), 5) else "no values"
    ),
    if (length(found) > 2 && !is.null(spelled_numbers(found))) {
      sprintf("If these are numbers, write `as.numeric(as.character(%s))`.", code)
    } else {
      example <- quote_values(utils::tail(c("yes", found), 1))
      sprintf("Say which value counts, as in `I(%s == %s)`.", code, example)
    },
    if (length(found) > 2) "If they are grades, make it an ordered factor, from lowest to highest."
  )
}

check_horizon <- function(horizon, trial) {
  if (is.null(horizon)) {
    return(NULL)
  }
  if (is.null(trial$event)) {
    abort("`horizon` applies only to an outcome written as `Surv(time, event)`.")
  }
  horizon <- in_time_unit(horizon, trial$time_unit)
  # A change of unit can put the last time below the same horizon by rounding alone.
  if (check_number(horizon, "horizon", 0, open = TRUE) > max(trial$y) * (1 + 1e-9)) {
    longest <- sprintf("at most the longest follow-up (%s)", format_number(max(trial$y)))
    abort_argument("horizon", longest, horizon)
  }
  as.double(horizon)
}

in_time_unit <- function(horizon, unit) {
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
  if (is.null(unit)) {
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
