# Competing risks: `Surv(time, status)` with a factor whose first level is censoring, and a `cause`.

check_cause <- function(cause) {
  if (!is.null(cause) && !(is.atomic(cause) && length(cause) == 1 && !is.na(cause))) {
    abort_argument("cause", "one level of the event", cause)
  }
  if (!is.null(cause)) tidy_text(as.character(cause), "")
}

advice_on_causes <- paste(
  "For competing risks, make it a factor whose first level is censoring,",
  "and name the event of interest in `cause`."
)

# `outcome` has the codes of the states as its `event`, from 0 for censoring.
with_cause <- function(outcome, values, cause, term) {
  states <- attr(values, "states")
  levels <- attr(values, "inputAttributes")$event$levels
  censoring <- if (length(levels) == length(states) + 1) levels[1] else "0"
  event <- if (is_surv_call(term)) event_term_of(match.call(survival::Surv, term)) else term
  if (is.null(cause)) {
    abort(describe_bad_codes(factor(c(censoring, states), c(censoring, states)), event))
  }
  causes <- states[nzchar(states)]
  if (!cause %in% causes) {
    abort(
      sprintf(
        "`cause` is %s, but the events in `%s` are %s.", quote_values(cause), term_name(event),
        enumerate(quote_values(causes))
      ),
      sprintf("Its first level, %s, is taken as censoring.", quote_values(censoring))
    )
  }
  warn_if_first_level_is_event(censoring, causes, event)
  state <- c(NA, states)[outcome$event + 1]
  outcome$y[state %in% ""] <- NA
  outcome$event <- as.double(state %in% cause)
  others <- setdiff(causes, cause)
  outcome$names <- list(cause = cause, competing = others, censoring = censoring)
  outcome$columns <- list(event = outcome$event)
  if (length(others) > 0) {
    outcome$kind <- "competing"
    outcome$columns$competing <- as.double(state %in% others)
  }
  outcome
}

# factor() sorts its levels, which puts "death" before "none".
warn_if_first_level_is_event <- function(first, others, event) {
  censors <- function(levels) {
    grepl("^(0|no|none|no[ _-].*)$|cens|alive|free|ongoing|lost", levels, ignore.case = TRUE)
  }
  happens <- grepl("^[1-9]|dea[dt]|died|relaps|progress|recur", first, ignore.case = TRUE)
  if (!censors(first) && (happens || any(censors(others)))) {
    warn(
      sprintf(
        "The first level of `%s`, %s, is taken as censoring.", term_name(event), quote_values(first)
      ),
      "If it is not, give `factor()` the levels in order, with censoring first."
    )
  }
}
