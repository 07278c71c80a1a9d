# The three forms of `mu`: a learner runs in the engine, and the other two reach it as a vector.

check_mu <- function(mu, trial) {
  makers <- list(learner_linear, learner_logistic, learner_boost)
  if (any(vapply(makers, identical, TRUE, mu))) {
    abort("`mu` needs the learner itself.", "Call the function, as in `mu = learner_boost()`.")
  }
  if (is_learner(mu)) {
    if (needs_binary_outcome(mu) && !outcome_table[[trial$kind]]$zero_one) {
      abort(
        sprintf("A logistic `mu` needs zeros and ones, and `%s` holds more.", trial$outcome),
        "Use `learner_linear()` or `learner_boost()`."
      )
    }
  } else if (is.numeric(mu) && length(mu) == trial$data_rows) {
    check_fitted(as.double(mu)[trial$rows], trial$rows, "`mu`")
  } else if (!is.function(mu)) {
    expected <- "a learner, a `function(x, y)` or one number for each of the %s of `data`"
    abort_argument("mu", sprintf(expected, count_of(trial$data_rows, "row")), mu)
  }
  mu
}

check_fitted <- function(values, rows, subject) {
  if (!all(is.finite(values))) {
    first <- which(!is.finite(values))[1]
    abort(sprintf("%s is %s in row %d.", subject, values[first], rows[first]))
  }
  values
}

# By comparison, the arrays of fitted values; none for a learner. A function is fitted on each set
# of rows in the engine's `order`, which is asked for only then.
mu_arrays <- function(mu, comparisons, order) {
  if (!is.function(mu)) {
    return(lapply(comparisons, function(trial) {
      if (is.numeric(mu)) list(mu = as.double(mu)[trial$rows])
    }))
  }
  fitted <- lapply(comparisons, function(trial) list())
  members <- split(seq_along(order$units$row), rep(seq_along(order$sets$size), order$sets$size))
  for (set in seq_along(members)) {
    comparison <- order$sets$comparison[set]
    trial <- comparisons[[comparison]]
    term <- order$sets$term[set]
    name <- paste0("mu", if (term <= length(trial$terms)) term)
    if (is.null(fitted[[comparison]][[name]])) {
      fitted[[comparison]][[name]] <- numeric(length(trial$rows))
    }
    units <- lapply(order$units, `[`, members[[set]])
    fitted[[comparison]][[name]][units$row] <- if (is.null(trial$scores)) {
      call_mu_function(mu, trial, units)
    } else {
      mu_of_scores(trial, term, units)
    }
  }
  fitted
}

# The function gets the rows in canonical order and a fixed seed: folds that it made by row number
# would otherwise follow the arms, and the split would depend on chance.
call_mu_function <- function(mu, trial, units) {
  rows <- units$row
  x <- matrix(
    as.double(unlist(lapply(trial$x, `[`, rows), use.names = FALSE)),
    nrow = length(rows), dimnames = list(NULL, names(trial$x))
  )
  values <- tryCatch(with_optional_seed(1, mu(x, units$y)), error = function(e) {
    abort("The function `mu` failed.", conditionMessage(e))
  })
  if (!is.numeric(values) || length(values) != length(rows)) {
    abort(sprintf(
      "The function `mu` must return %s, not %s.",
      count_of(length(rows), "fitted value"), describe(values)
    ))
  }
  values <- check_fitted(as.double(values), trial$rows[rows], "The result of `mu`")
  # The order of rows that differ only in treatment can follow the arms, so they share one value.
  (rowsum(values, units$kind)[, 1] / tabulate(units$kind))[units$kind]
}

describe_mu <- function(mu) {
  if (is_learner(mu)) unclass(mu) else list(kind = if (is.function(mu)) "function" else "vector")
}
