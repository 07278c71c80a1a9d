# The engine's HarmTest runs every method on every design and kind of outcome. These check that R's
# defaults reach it.

# Synthetic outcomes with two modes, each of which treatment lowers by 2.
rate_under_harm <- function(..., sign = 1) {
  withr::local_seed(1)
  mean(vapply(1:20, function(index) {
    trial <- data.frame(x = rnorm(200), z = sample(rep(0:1, 100)))
    trial$y <- sign * (trial$x + 6 * rbinom(200, 1, 0.5) + rnorm(200) - 2 * trial$z)
    quietly(rt_subgroup(y ~ z, trial, covariates = ~x, draws = 99, threads = 1, ...))$rejected
  }, TRUE))
}

test_that("no method stars a benefit where treatment harms every unit", {
  for (method in test_methods) {
    expect_lte(rate_under_harm(method = method), 0.05, label = method)
  }
  expect_lte(rate_under_harm(method = "adasplit", alternative = "less", sign = -1), 0.05)
})

test_that("the paper's rule does", {
  paper <- split_control(positive_only = FALSE)
  expect_gt(rate_under_harm(method = "adasplit", control = paper), 0.5)
})

test_that("AdaSplit's guard leaves a p-value of 1 where no tested unit is expected to gain", {
  withr::local_seed(1)
  trial <- data.frame(x = rnorm(400), z = sample(rep(0:1, 200)))
  trial$y <- trial$x + 4 * rbinom(400, 1, 0.5) + rnorm(400) - trial$z
  fit <- adasplit(y ~ z, trial, covariates = ~x, seed = 1)
  expect_lte(max(subset(folds(fit), fold == "inference")$tau), 0)
  expect_equal(fit$p.value, 1)
})
