mu_of <- function(trial, mu, covariates = five_covariates, ...) {
  fit <- with_few_draws(rt_subgroup(y ~ z, trial, ~subgroup, covariates, mu = mu, draws = 1, ...))
  folds(fit)$mu
}

test_that("the linear mu is the ridge fit that generalised cross-validation picks", {
  trial <- simulate_trial(100, sd = 3, seed = 1)
  within <- function(values) values - ave(values, trial$subgroup)
  x <- sapply(trial[paste0("x", 1:5)], function(x) within(x) / sqrt(mean((x - mean(x))^2)))
  hats <- lapply(c(0, 100 * 10^seq(-4, 4, 0.2)), function(penalty) {
    x %*% solve(crossprod(x) + diag(penalty, 5), t(x))
  })
  y <- within(trial$y)
  gcv <- vapply(hats, function(hat) sum((y - hat %*% y)^2) / (95 - sum(diag(hat)))^2, 0)
  expect_equal(mu_of(trial, learner_linear()), c(trial$y - y + hats[[which.min(gcv)]] %*% y))
})

test_that("the logistic mu is near glm() on much data, and finite under separation", {
  withr::local_seed(1)
  trial <- transform(simulate_trial(20000), y = rbinom(20000, 1, plogis(3 * x2 - 2 * x4 - 2)))
  theirs <- fitted(glm(update(five_covariates, y ~ . + subgroup), binomial, trial))
  expect_lt(max(abs(mu_of(trial, learner_logistic()) - theirs)), 0.005)
  separated <- transform(trial[1:200, ], y = x2 > 0 & subgroup != "G1")
  fitted <- mu_of(separated, learner_logistic())
  expect_true(all(fitted >= 0 & fitted <= 1))
  expect_lt(mean((fitted > 0.5) != separated$y), 0.05)
})

test_that("boosting finds what a line cannot, on any threads and in any units", {
  withr::local_seed(1)
  trial <- simulate_trial(3000)
  signal <- 2 * (trial$x2 * trial$x3 > 0) + cos(8 * trial$x2)
  trial$y <- signal + rnorm(3000, sd = 0.5)
  boosted <- mu_of(trial, learner_boost(), threads = 2)
  expect_lt(mean((boosted - signal)^2), mean((mu_of(trial, learner_linear()) - signal)^2) / 8)
  expect_identical(mu_of(trial, learner_boost(), threads = 1), boosted)
  expect_equal(mu_of(transform(trial, y = y * 1e-6, x2 = exp(x2)), learner_boost()), boosted * 1e-6)
})

test_that("boosting is cross-fitted and stops early, so it does not fit noise", {
  withr::local_seed(1)
  trial <- transform(simulate_trial(1000), y = rnorm(1000))
  fitted <- mu_of(trial, learner_boost(rate = 0.3, depth = 6, min_leaf = 1))
  expect_gt(mean((trial$y - fitted)^2), 0.98 * var(trial$y))
  expect_lt(sd(fitted), 0.2)
})

test_that("logistic loss gives probabilities near the truth", {
  withr::local_seed(1)
  trial <- simulate_trial(5000)
  chance <- ifelse(abs(trial$x2) > 0.3, 0.6, 0.02)
  trial$y <- rbinom(5000, 1, chance)
  fitted <- mu_of(trial, learner_boost())
  expect_true(all(fitted > 0 & fitted < 1))
  expect_lt(mean((fitted - chance)^2), var(chance) / 20)
  expect_false(identical(fitted, mu_of(trial, learner_boost(loss = "squared"))))
})

test_that("a function gets rows in an order that hides the arms, and equals its vector", {
  trial <- simulate_trial(100, seed = 1)
  seen <- list()
  least_squares <- function(x, y) {
    seen[[length(seen) + 1]] <<- list(x, y)
    fitted(lm(y ~ x))
  }
  fitted <- mu_of(trial, least_squares)
  mu_of(trial[order(trial$z), ], least_squares)
  expect_identical(seen[[1]], seen[[2]])
  expect_equal(fitted, unname(fitted(lm(update(five_covariates, y ~ .), trial))))
  expect_equal(mu_of(trial, fitted), fitted)
})

test_that("a vector follows the rows of `data`, also past those left out", {
  trial <- simulate_trial(100, seed = 1)
  trial$y[3] <- NA
  expect_equal(quietly(mu_of(trial, replace(1:100, 3, NA))), (1:100)[-3])
})

test_that("unusable learners are refused", {
  expect_snapshot({
    show_refusal(analyse_small(mu = 1:3))
    show_refusal(analyse_small(mu = c(1:59, NA)))
    show_refusal(analyse_small(mu = learner_boost))
    show_refusal(analyse_small(mu = learner_logistic()))
    show_refusal(analyse_small(mu = function(x, y) stop("no memory")))
    show_refusal(analyse_small(mu = function(x, y) mean(y)))
    show_refusal(analyse_small(tau = learner_logistic()))
  })
})
