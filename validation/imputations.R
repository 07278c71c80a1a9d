# The cells of imputed outcomes. They go missing at random, and more often among the treated.

imputed_cells <- function(quick) {
  cells <- paste0("imputed=yes,alternative=two.sided,", c(
    "truth=others", "truth=none,mu=linear", "truth=harm,model=fitted", "data=unequal,truth=others",
    "data=halves,size=100", "endpoint=binary:risk_ratio,truth=harm",
    "endpoint=binary:odds_ratio,model=fitted", "endpoint=binary:difference,data=halves",
    "data=lopsided,endpoint=binary:difference", "data=tied,truth=others",
    "data=skewed,truth=harm", "data=many_sites", "data=halves,design=pairs",
    "data=responsive,endpoint=binary:risk_ratio",
    paste0("data=halves,endpoint=", c("ordinal:win_odds", "count:rate_ratio", "survival:rmst"))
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

# Imputes within each arm and from every term, so that each subgroup keeps its own effect. The test
# of interaction errs low for a term that the imputation left out.
by_regression <- function(data, lost) {
  data$y[lost] <- NA
  x <- model.matrix(~ g + a + b + x + trend, data)
  for (rows in split(seq_len(nrow(data)), data$arm)) {
    data$y[rows] <- suppressWarnings(draw_missing(data$y[rows], x[rows, ]))
  }
  data
}

# A small site's arm has too few patients for a model or donors of its own.
by_one_regression <- function(data, lost) {
  x <- model.matrix(~ arm + g + a + b + x + trend, data)
  replace(data, "y", list(draw_missing(replace(data$y, lost, NA), x)))
}

# Rubin and Schenker's approximate Bayesian bootstrap, which suits an outcome of any form.
by_donors <- function(data, lost) {
  resample <- function(rows, size) rows[sample.int(length(rows), size, TRUE)]
  outcome <- intersect(c("y", "years"), names(data))
  for (rows in split(seq_len(nrow(data)), data[c("arm", "g")])) {
    donors <- resample(rows[!lost[rows]], sum(!lost[rows]))
    data[rows[lost[rows]], outcome] <- data[resample(donors, sum(lost[rows])), outcome]
  }
  data
}

is_regressed <- function(cell) {
  outcome_in(cell$endpoint) %in% c("numeric", "binary") &&
    !cell$data %in% c("tied", "skewed", "lopsided", "responsive")
}

with_imputations <- function(arguments, cell, count = 10) {
  data <- arguments[[2]]
  regressed <- is_regressed(cell)
  lost <- runif(nrow(data)) < plogis(-1.8 + regressed * data$x + 0.8 * (data$arm == "A"))
  impute <- if (regressed) by_regression else by_donors
  if (cell$data == "many_sites") impute <- by_one_regression
  arguments[[2]] <- replicate(count, impute(data, lost), simplify = FALSE)
  if (cell$model != "none") arguments[[1]] <- model_fitters[[cell$endpoint]](arguments[[2]][[1]])
  arguments[c("draws", "mu")] <- NULL
  arguments
}
