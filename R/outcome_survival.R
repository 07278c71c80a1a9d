# A time to an event: `Surv(time, event)`.

read_survival <- function(input) {
  outcome <- read_times(input$values, input$term)
  term <- input$term
  warn_of_lost_events(term, input$values)
  warn_if_censoring_is_event(term, environment(input$formula), outcome$event, input$data)
  event <- if (is_surv_call(term)) event_term_of(match.call(survival::Surv, term))
  outcome$names$coding <- read_coding(event, outcome$event, input$data, timed = TRUE)
  outcome
}

# The columns of any `Surv()`.
read_times <- function(values, term) {
  name <- term_name(term)
  time <- if (is_surv_call(term)) match.call(survival::Surv, term)$time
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
    start = column(1), y = replace(column(ncol(values) - 1), is.na(event), NA), event = event,
    columns = list(event = event), time_unit = trusted_unit(difftime_unit(values), time)
  )
}

# Surv() strips a difftime of its class. Hmisc's units have other names, or keep a class.
difftime_unit <- function(values) {
  time <- attr(values, "inputAttributes")$time
  known <- isTRUE(time[["units"]] %in% c("secs", "mins", "hours", "days", "weeks"))
  if (known && is.null(time[["class"]])) time[["units"]]
}

survival_outcome <- new_timed_outcome(
  "a survival time",
  list(
    hazard_ratio = NULL, rmst = NULL, difference = c(in_risks, by_horizon("Kaplan-Meier")),
    risk_ratio = by_horizon("Kaplan-Meier")
  ),
  claims = function(input) inherits(input$values, "Surv"), read = read_survival
)
