# What the engine tests: each patient's score in the model fitted without the treatment. Each
# subgroup has a fit of its own, so no other's outcomes reach it, whatever the design.

# The comparison with its `scores` by term, and last in the whole trial. They are NA in a subgroup
# where the model cannot be fitted.
with_blind_scores <- function(trial, model, null, tick) {
  terms <- c(trial$terms, if (length(trial$terms[[1]]$cells) > 0) list(NULL))
  trial$scores <- lapply(terms, function(term) {
    code <- if (is.null(term)) rep(1L, length(trial$z)) else term$code
    scores <- numeric(length(code))
    for (units in split(which(code > 0), code[code > 0])) {
      scores[units] <- blind_scores(model, trial, units, null)
      tick()
    }
    scores
  })
  if (!is.null(model$at)) {
    seen <- which(model$at$seen)
    values <- tapply(model$part$y[seen], factor(model$part$patient[seen], trial$source$rows), mean)
    trial$at_visit <- as.vector(values) - null * trial$z
  }
  trial
}

blind_scores <- function(model, trial, units, null) {
  unit <- match(model$part$patient, trial$source$rows[units])
  rows <- which(!is.na(unit))
  unit <- unit[rows]
  part <- part_rows(blind_part(model, trial$compared$control), rows)
  if (null != 0) part$y <- part$y - null * trial$z[units][unit]
  blind <- blind_order(part, unit)
  part <- part_rows(part, blind$rows)
  part$patient <- blind$patient
  rows <- rows[blind$rows]
  fitted <- fit_part(model$adapter, part, blind = TRUE)
  scores <- if (!is.null(fitted$fit)) {
    try_reading(if (model$visit_alone) {
      rowsum(repeated_residuals(fitted) * model$at$seen[rows], part$patient)[, 1]
    } else if (model$adapter$repeated) {
      compared <- trial$compared
      scores_at_visit(fitted, compared$effect[rows, , drop = FALSE], compared$contrast(rows))
    } else {
      rowsum(as.vector(model$adapter$scores(fitted$fit, fitted$part)), part$patient)[, 1]
    })
  }
  if (length(scores) != length(units) || !all(is.finite(scores))) {
    return(NA)
  }
  # Twins' places can follow the arms, and even rounding must not.
  shared <- rowsum(scores, blind$twins)[, 1] / tabulate(blind$twins)
  unname(shared[blind$twins][blind$patient[match(seq_along(units), unit[blind$rows])]])
}

# Weights may have been made from the treatments, and so may the groups of a covariance.
blind_part <- function(model, control) {
  part <- model$part
  part$x <- control
  part[c("id", "cluster", "patient", model$blinded)] <- NULL
  if (!isTRUE(model$blind_weights)) part$weights <- NULL
  part
}

# The `rows` sorted by their content alone, the new number of each one's `patient`, and by those
# numbers a code that `twins` share.
blind_order <- function(part, unit) {
  # The response goes last, so that a patient's rows are in the order of their visits.
  part <- part[order(names(part) == "y", names(part) == "x")]
  keys <- unlist(recursive = FALSE, lapply(unname(part), function(values) {
    values <- unclass(values)
    if (is.null(dim(values))) list(values) else unname(matrix_columns(values))
  }))
  sorted <- do.call(order, c(keys, method = "radix"))
  kinds <- integer(length(unit))
  kinds[sorted] <- cumsum(Reduce(`|`, lapply(keys, function(key) starts_run(key[sorted]))))
  contents <- if (anyDuplicated(unit)) {
    vapply(split(kinds[sorted], unit[sorted]), paste, "", collapse = " ")
  } else {
    kinds[order(unit)]
  }
  patients <- order(contents, method = "radix")
  patient <- order(patients)[unit]
  rows <- order(patient, kinds)
  list(rows = rows, patient = patient[rows], twins = cumsum(starts_run(contents[patients])))
}

repeated_residuals <- function(fitted) {
  fitted$part$y - drop(fitted$part$x %*% fitted$adapter$coefficients(fitted$fit))
}

# With W a patient's precision, r their residuals and D what treatment adds to their rows of the
# model's matrix, the score is L mean(D'WD)^-1 D'Wr. Without the inverse, an effect at earlier
# visits would pass for one at the visit of the contrast L.
scores_at_visit <- function(fitted, effect, contrast) {
  part <- fitted$part
  moved <- colSums(effect != 0) > 0
  # In an orthonormal basis, no covariate's units or origin can cost the information its rank.
  basis <- qr(effect[, moved, drop = FALSE])
  kept <- seq_len(basis$rank)
  effect <- qr.Q(basis)[, kept, drop = FALSE]
  triangle <- qr.R(basis)[kept, , drop = FALSE]
  wanted <- contrast[moved][basis$pivot]
  unseen <- any(contrast[!moved] != 0)
  contrast <- backsolve(triangle[, kept, drop = FALSE], wanted[kept], transpose = TRUE)
  # Where nobody attended the visit, no score speaks of it.
  if (unseen || any(abs(drop(contrast %*% triangle) - wanted) > 1e-6 * (1 + abs(wanted)))) {
    contrast[] <- 0
  }
  residuals <- repeated_residuals(fitted)
  weighted <- do.call(rbind, Map(function(rows, precision) {
    precision %*% effect[rows, , drop = FALSE]
  }, split(seq_along(residuals), part$patient), fitted$adapter$precisions(fitted$fit, part)))
  direction <- solve(crossprod(effect, weighted) / max(part$patient), contrast)
  rowsum(residuals * drop(weighted %*% direction), part$patient)[, 1]
}

# The fitted values that leave the engine these scores. Where there are none, it centres its own.
mu_of_scores <- function(trial, term, units) {
  scores <- trial$scores[[min(term, length(trial$scores))]][units$row]
  if (!anyNA(scores)) {
    return(units$y - scores)
  }
  code <- if (term <= length(trial$terms)) trial$terms[[term]]$code[units$row] else 0 * units$row
  plain <- if (is.null(trial$at_visit)) units$y else trial$at_visit[units$row]
  plain <- plain - stats::ave(plain, code, FUN = function(own) mean(own, na.rm = TRUE))
  units$y - ifelse(is.na(scores), replace(plain, is.na(plain), 0), scores)
}
