# ANCOVA.

adapt_lm <- function(fit) {
  new_adapter(
    "linear model", "stats::lm()", "difference", stats::terms(fit),
    inputs = row_arguments(fit), response = function(y) as.double(unclass(y)),
    refit = function(part) {
      stats::lm(part$y ~ 0 + part$x, weights = part$weights, offset = part$offset, model = FALSE)
    },
    scores = function(fit, part) fit$residuals,
    doubt = function(fit, model) c(doubt_on_weights(fit), doubt_on_spread(model)),
    freedom = function(fit, contrast) fit$df.residual, tolerance = 1e-6
  )
}

adapt_aov <- function(fit) adapt_lm(fit)
