# The proportional-odds model.

adapt_polr <- function(fit) {
  need_package("MASS", "for this model")
  if (fit$method != "logistic") {
    abort(sprintf("`polr(method = \"%s\")` gives no odds ratio.", fit$method), "Use \"logistic\".")
  }
  new_adapter(
    "proportional-odds model", "MASS::polr()", "odds_ratio", stats::terms(fit), fit_polr,
    inputs = row_arguments(fit), response = as.ordered, absorbs = TRUE, overfits = 1,
    covariance = function(fit) {
      own <- setdiff(names(fit$coefficients), "start")
      stats::vcov(fit)[own, own, drop = FALSE] / outer(fit$sizes, fit$sizes)
    },
    coefficients = function(fit) fit$coefficients[names(fit$coefficients) != "start"] / fit$sizes,
    # On the scale of the mid-ranks that the engine studentizes grades by.
    scores = function(fit, part) {
      grade <- as.integer(droplevels(part$y))
      chances <- fit$fitted.values
      if (is.null(dim(chances))) chances <- cbind(1 - chances, chances)
      rowSums(chances * sign(grade - col(chances))) / 2
    },
    doubt = function(fit, model) if (is_weighted(model$part$weights)) sampling_weights,
    failure = function(fit, part) if (isTRUE(fit$convergence != 0)) not_converged,
    residuals = function(fit) fit$fitted.values[, 1], tolerance = 1e-2
  )
}

# Its Hessian is numerical, and fails on a covariate in extreme units, or far from 0.
fit_polr <- function(part) {
  sizes <- unname(apply(part$x, 2, stats::sd))
  centres <- unname(colMeans(part$x))
  extreme <- sizes > 100 | sizes < 0.01 | abs(centres) > 100
  sizes <- ifelse(extreme, sizes, 1)
  part$x[] <- t((t(part$x) - extreme * centres) / sizes)
  fit <- fit_cumulative_logits(part)
  fit$sizes <- sizes
  fit
}

fit_cumulative_logits <- function(part) {
  y <- droplevels(part$y)
  x <- part$x
  weights <- if (is.null(part$weights)) rep(1, length(y)) else part$weights
  data <- list(shift = if (is.null(part$offset)) numeric(length(y)) else part$offset)
  if (nlevels(y) > 2) {
    formula <- if (ncol(x) > 0) y ~ x + offset(shift) else y ~ offset(shift)
    # Its own start is a logistic fit, which fails where one cut is separated.
    null <- c(numeric(ncol(x)), stats::qlogis(cumsum(table(y))[-nlevels(y)] / length(y)))
    fit <- function(...) MASS::polr(formula, data, weights, ..., Hess = !part$blind)
    return(tryCatch(fit(), error = function(error) fit(start = null)))
  }
  # With two grades it is the logistic model, which polr() refuses.
  part[c("y", "x")] <- list(as.double(y) - 1, cbind(start = 1, x))
  fit_glm(part, stats::binomial(), stats::glm.control())
}
