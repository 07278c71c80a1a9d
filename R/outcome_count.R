# Counts over unequal follow-up: `events ~ arm + offset(log(years))`.

read_counts <- function(input) {
  y <- read_numbers(input)$y
  offset <- input$offset
  logged <- is_call_to(offset, "log") && length(offset) == 2
  term <- if (logged) offset[[2]] else offset
  exposure <- input$read_term(term, environment(input$formula), "formula")
  exposure <- check_one_column(exposure, term_name(term))
  if (!is.numeric(exposure) && !inherits(exposure, "difftime")) {
    abort_argument(term_name(term), "numbers, as an exposure", exposure)
  }
  unit <- if (inherits(exposure, "difftime")) trusted_unit(units(exposure), term)
  name <- if (logged) term_name(term) else sprintf("exp(%s)", term_name(term))
  exposure <- if (logged) as.double(exposure) else from_logarithm(as.double(exposure), term)
  check_rows(y < 0, "The count `%s` is negative", input$name)
  check_rows(y != round(y), "The count `%s` is not a whole number", input$name)
  check_rows(exposure < 0, "The exposure `%s` is negative", name)
  check_rows(exposure > 1e100, "The exposure `%s` is infinite", name)
  check_rows(exposure == 0 & y > 0, "The exposure `%s` is zero, though there were events,", name)
  gaps <- list(exposure, ifelse(exposure %in% 0, NA, TRUE))
  list(
    y = y, columns = list(exposure = exposure), names = list(exposure = name),
    gaps = stats::setNames(gaps, c(name, sprintf("`%s` is zero", name))), time_unit = unit
  )
}

# `offset(years)` for `offset(log(years))` is a common slip, and fits a model that nobody means.
from_logarithm <- function(values, term) {
  says_log <- any(grepl("log|(^|[._])ln|^l_|offset", all.names(term), ignore.case = TRUE))
  if (!says_log && all(values >= 0, na.rm = TRUE)) {
    warn(
      sprintf("`%s` is taken to be the logarithm of the exposure.", term_name(term)),
      sprintf("If it is the exposure itself, write `offset(log(%s))`.", deparse1(term))
    )
  }
  exp(values)
}

count_outcome <- new_outcome(
  "a count over an exposure",
  list(rate_ratio = list(
    columns = c("rate", "mean", "n"), figures = "exposure",
    source = "each arm's total events over its total exposure"
  )),
  claims = function(input) !is.null(input$offset), read = read_counts, takes = "offset",
  dated = TRUE, object = "the rate of %s", fixed = "count or exposure",
  scores = "The test summed each count less that expected from its exposure, within %s."
)
