# Each row's estimate, from the model's own package.

# A list of the `rows` and `interactions` of all comparisons, as with_estimates() takes them.
estimate_by_model <- function(comparisons, report, tick) {
  # Comparisons share their fits, unless they pool arms.
  shared <- new.env()
  each <- lapply(comparisons, function(trial) {
    model <- trial$model
    fits <- if (length(trial$pooled_arms) > 1) new.env() else shared
    refit <- function(rows) {
      key <- paste(length(rows), sum(as.double(rows)))
      if (!identical(fits[[key]]$rows, rows)) {
        fitted <- fit_part(model$adapter, part_rows(model$part, rows))
        assign(key, list(rows = rows, fitted = fitted), fits)
      }
      fits[[key]]$fitted
    }
    everyone <- seq_along(model$used)
    estimate <- function(rows) {
      tick()
      whole <- identical(rows, everyone)
      estimate_row(model, trial, rows, if (whole) model$whole else refit(rows))
    }
    terms <- lapply(trial$terms, function(term) {
      members <- rows_by_level(model, trial, term)
      rows <- stack_rows(lapply(members, estimate))
      if (!report) {
        return(list(rows = rows))
      }
      spread <- level_covariance(trial, members, rows, refit)
      own <- allow_for_overfitting(spread, rows$df, members, refit, model$adapter$overfits)
      ordered <- is.ordered(term$cells[[1]])
      test <- compare_levels(replace(rows, "df", own["df"]), own$spread, ordered)
      list(rows = c(rows, list(compared = is.na(rows$reason))), test = test)
    })
    overall <- if (report) list(c(estimate(everyone), compared = NA))
    list(rows = c(overall, lapply(terms, `[[`, "rows")), tests = lapply(terms, `[[`, "test"))
  })
  gather <- function(name) stack_rows(unlist(lapply(each, `[[`, name), recursive = FALSE))
  list(rows = gather("rows"), interactions = if (report) gather("tests"))
}

# The model's rows in each subgroup, those of other arms included, as in the user's own fit. A
# search's subgroup holds only the two arms that it compared.
rows_by_level <- function(model, trial, term) {
  units <- trial$source$rows
  patient <- model$part$patient
  level <- if (!is.null(term$members)) {
    term$code[match(patient, units)]
  } else if (length(term$cells) == 0) {
    rep(1L, length(patient))
  } else {
    values <- lapply(trial$source$groups[names(term$cells)], as_printed)
    key <- cross_codes(lapply(values, row_codes))
    term$code[match(key, key[units])][patient]
  }
  unname(split(seq_along(patient), factor(level, seq_along(term$label))))
}

# NULL, or why two arms' outcomes allow no estimate. A fit would give one from its rounding errors.
lacks_contrast <- function(model, outcomes) {
  timed <- NCOL(outcomes[[1]]) > 1
  values <- lapply(outcomes, function(y) if (timed) unclass(y)[, ncol(y)] else as.double(y))
  if (any(lengths(values) == 0)) {
    paste0("an arm has no patients", if (!is.null(model$at)) " at the visit")
  } else if (model$adapter$measure != "difference" && any(vapply(values, max, 0) == 0)) {
    "an arm has no events"
  } else if (!timed && all(lengths(lapply(values, unique)) == 1)) {
    "the outcome does not vary in either arm"
  }
}

# A model that suits the whole trial can be too large for a subgroup. A coefficient for each of many
# sites then pushes a ratio away from 1.
allow_for_size <- function(row, model, fitted, contrast, arms) {
  y <- fitted$part$y
  events <- if (NCOL(y) > 1) sum(unclass(y)[, ncol(y)]) else length(y) - max(tabulate(match(y, y)))
  terms <- ncol(fitted$part$x)
  if (model$adapter$measure != "difference" && terms > 10 && events < 5 * terms) {
    no_estimate("it has under five events for each of the model's coefficients")
  } else if (!is.null(model$adapter$influence)) {
    allow_for_few_clusters(row, fitted, contrast, arms)
  } else {
    row
  }
}

# An average can hide that a crossed model gives some patients an infinite ratio.
separates_some <- function(fitted, effect) {
  adapter <- fitted$adapter
  adapter$measure != "difference" && isTRUE(any(
    abs(effect[, fitted$kept, drop = FALSE] %*% adapter$coefficients(fitted$fit)) > 10
  ))
}

# `fitted` is not evaluated where there is nothing to compare.
estimate_row <- function(model, trial, rows, fitted) {
  arms <- trial$compared$arms
  seen <- if (is.null(model$at)) rows else rows[model$at$seen[rows]]
  sides <- lapply(model$arm[arms], function(arm) seen[model$arm[seen] == arm])
  reason <- lacks_contrast(model, lapply(sides, take_rows, column = model$part$y))
  row <- if (is.null(reason)) read_contrast(fitted, trial$compared$contrast(rows))
  if (is.null(row)) row <- no_estimate(reason)
  if (is.na(row$reason) && separates_some(fitted, trial$compared$effect[rows, , drop = FALSE])) {
    row <- no_estimate(infinite_ratio)
  }
  if (is.na(row$reason) && length(rows) < length(model$arm)) {
    row <- allow_for_size(row, model, fitted, trial$compared$contrast(rows), model$arm[rows])
  }
  if (model$imputed && is.infinite(row$df)) row$df <- model$adapter$complete_freedom(fitted$fit)
  if (!model$adapter$repeated) {
    return(row)
  }
  control <- if (is.na(row$reason)) least_squares_row(model, rows, arms[2])
  # The two means then differ by the row's estimate, whatever the model crosses.
  figures <- Map(function(side, added) {
    y <- model$part$y[side]
    found <- if (is.null(control)) row else read_contrast(fitted, control + added, FALSE)
    list(
      seen = length(unique(model$part$patient[side])),
      mean = if (length(y) > 0) mean(y) else NA_real_, sd = stats::sd(y), lsmean = found$value,
      lsmean.se = found$std.error
    )
  }, sides, list(trial$compared$contrast(rows), 0))
  names <- as.vector(t(vapply(names(figures[[1]]), by_arm, character(2))))
  c(row, stats::setNames(unlist(figures, recursive = FALSE), names))
}
