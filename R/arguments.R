# Checks of single arguments. Each returns the value to use.

abort_argument <- function(name, expected, value, ...) {
  abort(sprintf("`%s` must be %s, not %s.", name, expected, describe(value)), ...)
}

is_number <- function(value) is.numeric(value) && length(value) == 1 && is.finite(value)

check_number <- function(value, name, lower = -Inf, upper = Inf, open = FALSE) {
  inside <- is_number(value) &&
    if (open) value > lower && value < upper else value >= lower && value <= upper
  if (!inside) {
    abort_argument(name, paste0("a number", describe_range(lower, upper, open)), value)
  }
  as.double(value)
}

describe_range <- function(lower, upper, open) {
  if (is.finite(upper)) {
    sprintf(if (open) " above %s and below %s" else " from %s to %s", lower, upper)
  } else if (is.finite(lower)) {
    sprintf(if (open) " above %s" else " of %s or more", lower)
  }
}

check_whole <- function(value, name, lower = 1, upper = .Machine$integer.max) {
  if (!is_number(value) || value != round(value) || value < lower || value > upper) {
    range <- sprintf("a whole number from %s to %s", format_count(lower), format_count(upper))
    abort_argument(name, range, value)
  }
  as.integer(value)
}

check_flag <- function(value, name) {
  if (!isTRUE(value) && !isFALSE(value)) {
    abort_argument(name, "TRUE or FALSE", value)
  }
  isTRUE(value)
}

# Like match.arg(): the whole vector of choices means the first, and a unique prefix will do. So
# does the shorter vector of an earlier release, which a wrapper may have as its own default.
check_choice <- function(value, name, choices) {
  if (length(value) > 1 && identical(value, choices[seq_along(value)])) {
    return(choices[1])
  }
  if (is.factor(value)) {
    value <- as.character(value)
  }
  position <- if (is.character(value) && length(value) == 1) pmatch(value, choices) else NA
  if (is.na(position)) {
    abort_argument(name, paste("one of", enumerate(quote_values(choices), last = "or")), value)
  }
  choices[position]
}

check_one_sided <- function(value, name, example) {
  if (!is.null(value) && !(inherits(value, "formula") && length(value) == 2)) {
    abort_argument(name, sprintf("a one-sided formula such as `%s`", example), value)
  }
  value
}

# A column named without `~` or quotes would otherwise fail later, as a bare "object not found".
force_arguments <- function(frame = parent.frame()) {
  force(frame)
  name <- NULL
  tryCatch(
    for (name in setdiff(names(frame), "...")) {
      if (!eval(call("missing", as.name(name)), frame, NULL)) frame[[name]]
    },
    simpleError = function(e) abort_unevaluated(name, e)
  )
}

# The same for `...`, whose values it returns.
force_dots <- function(...) {
  names <- dots_names(...)
  for (at in seq_along(names)) {
    tryCatch(...elt(at), simpleError = function(e) abort_unevaluated(names[at], e))
  }
  list(...)
}

abort_unevaluated <- function(name, error) {
  abort(
    sprintf("`%s` could not be evaluated: %s.", name, sub("[.]$", "", conditionMessage(error))),
    if (name != "formula") "A column goes in a formula, as in `~ sex`, and a text value in quotes."
  )
}

check_made_by <- function(value, name, class, makers) {
  if (!inherits(value, class)) {
    abort_argument(name, paste("the result of", enumerate(backtick(makers), last = "or")), value)
  }
  value
}

check_no_dots <- function(...) {
  if (...length() > 0) abort_unknown(dots_names(...))
}

# Nothing is evaluated, since `weights = age` names a column and not an object.
dots_names <- function(...) {
  names <- names(substitute(list(...)))[-1]
  if (is.null(names)) character(...length()) else names
}

abort_unknown <- function(names) {
  listed <- enumerate(ifelse(nzchar(names), backtick(names), "one with no name"))
  abort(sprintf("Unknown argument: %s.", listed), advice_on_arguments(names))
}

# What to do in place of the arguments that other packages' models take.
advice_on_arguments <- function(names) {
  advice <- c(
    `^(weights?|wts?|freq|(case|sample)[._]?weights)$` = paste(
      "Each row is one patient, and takes no weight. Repeat the rows that stand for several;",
      "give unequal chances of treatment to `design_bernoulli()`."
    ),
    `^subset$` = "Choose the rows first, as in `data = subset(trial, age > 50)`.",
    `^na[._]?(action|rm|omit)$` = paste(
      "Rows with no outcome or treatment are always left out and counted, and those that lack a",
      "covariate stay. To leave out more, drop them from `data` first."
    ),
    `^(clusters?|id)$` = "Give what was randomized as `design = design_complete(clusters = ~ id)`.",
    `^(strata|blocks?)$` = "Give strata as `design = design_complete(strata = ~ site)`.",
    `^offset$` = "Put it in the formula, as in `events ~ arm + offset(log(years))`.",
    `^(family|link)$` = "The outcome's type sets the analysis, and `measure` its scale."
  )
  unname(advice[vapply(names(advice), function(pattern) any(grepl(pattern, names)), TRUE)])
}

# Takes a seed from R's generator when none is given, so that set.seed() works.
resolve_seed <- function(seed) {
  if (is.null(seed)) {
    return(sample.int(.Machine$integer.max, 1))
  }
  check_whole(seed, "seed", -.Machine$integer.max)
}

# Evaluates `code` under `seed` and restores R's generator; with no seed it just evaluates it.
with_optional_seed <- function(seed, code) {
  if (is.null(seed)) {
    return(code)
  }
  withr::with_seed(
    resolve_seed(seed), code,
    .rng_kind = "Mersenne-Twister", .rng_normal_kind = "Inversion", .rng_sample_kind = "Rejection"
  )
}
