# Each row's estimate and each term's test of interaction, from the model's own package.

# A list of the `rows` and `interactions` of all comparisons, as with_estimates() takes them.
estimate_by_model <- function(comparisons, report, tick) {
  # Comparisons share their fits, unless they pool arms.
  shared <- new.env()
  each <- lapply(comparisons, function(trial) {
    model <- trial$model
    fits <- if (length(trial$pooled_arms) > 1) new.env() else shared
    refit <- function(rows, label) {
      if (!identical(fits[[label]]$rows, rows)) {
        fitted <- fit_part(model$adapter, part_rows(model$part, rows))
        assign(label, list(rows = rows, fitted = fitted), fits)
      }
      fits[[label]]$fitted
    }
    everyone <- seq_along(model$used)
    estimate <- function(rows, label) {
      tick()
      whole <- identical(rows, everyone)
      estimate_row(model, trial, rows, if (whole) model$whole else refit(rows, label))
    }
    terms <- lapply(trial$terms, function(term) {
      members <- rows_by_level(model, trial, term)
      rows <- stack_rows(Map(estimate, members, paste("in", term$label)))
      if (!report) {
        return(list(rows = rows))
      }
      test <- test_interaction(model, trial, term, members, rows)
      list(rows = c(rows, test["compared"]), test = test$test)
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

# `fitted` is not evaluated where an arm is empty.
estimate_row <- function(model, trial, rows, fitted) {
  arms <- trial$compared$arms
  seen <- if (is.null(model$at)) rows else rows[model$at$seen[rows]]
  sides <- lapply(model$arm[arms], function(arm) seen[model$arm[seen] == arm])
  row <- if (all(lengths(sides) > 0)) {
    read_contrast(fitted, trial$compared$contrast(rows))
  } else {
    no_estimate(paste0("an arm has no patients", if (!is.null(model$at)) " at the visit"))
  }
  if (model$imputed && is.infinite(row$df)) row$df <- model$adapter$complete_freedom(fitted$fit)
  if (!model$adapter$repeated) {
    return(row)
  }
  figures <- Map(function(side, arm) {
    y <- model$part$y[side]
    found <- row
    if (is.na(row$reason)) {
      found <- read_contrast(fitted, least_squares_row(model, rows, arm), with_freedom = FALSE)
    }
    list(
      seen = length(unique(model$part$patient[side])),
      mean = if (length(y) > 0) mean(y) else NA_real_, sd = stats::sd(y), lsmean = found$value,
      lsmean.se = found$std.error
    )
  }, sides, arms)
  names <- as.vector(t(vapply(names(figures[[1]]), by_arm, character(2))))
  c(row, stats::setNames(unlist(figures, recursive = FALSE), names))
}

# Gives each level its own intercept and effect, and asks if the `compared` levels share one effect.
test_interaction <- function(model, trial, term, members, rows) {
  adapter <- model$adapter
  events <- vapply(seq_along(members), function(level) count_events(trial, term$code == level), 0)
  # A likelihood stays finite where a ratio does not, but its test errs often on few events.
  compared <- is.na(rows$reason) | rows$reason %in% infinite_ratio & events > 0
  by_likelihood <- model$adapter$likelihood && all(events[compared] >= 10)
  if (!by_likelihood) compared <- is.na(rows$reason)
  test <- no_interaction
  if (sum(compared) < 2) {
    return(list(compared = compared, test = test))
  }
  wide <- widen_by_level(model, trial$compared, members[lengths(members) > 0])
  fitted <- fit_part(adapter, wide$part)
  contrasts <- wide$contrasts[compared[lengths(members) > 0], , drop = FALSE]
  gaps <- contrasts[-1, , drop = FALSE] - rep(contrasts[1, ], each = nrow(contrasts) - 1)
  if (!is.null(fitted$reason) || !all(apply(gaps, 1, is_estimable, fitted = fitted))) {
    return(list(compared = compared, test = test))
  }
  if (model$imputed) {
    test$levels <- list(try_reading(level_effects(fitted, contrasts, compared)))
    return(list(compared = compared, test = test))
  }
  joint <- try_reading(test_contrasts(fitted, gaps[, fitted$kept, drop = FALSE], by_likelihood))
  test$few <- adapter$likelihood && !by_likelihood
  test[names(joint)] <- joint
  if (nrow(gaps) == 1) {
    test[c("value", "std.error", "df")] <- read_contrast(fitted, gaps[1, ])[1:3]
  } else if (!anyNA(rows$value[compared]) && is.ordered(term$cells[[1]])) {
    weights <- trend_weights(which(compared), rows$std.error[compared])
    trend <- read_contrast(fitted, drop(weights %*% contrasts))
    test$p.trend <- 2 * stats::pt(-abs(trend$value / trend$std.error), trend$df)
  }
  list(compared = compared, test = test)
}

# Without times, they are the patients who lack the commonest outcome.
count_events <- function(trial, units) {
  measured <- trial$measured
  y <- trial$y[units]
  if (!is.null(measured[["recurred"]])) {
    sum(measured$recurred[units[measured$patient]])
  } else if (!is.null(measured[["event"]])) {
    sum(measured$event[units])
  } else {
    length(y) - max(0, tabulate(match(y, y)))
  }
}

# What a pooled test of interaction needs, as independent_levels() gives it.
level_effects <- function(fitted, contrasts, compared) {
  adapter <- fitted$adapter
  own <- contrasts[, fitted$kept, drop = FALSE]
  at <- match(seq_along(compared), which(compared))
  freedom <- adapter$freedom(fitted$fit, t(own[2, ] - own[1, ]))
  list(
    value = drop(own %*% adapter$coefficients(fitted$fit))[at],
    spread = (own %*% adapter$covariance(fitted$fit) %*% t(own))[at, at],
    df = if (is.finite(freedom)) freedom else adapter$complete_freedom(fitted$fit)
  )
}

# The `part` with, for each level after the first, a copy of what treatment adds to the model's
# matrix and of what it would add to anyone; and by level its row of `contrasts`.
widen_by_level <- function(model, compared, members) {
  rows <- unlist(members)
  level <- rep(seq_along(members), lengths(members))[order(rows)]
  rows <- sort(rows)
  part <- part_rows(model$part, rows)
  given <- part$x - compared$control[rows, , drop = FALSE]
  moved <- colSums(given != 0) > 0
  anyone <- cbind(1, compared$effect[rows, colSums(compared$effect != 0) > 0, drop = FALSE])
  copied <- cbind(anyone, given[, moved, drop = FALSE])
  later <- seq_along(members)[-1]
  part$x <- do.call(cbind, c(list(part$x), lapply(later, function(own) copied * (level == own))))
  contrasts <- lapply(seq_along(members), function(own) {
    contrast <- compared$contrast(members[[own]])
    c(contrast, outer(c(numeric(ncol(anyone)), contrast[moved]), later == own))
  })
  list(part = part, contrasts = do.call(rbind, contrasts))
}

test_contrasts <- function(fitted, contrasts, by_likelihood) {
  adapter <- fitted$adapter
  count <- nrow(contrasts)
  if (by_likelihood) {
    reduced <- fit_part(adapter, constrained(fitted$part, contrasts))
    statistic <- max(0, 2 * as.double(stats::logLik(fitted$fit) - stats::logLik(reduced$fit)))
    p <- stats::pchisq(statistic, count, lower.tail = FALSE)
    return(if (is.null(reduced$reason)) list(statistic = statistic, p.value = p))
  }
  if (!is.null(adapter$test)) {
    return(adapter$test(fitted$fit, contrasts))
  }
  values <- contrasts %*% adapter$coefficients(fitted$fit)
  spread <- contrasts %*% adapter$covariance(fitted$fit) %*% t(contrasts)
  wald <- drop(crossprod(values, solve(spread, values)))
  freedom <- adapter$freedom(fitted$fit, contrasts)
  list(
    statistic = if (is.finite(freedom)) wald / count else wald,
    p.value = stats::pf(wald / count, count, freedom, lower.tail = FALSE)
  )
}

# The part in which the contrasts are 0. They are solved for the last columns that they hold.
constrained <- function(part, contrasts) {
  backward <- rev(seq_len(ncol(contrasts)))
  solved <- backward[qr(contrasts[, backward, drop = FALSE])$pivot[seq_len(nrow(contrasts))]]
  shares <- solve(contrasts[, solved, drop = FALSE], contrasts[, -solved, drop = FALSE])
  part$x <- part$x[, -solved, drop = FALSE] - part$x[, solved, drop = FALSE] %*% shares
  part
}
