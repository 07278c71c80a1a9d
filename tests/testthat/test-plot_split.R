test_that("the jitter does not follow a trial simulated with a common seed", {
  trial <- simulate_trial(seed = 1)
  fit <- quietly(adasplit(y ~ z, trial, ~subgroup, five_covariates, draws = 100, seed = 1))
  figure <- ggplot2::autoplot(fit, "split", against = ~subgroup, data = trial)
  x <- as.double(ggplot2::layer_data(figure, 2)$x)
  columns <- trial[folds(fit)$row, paste0("x", 1:5)]
  expect_lt(max(abs(stats::cor(x - round(x), columns))), 4 / sqrt(length(x)))
})
