# The three forms of `mu`: a learner runs in the engine, and the other two reach it as a vector.

check_mu <- function(mu, trial) {
  makers <- list(learner_linear, learner_logistic, learner_boost)
  if (any(vapply(makers, identical, TRUE, mu))) {
    abort("`mu` needs the learner itself.", "Call the function, as in `mu = learner_boost()`.")
  }
  if (is_learner(mu)) {
    if (needs_binary_outcome(mu) && (!is.null(trial$event) || !all(trial$y %in% 0:1))) {
      abort(
        sprintf("A logistic `mu` needs zeros and ones, and `%s` holds more.", trial$outcome),
        "Use `learner_linear()` or `learner_boost()`."
      )
    }
  } else if (is.numeric(mu) && length(mu) == trial$total) {
    check_fitted(as.double(mu)[trial$rows], trial$rows, "`mu`")
  } else if (!is.function(mu)) {
    expected <- "a learner, a `function(x, y)` or one number for each of the %s of `data`"
    abort_argument("mu", sprintf(expected, count_of(trial$total, "row")), mu)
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

# None for a learner. A function is fitted anew for each partition.
mu_arrays <- function(mu, trial, settings = NULL) {
  if (is.function(mu)) {
    fit <- function(partition) call_mu_function(partition, mu, trial, settings)
    # The overall row and the tests of unions need a fit on the whole trial.
    whole <- isTRUE(settings$report) || identical(settings$method, "scan") ||
      identical(settings$multiplicity, "union")
    overall <- if (whole) fit(whole_trial_partition(length(trial$rows)))
    c(numbered(lapply(trial$partitions, fit), "mu"), list(mu = overall))
  } else if (is.numeric(mu)) {
    list(mu = as.double(mu)[trial$rows])
  }
}

# The function gets the rows in canonical order and a fixed seed: folds that it made by row number
# would otherwise follow the arms, and the split would depend on chance.
call_mu_function <- function(partition, mu, trial, settings) {
  request <- c(task = "order", null = settings$null, engine_shape(trial))
  canonical <- run_engine(request, engine_arrays(trial, list(partition)))
  fitted <- numeric(length(trial$rows))
  for (part in split(seq_along(canonical$row), rep(seq_along(canonical$sizes), canonical$sizes))) {
    rows <- canonical$row[part]
    x <- matrix(
      as.double(unlist(lapply(trial$x, `[`, rows), use.names = FALSE)),
      nrow = length(rows), dimnames = list(NULL, names(trial$x))
    )
    values <- tryCatch(with_optional_seed(1, mu(x, canonical$y[part])), error = function(e) {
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
    kind <- canonical$kind[part] + 1
    fitted[rows] <- (rowsum(values, kind)[, 1] / tabulate(kind))[kind]
  }
  fitted
}

describe_mu <- function(mu) {
  if (is_learner(mu)) unclass(mu) else list(kind = if (is.function(mu)) "function" else "vector")
}
