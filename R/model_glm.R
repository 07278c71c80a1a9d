# Generalized linear models, and the negative binomial.

adapt_glm <- function(fit) {
  family <- fit$family
  control <- fit$control
  # Its dispersion may have been estimated from the treatments.
  fixed_theta <- startsWith(family$family, "Negative Binomial")
  # A Poisson model of risks is right only with sandwich errors (Zou 2004).
  modified <- endsWith(family$family, "poisson") && glm_measure(fit) == "risk_ratio"
  # Single outcomes have no precisions of their own, so their weights are those of a sample.
  robust <- modified || is_weighted(fit$prior.weights) && endsWith(family$family, "binomial")
  known <- robust || family$family %in% c("binomial", "poisson")
  refit <- function(part) {
    if (part$blind && fixed_theta) fit_negative_binomial(part) else fit_glm(part, family, control)
  }
  new_glm_adapter(
    fit, name_family(family), "stats::glm()", refit,
    covariance = if (robust) sandwich_covariance else stats::vcov, tolerance = 1e-4,
    overfits = as.double(robust || family$family == "binomial"),
    errors = if (robust) "robust standard errors" else "the model's own standard errors",
    freedom = function(fit, contrast) if (known) Inf else fit$df.residual,
    doubt = function(fit, model) {
      if (!robust) {
        c(if (known) doubt_on_dispersion(fit) else doubt_on_spread(model), doubt_on_weights(fit))
      }
    }
  )
}

adapt_negbin <- function(fit) {
  control <- fit$control
  refit <- function(part) fit_negative_binomial(part, control)
  doubt <- function(fit, model) doubt_on_weights(fit)
  # Its dispersion is underestimated too.
  new_glm_adapter(
    fit, "negative binomial model", "MASS::glm.nb()", refit, doubt = doubt, overfits = 2
  )
}

new_glm_adapter <- function(fit, words, called, refit, ...) {
  new_adapter(
    words, called, glm_measure(fit), stats::terms(fit), refit,
    inputs = row_arguments(fit), response = glm_response,
    scores = function(fit, part) {
      slope <- fit$family$mu.eta(fit$linear.predictors) / fit$family$variance(fit$fitted.values)
      (part$y - fit$fitted.values) * slope
    },
    failure = function(fit, part) if (!fit$converged || fit$boundary) not_converged,
    residuals = function(one) c(one$y - one$fitted.values), ...
  )
}

glm_measure <- function(fit) {
  if (is.null(fit$y)) {
    abort("The model was fitted with `y = FALSE`.", "Fit it again without that.")
  }
  family <- sub("^quasi(.)|^Negative Binomial.*", "\\1", fit$family$family)
  link <- fit$family$link
  binary <- all(fit$y %in% 0:1)
  if (family == "binomial" && !binary) {
    abort_grouped_response()
  }
  measures <- switch(c(family[nzchar(family)], "poisson")[1],
    binomial = c(logit = "odds_ratio", log = "risk_ratio", identity = "difference"),
    poisson = c(log = if (binary && all(fit$offset == 0)) "risk_ratio" else "rate_ratio"),
    gaussian = c(identity = "difference")
  )
  if (!link %in% names(measures)) {
    abort(
      sprintf("The %s family with the %s link cannot be used.", fit$family$family, link),
      "The model must give a difference in means or risks, or a ratio of odds, risks or rates.",
      if (!binary) "For a skewed positive outcome, `lm()` of its logarithm does."
    )
  }
  measures[[link]]
}

glm_response <- function(y) {
  if (NCOL(y) > 1) {
    abort_grouped_response()
  }
  if (nlevels(y) > 2) {
    abort(
      sprintf("The model counts %s all as events.", enumerate(quote_values(levels(y)[-1]))),
      "Make its response a yes or no, with `NA` for what is unknown, and fit it again."
    )
  }
  as.double(if (is.factor(y)) as.integer(y) > 1 else unclass(y))
}

abort_grouped_response <- function() {
  abort(
    "The model's rows are groups of patients or of trials, and the tests need single outcomes.",
    "Fit it to one row for each patient, with a response of yes or no."
  )
}

name_family <- function(family) {
  names <- c(
    `binomial logit` = "logistic", `binomial log` = "log-binomial", `poisson log` = "Poisson",
    `binomial identity` = "linear binomial", `quasipoisson log` = "quasi-Poisson",
    `gaussian identity` = "linear"
  )
  name <- names[paste(family$family, family$link)]
  paste(if (is.na(name)) lower_case(family$family) else name, "model")
}

# These links need a start inside the range of a risk.
fit_glm <- function(part, family, control) {
  bounded <- endsWith(family$family, "binomial") && family$link != "logit"
  start <- if (bounded) qr.coef(qr(part$x), rep(family$linkfun(mean(part$y)), length(part$y)))
  fit <- stats::glm.fit(
    part$x, part$y, part$weights, start,
    offset = part$offset, family = family, control = control, intercept = FALSE
  )
  structure(c(fit, part["x"]), class = c("glm", "lm"))
}

sandwich_covariance <- function(fit) {
  crossprod((fit$x * fit$weights * fit$residuals) %*% stats::summary.glm(fit)$cov.unscaled)
}

fit_negative_binomial <- function(part, control = stats::glm.control()) {
  need_package("MASS", "for a negative binomial model")
  part$exposure <- if (is.null(part$offset)) numeric(length(part$y)) else part$offset
  weights <- if (is.null(part$weights)) rep(1, length(part$y)) else part$weights
  data <- part[c("y", "x", "exposure")]
  MASS::glm.nb(y ~ 0 + x + offset(exposure), data, weights, control = control)
}

doubt_on_dispersion <- function(fit) {
  expected <- fit$weights
  # Each count weighs as it does in the estimate.
  dispersion <- sum((expected * fit$residuals)^2) / sum(expected) * length(fit$y) / fit$df.residual
  error <- sqrt(sum(expected + 2 * expected^2)) / sum(expected)
  if (!all(fit$y <= 1) && isTRUE(dispersion > 1.1 + 3 * error)) {
    c(
      "The counts vary more than a Poisson model allows.",
      "Its intervals and tests of interaction err too often. Use `MASS::glm.nb()`."
    )
  }
}
