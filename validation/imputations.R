# The cells of imputed outcomes. They go missing at random, and more often among the treated.

imputed_cells <- function(quick) {
  cells <- paste0("imputed=yes,alternative=two.sided,", c(
    "truth=others", "truth=none,mu=linear", "truth=harm,model=fitted", "data=unequal,truth=others",
    "data=halves,size=100", "endpoint=binary:risk_ratio,truth=harm",
    "endpoint=binary:odds_ratio,model=fitted", "endpoint=binary:difference,data=halves"
  ))
  if (quick) cells[1] else cells
}

# A proper imputation: the parameters are drawn first, and the values from them.
draw_missing <- function(y, x) {
  seen <- !is.na(y)
  binary <- all(y[seen] %in% 0:1)
  fit <- glm(y ~ 0 + x, if (binary) binomial("probit") else gaussian, subset = seen)
  spread <- if (binary) 1 else sqrt(fit$deviance / rchisq(1, fit$df.residual))
  slopes <- coef(fit) + spread * drop(rnorm(ncol(x)) %*% chol(summary(fit)$cov.unscaled))
  drawn <- rnorm(length(y), x %*% slopes, spread)
  ifelse(seen, y, if (binary) drawn > 0 else drawn)
}

# Imputes within each arm, so that each subgroup keeps its own effect.
with_imputations <- function(arguments, cell, count = 10) {
  data <- arguments[[2]]
  data$y[runif(nrow(data)) < plogis(-1.8 + data$x + 0.8 * (data$arm == "A"))] <- NA
  x <- model.matrix(~ g + x + trend, data)
  arguments[[2]] <- replicate(count, simplify = FALSE, {
    for (rows in split(seq_len(nrow(data)), data$arm)) {
      data$y[rows] <- suppressWarnings(draw_missing(data$y[rows], x[rows, ]))
    }
    data
  })
  if (cell$model != "none") arguments[[1]] <- model_fitters[[cell$endpoint]](arguments[[2]][[1]])
  arguments[c("draws", "mu")] <- NULL
  arguments
}
