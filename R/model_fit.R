# Fits a model to some of its rows, and reads a contrast from that fit.

# Drops the columns that these rows cannot tell from others, which is what becomes of a covariate
# that is constant in a subgroup, or of a level that it lacks. A list of the `kept` columns, the
# `aliases` of the others in terms of them, the reduced `part`, and the `fit` or a `reason`.
fit_part <- function(adapter, part, blind = FALSE) {
  x <- part$x
  if (adapter$absorbs) {
    leaders <- if (is.null(part$strata)) rep(1L, nrow(x)) else match(part$strata, part$strata)
    x <- x - x[leaders, , drop = FALSE]
  }
  basis <- qr(x)
  kept <- sort(basis$pivot[seq_len(basis$rank)])
  dropped <- x[, setdiff(seq_len(ncol(x)), kept), drop = FALSE]
  aliases <- qr.coef(basis, dropped)[kept, , drop = FALSE]
  part$x <- part$x[, kept, drop = FALSE]
  colnames(part$x) <- sprintf("x%d", seq_along(kept))
  part$blind <- blind
  reason <- NULL
  fit <- tryCatch(suppressMessages(suppressWarnings(adapter$refit(part))), error = function(e) {
    reason <<- sprintf("the fit failed (%s)", sub("[.] *$", "", one_line(conditionMessage(e))))
    NULL
  })
  if (!is.null(fit)) reason <- adapter$failure(fit, part)
  list(adapter = adapter, fit = fit, reason = reason, kept = kept, aliases = aliases, part = part)
}

# A formula for a part's columns, with `more` terms. Its `data` has them all.
part_formula <- function(part, more = NULL) {
  x <- part$x
  intercept <- ncol(x) > 0 && all(x[, 1] == 1)
  columns <- if (intercept) colnames(x)[-1] else colnames(x)
  stats::reformulate(c(if (intercept) "1" else "0", columns, more), "y", env = baseenv())
}

part_data <- function(part) {
  columns <- part[setdiff(names(part), c("x", "blind"))]
  list2DF(c(matrix_columns(part$x), columns))
}

matrix_columns <- function(x) {
  stats::setNames(lapply(seq_len(ncol(x)), function(column) x[, column]), colnames(x))
}

is_estimable <- function(fitted, contrast) {
  implied <- drop(contrast[fitted$kept] %*% fitted$aliases)
  size <- drop(abs(contrast[fitted$kept]) %*% abs(fitted$aliases))
  dropped <- contrast[setdiff(seq_along(contrast), fitted$kept)]
  any(contrast[fitted$kept] != 0) && all(abs(dropped - implied) <= 1e-6 * (1 + size))
}

# A list of the `value` on the model's scale, its `std.error` and `df`, and why there is none.
read_contrast <- function(fitted, contrast, with_freedom = TRUE) {
  adapter <- fitted$adapter
  if (!is_estimable(fitted, contrast)) {
    return(no_estimate("the model cannot tell the treatment from its other terms"))
  }
  if (is.null(fitted$fit)) {
    return(no_estimate(fitted$reason))
  }
  own <- contrast[fitted$kept]
  found <- try_reading({
    variance <- drop(own %*% adapter$covariance(fitted$fit) %*% own)
    list(
      value = sum((own * adapter$coefficients(fitted$fit))[own != 0]), std.error = sqrt(variance),
      df = if (with_freedom) adapter$freedom(fitted$fit, own) else Inf, reason = NA_character_
    )
  })
  # No trial's ratio reaches exp(10), nor its error exp(4), but by separation.
  separated <- isTRUE(any(found$value^2 > 100, found$std.error > 4))
  if (adapter$measure != "difference" && separated) {
    no_estimate(infinite_ratio)
  } else if (!is.null(fitted$reason)) {
    no_estimate(fitted$reason)
  } else if (!isTRUE(is.finite(found$value + found$std.error) && found$std.error * found$df > 0)) {
    no_estimate("there are too few patients or events for a standard error")
  } else {
    found
  }
}

infinite_ratio <- "the ratio is 0 or infinite, since the model separates the outcomes"

try_reading <- function(code) tryCatch(suppressWarnings(code), error = function(e) NULL)

# The model's matrix with everyone given the treatment of one of its rows.
design_under <- function(model, row) {
  frame <- model$frame
  frame[model$treated] <- lapply(frame[model$treated], take_rows, rep(row, length(model$used)))
  design_matrix(model, frame)
}

# The row of the model's matrix that gives a least-squares mean in some `rows`: with the treatment
# of the row `arm`, at the visit, with numbers at their means and each factor's levels alike.
# What is crossed with the treatment is averaged over the patients instead, as it is in the test.
least_squares_row <- function(model, rows, arm) {
  frame <- model$frame
  choices <- lapply(frame, function(values) {
    if (is.factor(values)) rows[!duplicated(values[rows])] else rows[1]
  })
  choices[model$treated] <- arm
  choices[model$at$holds] <- match(TRUE, model$at$seen)
  # A grid for each term, since one for all could be vast.
  grids <- apply(term_members(model), 2, function(held) {
    choices[!held] <- lapply(choices[!held], `[`, 1)
    expand.grid(choices, KEEP.OUT.ATTRS = FALSE)
  })
  grid <- Map(take_rows, frame, stack_rows(grids))
  crossed <- setdiff(crossed_with_treatment(model), model$at$holds)
  patients <- rows[!duplicated(model$part$patient[rows])]
  for (name in setdiff(names(Filter(Negate(is.factor), frame)), c(model$treated, model$at$holds))) {
    over <- if (name %in% crossed) patients else rows
    means <- colMeans(as.matrix(unclass(take_rows(frame[[name]], over))))
    grid[[name]] <- matrix(means, NROW(grid[[name]]), length(means), byrow = TRUE)
  }
  x <- design_matrix(model, grid)
  term <- rep(seq_along(grids), vapply(grids, nrow, 0L))
  weights <- rep(1, nrow(x))
  for (name in names(Filter(is.factor, frame[crossed]))) {
    weights <- weights * c(table(frame[[name]][patients]))[grid[[name]]]
  }
  means <- rowsum(x * weights, term) / rowsum(weights, term)[, 1]
  means[cbind(pmax(1, as.integer(colnames(x))), seq_len(ncol(x)))]
}

# One comparison in the model's terms: a row of each of its `arms`, the matrix with everyone a
# `control`, the `effect` of treating them, and the `contrast` of some rows.
compare_arms <- function(model, trial) {
  patients <- trial$source$rows[match(1:0, trial$z)]
  arms <- match(patients, model$part$patient)
  control <- design_under(model, arms[2])
  effect <- design_under(model, arms[1]) - control
  at_visit <- effect
  if (!is.null(model$at)) {
    visit <- rep(match(TRUE, model$at$seen), length(model$used))
    model$frame[model$at$holds] <- lapply(model$frame[model$at$holds], take_rows, visit)
    at_visit <- design_under(model, arms[1]) - design_under(model, arms[2])
  }
  contrast <- function(rows) {
    unname(colMeans(at_visit[rows[!duplicated(model$part$patient[rows])], , drop = FALSE]))
  }
  list(arms = arms, control = control, effect = effect, contrast = contrast)
}
