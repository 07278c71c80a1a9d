# Slips in `Surv(time, event)` that survival lets pass.

is_surv_call <- function(term) is_call_to(term, "Surv")

# Surv() only warns of a value that it cannot use, and makes the row missing.
strict_surv <- function(time, time2, event, ...) {
  call <- match.call()
  event_term <- event_term_of(call)
  convert <- function(value, role, term) {
    withCallingHandlers(value, warning = function(w) {
      stop(sprintf(
        "The %s `%s` gave a warning: %s. Correct its values, or set them to NA.",
        role, deparse1(term), conditionMessage(w)
      ))
    })
  }
  convert(time, "time", call$time)
  # Surv() keeps a `units` attribute, but not whether it was a difftime's.
  if (is.numeric(time) && !inherits(time, "difftime")) {
    time <- as.vector(time)
  }
  codes <- if (!is.null(event_term)) {
    convert(if (missing(event)) time2 else event, "event", event_term)
  }
  if (is.character(codes)) {
    stop(describe_bad_codes(codes, event_term))
  }
  if (is.factor(codes) && anyNA(levels(codes))) {
    codes <- plain_column(codes, "")
    if (missing(event)) time2 <- codes else event <- codes
  }
  values <- suppressWarnings(survival::Surv(time, time2, event, ...))
  status <- unclass(values)[, ncol(values)]
  if (attr(values, "type") %in% c("right", "counting") && any(is.na(status) & !is.na(codes))) {
    stop(describe_bad_codes(codes, event_term))
  }
  values
}

warn_of_lost_events <- function(term, values) {
  if (!anyNA(unclass(values))) {
    return()
  }
  timed <- !is.na(unclass(values)[, 1])
  status <- unclass(values)[, ncol(values)]
  event <- if (is_surv_call(term)) event_term_of(match.call(survival::Surv, term))
  name <- if (is.null(event)) paste0(term_name(term), "[, \"status\"]") else term_name(event)
  warn_of_lost_blanks(stats::setNames(list(status[timed] == 1), name))
}

event_term_of <- function(matched) if (is.null(matched$event)) matched$time2 else matched$event

describe_bad_codes <- function(codes, term) {
  found <- sorted_values(codes)
  flag <- Filter(means_censored, all.vars(term))
  condition <- if (!is.numeric(codes)) {
    sprintf("%s == %s", deparse1(term, backtick = TRUE), likely_event(found, length(flag) > 0))
  } else if (length(flag) > 0) {
    column <- if (is_call_to(term, "$")) term else as.name(flag[1])
    sprintf("%s == 0", deparse1(column, backtick = TRUE))
  } else {
    code <- if (1 %in% found) 1 else max(found)
    sprintf("%s == %s", deparse1(term, backtick = TRUE), code)
  }
  paste(collapse = "\n", c(
    sprintf(
      "The event `%s` holds %s. Write it as a condition that is true for an event, such as `%s`.",
      term_name(term), enumerate(quote_values(found), 5), condition
    ),
    if (length(found) > 2) advice_on_causes
  ))
}

likely_event <- function(found, is_censoring) {
  words <- if (is_censoring) "^(0|no?|false|event)$" else "^(1|y(es)?|true|event|dead|death|died)$"
  quote_values(c(grep(words, found, ignore.case = TRUE, value = TRUE), "...")[1])
}

# Not `cens`, which marks the event in well-known trials such as ACTG 175.
means_censored <- function(names) {
  grepl("cnsr|censor|censur|zensiert", names, ignore.case = TRUE) &
    !grepl("(un|no[nt]?)[._ ]?(cnsr|[cz]ens)", names, ignore.case = TRUE)
}

# A condition such as `censor == 1` is taken as meant.
warn_if_censoring_is_event <- function(term, env, event, data) {
  if (is_surv_call(term)) {
    source <- event_term_of(match.call(survival::Surv, term))
    if (is_condition(source)) {
      return()
    }
    suspects <- Filter(means_censored, names_used(list(source), env, data))
  } else {
    # A stored Surv has lost its columns' names, and only ADaM's is sure to mean censored.
    suspects <- grep("^cnsr$", names(data), ignore.case = TRUE, value = TRUE)
  }
  for (name in suspects) {
    values <- plain_column(if (name %in% names(data)) data[[name]] else get(name, formula_env(env)))
    comparable <- is.atomic(values) && length(values) == length(event)
    if (comparable && all(values == event, na.rm = TRUE)) {
      code <- as_code(name)
      warn(
        sprintf("`%s` is used as the event, but its name says that 1 means censored.", name),
        sprintf("If so, write the event as `%1$s == 0`. If 1 is an event, write `%1$s == 1`.", code)
      )
    }
  }
}
