# Every condition is a problem, then optional hints on lines of their own. A message by rlang costs
# a tenth of a small analysis, and one by cli as much as all of it, which simulations would feel.

abort <- function(problem, ...) {
  stop(adasplit_condition("error", c(problem, ...), users_call()))
}

# A caller that knows the arguments can catch this, and word the `reason` better.
abort_refusal <- function(reason, problem, about = NULL) {
  condition <- adasplit_condition("error", problem, users_call())
  condition$reason <- reason
  condition$about <- about
  class(condition) <- c("adasplit_refusal", class(condition))
  stop(condition)
}

warn <- function(problem, ..., subclass = NULL) {
  condition <- adasplit_condition("warning", c(problem, ...))
  class(condition) <- c(subclass, class(condition))
  warning(condition)
}

inform <- function(...) {
  message(adasplit_condition("message", paste0(paste(c(...), collapse = "\n"), "\n")))
}

adasplit_condition <- function(kind, lines, call = NULL) {
  structure(
    list(message = paste(lines, collapse = "\n"), call = call),
    class = c(paste0("adasplit_", kind), kind, "condition")
  )
}

# The outermost function of this package, without arguments: under do.call() they hold the data.
users_call <- function() {
  package <- topenv(environment())
  for (frame in seq_len(sys.nframe())) {
    if (identical(environment(sys.function(frame)), package)) {
      called <- sys.call(frame)[[1]]
      return(if (is.language(called)) as.call(list(called)))
    }
  }
}

backtick <- function(names) paste0("`", names, "`")

quote_values <- function(values) {
  if (is.character(values) || is.factor(values)) {
    encodeString(as.character(values), quote = "\"")
  } else {
    as.character(values)
  }
}

# "a, b and c", cut short after `most` items.
enumerate <- function(items, most = 8, last = "and") {
  if (length(items) > most) {
    items <- c(items[seq_len(most)], paste(format_count(length(items) - most), "more"))
  }
  if (length(items) < 2) {
    return(paste(items, collapse = ""))
  }
  paste(paste(items[-length(items)], collapse = ", "), last, items[length(items)])
}

format_count <- function(count) {
  formatC(count, format = "f", digits = 0, big.mark = ",", decimal.mark = ".")
}

# Whatever `OutDec` and `scipen` say, since the other numbers of a table follow neither.
format_number <- function(values, digits = 7) {
  unname(vapply(values, format, "", digits = digits, decimal.mark = ".", scientific = 3))
}

# A negative `scipen` makes R write 60 as 6e+01, in labels and in names alike.
local_plain_numbers <- function(frame = parent.frame()) {
  if (isTRUE(getOption("scipen") < 0)) withr::local_options(scipen = 0, .local_envir = frame)
}

count_of <- function(count, noun) {
  paste(format_count(count), paste0(noun, ifelse(count == 1, "", "s")))
}

describe <- function(value) {
  if (is.null(value)) {
    "NULL"
  } else if (inherits(value, "formula")) {
    backtick(deparse1(value))
  } else if (inherits(value, c("difftime", "Date", "POSIXt"))) {
    paste("a", class(value)[1])
  } else if (is.atomic(value) && length(value) == 1) {
    quote_values(value)
  } else if (is.atomic(value) && is.null(dim(value))) {
    sprintf("a vector of %s (%s)", count_of(length(value), "value"), class(value)[1])
  } else {
    paste("an object of class", class(value)[1])
  }
}

without_repeats <- function(code) {
  said <- character()
  once <- function(restart) {
    function(condition) {
      if (conditionMessage(condition) %in% said) invokeRestart(restart)
      said <<- c(said, conditionMessage(condition))
    }
  }
  withCallingHandlers(
    code,
    adasplit_message = once("muffleMessage"), adasplit_warning = once("muffleWarning")
  )
}

# A name as it must be typed.
as_code <- function(name) deparse1(as.name(name), backtick = TRUE)
