test_that("unadjusted estimates and errors agree with estimatr under each design", {
  skip_if_not_installed("estimatr")
  withr::local_seed(1)
  cluster <- rep(1:48, times = sample(2:6, 48, replace = TRUE))
  trial <- data.frame(cluster, z = cluster %% 2, block = (cluster > 10) + (cluster > 24))
  trial <- transform(trial, pair = (cluster - 1) %/% 2, y = rnorm(length(z), block + z, 1 + z))
  single <- trial[!duplicated(trial$cluster), ]
  expect_agrees <- function(data, design, theirs, interval = FALSE) {
    columns <- c("estimate", "std.error", if (interval) c("conf.low", "conf.high"))
    ours <- rt_subgroup(y ~ z, data, method = "unadjusted", design = design, draws = 1)
    expect_equal(unlist(ours[columns]), unlist(estimatr::tidy(theirs)[columns]))
  }
  means <- estimatr::difference_in_means
  expect_agrees(trial, design_complete(), means(y ~ z, trial), interval = TRUE)
  expect_agrees(trial, design_bernoulli(), means(y ~ z, trial), interval = TRUE)
  expect_agrees(trial, design_complete(~block), means(y ~ z, trial, blocks = block))
  expect_agrees(single, design_complete(~pair), means(y ~ z, single, blocks = pair), TRUE)
  expect_agrees(trial, design_complete(NULL, ~cluster), means(y ~ z, trial, clusters = cluster))
  expect_agrees(
    trial, design_complete(~block, ~cluster),
    means(y ~ z, trial, blocks = block, clusters = cluster)
  )
  expect_agrees(
    trial, design_complete(~pair, ~cluster),
    means(y ~ z, trial, blocks = pair, clusters = cluster), TRUE
  )
})

test_that("unequal probabilities weight the arms", {
  trial <- transform(small_trial(), e = c(0.3, 0.5, 0.7)[site])
  weighted <- lm(y ~ z, trial, weights = 1 / ifelse(z == 1, e, 1 - e))
  fit <- analyse_small(trial, subgroups = NULL, design = design_bernoulli(~e))
  expect_equal(fit$estimate, coef(weighted)[["z"]])
})

test_that("one block of two leaves the larger blocks their own variances", {
  trial <- transform(small_trial(), block = rep(1:3, c(2, 28, 30)))
  fit <- analyse_small(trial, subgroups = NULL, design = design_complete(~block))
  by_arm <- function(f) tapply(trial$y, trial[c("block", "z")], f)
  differences <- by_arm(mean)[, 2] - by_arm(mean)[, 1]
  share <- c(2, 28, 30) / 60
  estimate <- sum(share * differences)
  large <- sum(share[-1]^2 * rowSums(by_arm(var) / by_arm(length))[-1])
  pair <- share[1]^2 * (differences[[1]] - estimate)^2 / (1 - share[1])
  expect_equal(c(fit$estimate, fit$std.error), c(estimate, sqrt(large + pair)))
})

test_that("the adjustment uses slopes fitted without the unit's own cluster", {
  withr::local_seed(1)
  trial <- data.frame(cluster = rep(1:30, rep(1:3, 10)), x = rnorm(60))
  # So strong a covariate that the ridge penalty is at its floor.
  trial <- transform(trial, z = cluster %% 2, y = 100 * x + rnorm(60))
  trial$z <- replace(trial$z, trial$cluster == 2, 1)
  target <- trial$y - ave(trial$y, trial$z)
  slopes <- vapply(
    1:30, function(c) coef(lm(target ~ trial$x, subset = trial$cluster != c))[[2]], 0
  )
  trial$left <- trial$y - (trial$x - mean(trial$x)) * slopes[trial$cluster]
  design <- design_complete(clusters = ~cluster)
  ours <- rt_subgroup(y ~ z, trial, NULL, ~x, design = design)
  expected <- rt_subgroup(left ~ z, trial, design = design)
  expect_equal(ours$estimate, expected$estimate, tolerance = 0.01)
  expect_equal(ours$std.error, expected$std.error, tolerance = 0.01)
})

test_that("estimates are the same for every adjusted method, mu and direction", {
  trial <- simulate_trial(200, seed = 1)
  estimates <- function(...) {
    fit <- rt_subgroup(y ~ z, trial, ~subgroup, five_covariates, ..., draws = 1)
    fit[c("estimate", "std.error", "conf.low", "conf.high")]
  }
  for (method in c("random_split", "adasplit", "borrow")) {
    expect_equal(estimates(method, alternative = "less"), estimates())
  }
  expect_equal(estimates(mu = trial$y), estimates())
})

test_that("intervals cover, and many covariates do not shrink the estimate", {
  fits <- do.call(rbind, lapply(1:200, function(seed) {
    trial <- simulate_trial(200, "wide", effect = 5, seed = seed)
    rt_subgroup(y ~ z, trial, ~ I(x1 > 0), reformulate(paste0("x", 1:20)), draws = 1)
  }))
  expect_lt(abs(mean(fits$estimate) - 2), 3 * sd(fits$estimate) / sqrt(400))
  expect_lt(abs(mean(fits$conf.low < 2 & fits$conf.high > 2) - 0.95), 3 * sqrt(0.05 * 0.95 / 400))
})

test_that("strata among the covariates change no estimate", {
  trial <- transform(small_trial(), pair = paste0("P", rep(1:30, each = 2)))
  estimate <- function(covariates) {
    fit <- analyse_small(trial, covariates = covariates, design = design_complete(~pair))
    fit[c("estimate", "std.error")]
  }
  expect_equal(estimate(~ age + pair), estimate(~age))
})

test_that("units in strata with one arm are counted in the description", {
  trial <- transform(small_trial(), pair = rep(1:30, each = 2), sex = rep(c("F", "M"), c(31, 29)))
  expect_output(print(analyse_small(trial, design = design_complete(~pair))), "hold\\s+2\\s+units")
})
