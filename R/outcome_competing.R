# Competing risks: `Surv(time, status)` with a factor, a `cause`, and the levels of `censoring`.

check_cause <- function(cause) {
  if (!is.null(cause) && !(is.atomic(cause) && length(cause) == 1 && !is.na(cause))) {
    abort_argument("cause", "one level of the event", cause)
  }
  if (!is.null(cause)) tidy_text(as.character(cause), "")
}

check_censoring <- function(censoring, cause) {
  if (is.null(censoring)) {
    return(NULL)
  }
  if (is.null(cause)) {
    abort("`censoring` applies only with a `cause`.")
  }
  if (!is.atomic(censoring) || length(censoring) == 0 || anyNA(censoring)) {
    abort_argument("censoring", "one or more levels of the event", censoring)
  }
  tidy_text(as.character(censoring), "")
}

advice_on_causes <- paste(
  "For competing risks, make it a factor, and name the event of interest in `cause`",
  "and what is no event in `censoring`."
)

read_causes <- function(input) {
  values <- input$values
  cause <- input$cause
  censoring <- input$censoring
  term <- input$term
  # Its `event` has the codes of the states, from 0 for the first level.
  outcome <- read_times(values, term)
  states <- attr(values, "states")
  levels <- attr(values, "inputAttributes")$event$levels
  levels <- c(if (length(levels) == length(states) + 1) levels[1] else "0", states)
  event <- if (is_surv_call(term)) event_term_of(match.call(survival::Surv, term)) else term
  if (is.null(cause)) {
    abort(describe_bad_codes(factor(levels, levels), event))
  }
  if (!all(censoring %in% levels)) {
    choices <- enumerate(quote_values(levels))
    expected <- sprintf("among the levels of `%s` (%s)", term_name(event), choices)
    abort_argument("censoring", expected, setdiff(censoring, levels)[1])
  }
  censored <- if (is.null(censoring)) levels[1] else censoring
  causes <- setdiff(levels, c(censored, ""))
  if (!cause %in% causes) {
    abort(
      sprintf(
        "`cause` is %s, but the events in `%s` are %s.", quote_values(cause), term_name(event),
        enumerate(quote_values(causes))
      ),
      if (is.null(censoring)) {
        sprintf("Its first level, %s, is taken as censoring.", quote_values(censored))
      },
      if (is.null(censoring)) "If another is, name it in `censoring`."
    )
  }
  others <- setdiff(causes, cause)
  if (is.null(censoring)) warn_of_doubtful_censoring(censored, others, event)
  warn_of_missing_words(others, term_name(event))
  state <- levels[outcome$event + 1]
  outcome$y[!state %in% c(censored, causes)] <- NA
  outcome$event <- as.double(state %in% cause)
  outcome$names <- list(cause = cause, competing = others, censoring = censored)
  outcome$columns <- list(event = outcome$event)
  if (length(others) > 0) {
    outcome$columns$competing <- as.double(state %in% others)
  } else {
    outcome$kind <- "survival"
  }
  outcome
}

# factor() sorts its levels, which puts "bleed" before "completed".
warn_of_doubtful_censoring <- function(first, others, event) {
  likely <- others[evidently_censored(others)]
  if (!evidently_censored(first) || length(likely) > 0) {
    guess <- c(first[evidently_censored(first)], likely)
    warn(
      sprintf(
        "The first level of `%s`, %s, is taken as censoring, and %s.", term_name(event),
        quote_values(first),
        if (length(likely) > 0) {
          paste(enumerate(quote_values(likely)), "as a competing event")
        } else {
          "all others as events"
        }
      ),
      sprintf(
        "Say which levels are no event, as in `censoring = %s`.",
        deparse1(if (length(guess) > 0) guess else first)
      ),
      subclass = "adasplit_reading"
    )
  }
}

evidently_censored <- function(levels) {
  words <- sub("^[0-9]+[^[:alnum:]]+", "", gsub("_", " ", lower_case(levels)))
  said <- paste0(
    "^(0|no|none|no event|event.?free|ongoing|completed( (the )?(study|trial|follow.*))?|)$|",
    "^(still )?alive$|^alive.*(without|free|no )|[cz]ens|lost to|ltfu|^end of|^withdr.*consent"
  )
  grepl(said, words) & !grepl("dea[dt]|died|un[cz]ens|(not|nicht|non) [cz]ens", words)
}

competing_outcome <- new_timed_outcome(
  "a time with competing risks",
  list(
    hazard_ratio = list(
      title = "Cause-specific HR", estimand = "cause-specific hazard ratio",
      columns = c("events", "rate", "n"), figures = NULL,
      verbs = c(greater = "lowers", less = "raises"), object = "the hazard of the event, %s"
    ),
    difference = c(in_risks, by_horizon("Aalen-Johansen")),
    risk_ratio = by_horizon("Aalen-Johansen")
  ),
  claims = function(input) identical(attr(input$values, "type"), "mright"), read = read_causes,
  takes = "cause", good_or_bad = TRUE, fixed = "time, cause or censoring"
)
