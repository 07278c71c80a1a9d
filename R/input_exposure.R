# Counts over unequal follow-up: `events ~ arm + offset(log(years))`.

# The outcome with its `exposure`, and with the `gaps` that leave rows out.
with_exposure <- function(outcome, offset, formula, read_term) {
  if (is.null(offset)) {
    return(outcome)
  }
  counted <- term_name(formula[[2]])
  if (!is.null(outcome$kind)) {
    abort(sprintf("An offset needs a count of events, and `%s` is none.", counted))
  }
  logged <- is_call_to(offset, "log") && length(offset) == 2
  term <- if (logged) offset[[2]] else offset
  exposure <- check_one_column(read_term(term, environment(formula), "formula"), term_name(term))
  if (!is.numeric(exposure) && !inherits(exposure, "difftime")) {
    abort_argument(term_name(term), "numbers, as an exposure", exposure)
  }
  unit <- if (inherits(exposure, "difftime")) units(exposure)
  name <- if (logged) term_name(term) else sprintf("exp(%s)", term_name(term))
  exposure <- if (logged) as.double(exposure) else from_logarithm(as.double(exposure), term)
  y <- outcome$y
  check_rows(y < 0, "The count `%s` is negative", counted)
  check_rows(y != round(y), "The count `%s` is not a whole number", counted)
  check_rows(exposure < 0, "The exposure `%s` is negative", name)
  check_rows(exposure > 1e100, "The exposure `%s` is infinite", name)
  check_rows(exposure == 0 & y > 0, "The exposure `%s` is zero, though there were events,", name)
  gaps <- list(exposure, ifelse(exposure %in% 0, NA, TRUE))
  list(
    kind = "count", y = y, columns = list(exposure = exposure), names = list(exposure = name),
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

check_rows <- function(wrong, problem, name, advice = "Correct the values, or set them to NA.") {
  wrong <- which(wrong)
  if (length(wrong) > 0) {
    where <- sprintf("in %s; the first is row %d.", count_of(length(wrong), "row"), wrong[1])
    abort(paste(sprintf(problem, name), where), advice)
  }
}
