test_that("unadjusted estimates and errors agree with estimatr under each design", {
  skip_if_not_installed("estimatr")
  withr::local_seed(1)
  cluster <- rep(1:48, times = sample(2:6, 48, replace = TRUE))
  trial <- data.frame(cluster, z = cluster %% 2, block = (cluster > 10) + (cluster > 24))
  trial <- transform(trial, pair = (cluster - 1) %/% 2, y = rnorm(length(z), block + z, 1 + z))
  single <- trial[!duplicated(trial$cluster), ]
  expect_agrees <- function(data, design, theirs, interval = FALSE) {
    columns <- c("estimate", "std.error", if (interval) c("conf.low", "conf.high"))
    ours <- estimate_only(y ~ z, data, method = "unadjusted", design = design)
    expect_equal(unlist(ours[columns]), unlist(estimatr::tidy(theirs)[columns]))
  }
  means <- estimatr::difference_in_means
  expect_agrees(trial, design_complete(), means(y ~ z, trial), interval = TRUE)
  expect_agrees(trial, design_bernoulli(), means(y ~ z, trial), interval = TRUE)
  expect_agrees(trial, design_complete(~block), means(y ~ z, trial, blocks = block))
  expect_agrees(single, design_complete(~pair), means(y ~ z, single, blocks = pair), TRUE)
  expect_agrees(trial, design_complete(NULL, ~cluster), means(y ~ z, trial, clusters = cluster))
  equal <- trial[ave(trial$z, trial$cluster, FUN = seq_along) <= 2, ]
  expect_agrees(
    equal, design_complete(~block, ~cluster),
    means(y ~ z, equal, blocks = block, clusters = cluster)
  )
  expect_agrees(
    equal, design_complete(~pair, ~cluster),
    means(y ~ z, equal, blocks = pair, clusters = cluster), TRUE
  )
})

test_that("unequal clusters in blocks get one ratio, weighted by the design", {
  withr::local_seed(1)
  homes <- data.frame(home = 1:300, block = rep(1:60, rep(c(2, 8), 30)))
  homes$size <- sample(4, 300, replace = TRUE)
  homes$z <- as.double(ave(homes$home, homes$block, FUN = seq_along) <= 1 + (homes$block %% 4 == 0))
  homes$e <- ave(homes$z, homes$block)
  trial <- homes[rep(homes$home, homes$size), ]
  trial$y <- rnorm(nrow(trial), trial$block / 20 - trial$size)
  weighted <- lm(y ~ z, trial, weights = 1 / ifelse(z == 1, e, 1 - e))
  fit <- estimate_only(y ~ z, trial, design = design_complete(~block, ~home))
  expect_equal(fit$estimate, coef(weighted)[["z"]])
})

test_that("many blocks of households that differ in size show no effect where there is none", {
  withr::local_seed(1)
  homes <- data.frame(home = 1:12000, block = gl(1000, 12), size = sample(4, 12000, TRUE))
  homes$z <- c(replicate(1000, sample(rep(1:0, c(2, 10)))))
  trial <- homes[rep(homes$home, homes$size), ]
  trial$y <- rnorm(nrow(trial)) - trial$size
  fit <- estimate_only(y ~ z, trial, design = design_complete(~block, ~home))
  # A ratio inside each block is biased by about 0.2.
  expect_lt(fit$std.error, 0.04)
  expect_lt(abs(fit$estimate), 3 * fit$std.error)
})

two_by_two <- function(events, n) {
  data.frame(z = rep(1:0, n), y = rep(c(1, 0, 1, 0), rbind(events, n - events)))
}

test_that("an arm without events gets an interval from Wilson's limits, inside -1 and 1", {
  newcombe <- function(events, n) {
    wilson <- suppressWarnings(mapply(
      function(events, n) prop.test(events, n, correct = FALSE)$conf.int, events, n
    ))
    margins <- abs(wilson - rep(events / n, each = 2))
    -diff(events / n) + c(-1, 1) * sqrt(margins[, 1]^2 + rev(margins[, 2])^2)
  }
  limits <- function(events, n) {
    fit <- estimate_only(y ~ z, two_by_two(events, n))
    c(fit$conf.low, fit$conf.high)
  }
  for (case in list(c(0, 5, 20, 100), c(9, 0, 10, 10), c(10, 0, 10, 10), c(19, 92, 20, 100))) {
    expect_equal(limits(case[1:2], case[3:4]), newcombe(case[1:2], case[3:4]))
  }
  expect_gt(limits(c(0, 5), c(20, 100))[2], 0)
  expect_lt(limits(c(4, 0), c(5, 5))[2], 1)
})

test_that("small risks in 3 or 20 against 100 units are covered, summed over the tables", {
  for (treated in c(3, 20)) {
    tables <- expand.grid(treated = 0:min(treated, 10), control = 0:15)
    trial <- do.call(rbind, lapply(seq_len(nrow(tables)), function(i) {
      cbind(two_by_two(unlist(tables[i, ]), c(treated, 100)), table = i)
    }))
    fit <- estimate_only(y ~ z, trial, ~ factor(table))
    for (risks in list(c(0.02, 0.02), c(0.05, 0.05), c(0.05, 0.02), c(0.15, 0.05))) {
      chances <- dbinom(tables$treated, treated, risks[1]) * dbinom(tables$control, 100, risks[2])
      covered <- fit$conf.low <= -diff(risks) & -diff(risks) <= fit$conf.high
      expect_gt(sum(chances[covered]), 0.92)
    }
  }
})

test_that("an outcome that is mostly zero is covered, and not by intervals of any width", {
  withr::local_seed(1)
  trial <- data.frame(copy = gl(500, 120), z = rep(1:0, c(20, 100)))
  trial$y <- rexp(60000) * rbinom(60000, 1, 0.1)
  fit <- estimate_only(y ~ z, trial, ~copy)
  expect_gt(mean(fit$conf.low < 0 & fit$conf.high > 0), 0.92)
  expect_lt(mean(fit$conf.high - fit$conf.low), 2 * (2 * qnorm(0.975) * sd(fit$estimate)))
})

test_that("a lone treated unit that sets the estimate gets the variance of other units", {
  withr::local_seed(1)
  trial <- data.frame(
    copy = rep(1:1000, each = 40), s = rep(1:2, c(30, 10)), z = c(1, rep(0, 29), rep(1:0, 5)),
    y = rnorm(40000)
  )
  fit <- estimate_only(y ~ z, trial, ~ factor(copy), design = design_complete(~s))
  expect_lt(abs(mean(fit$conf.low < 0 & fit$conf.high > 0) - 0.95), 3 * sqrt(0.05 * 0.95 / 1000))
  alone <- estimate_only(y ~ z, trial[1:30, ])
  expect_equal(c(alone$estimate, alone$conf.low), c(trial$y[1] - mean(trial$y[2:30]), NA))
})

test_that("pairs that all differ alike get no interval from rounding noise, on any scale", {
  withr::local_seed(1)
  trial <- data.frame(pair = 1:8, z = rep(1:0, each = 8), base = rnorm(8))
  for (scale in c(1e-8, 1, 1e8)) {
    for (offset in c(0, 1e6)) {
      trial$y <- scale * (offset + trial$base + 0.1 * trial$z)
      fit <- estimate_only(y ~ z, trial, design = design_complete(~pair))
      expect_equal(c(fit$estimate / scale, fit$conf.low, fit$conf.high), c(0.1, NA, NA))
    }
  }
})

test_that("unequal probabilities weight the arms", {
  trial <- transform(small_trial(), e = c(0.3, 0.5, 0.7)[site])
  weighted <- lm(y ~ z, trial, weights = 1 / ifelse(z == 1, e, 1 - e))
  fit <- estimate_only(y ~ z, trial, design = design_bernoulli(~e))
  expect_equal(fit$estimate, coef(weighted)[["z"]])
})

test_that("one block of two leaves the larger blocks their own variances", {
  trial <- transform(small_trial(), block = rep(1:3, c(2, 28, 30)))
  fit <- estimate_only(y ~ z, trial, design = design_complete(~block))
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
  ours <- estimate_only(y ~ z, trial, NULL, ~x, design = design)
  expected <- estimate_only(left ~ z, trial, design = design)
  expect_equal(ours$estimate / expected$estimate, 1, tolerance = 0.01)
  expect_equal(ours$std.error / expected$std.error, 1, tolerance = 0.01)
})

test_that("estimates are the same for every adjusted method, mu and direction", {
  trial <- simulate_trial(200, seed = 1)
  estimates <- function(...) {
    fit <- estimate_only(y ~ z, trial, ~subgroup, five_covariates, ...)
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
    estimate_only(y ~ z, trial, ~ I(x1 > 0), reformulate(paste0("x", 1:20)))
  }))
  expect_lt(abs(mean(fits$estimate) - 2), 3 * sd(fits$estimate) / sqrt(400))
  expect_lt(abs(mean(fits$conf.low < 2 & fits$conf.high > 2) - 0.95), 3 * sqrt(0.05 * 0.95 / 400))
})

test_that("strata among the covariates change no estimate", {
  trial <- transform(small_trial(), pair = paste0("P", rep(1:30, each = 2)))
  estimate <- function(covariates) {
    fit <- estimate_only(y ~ z, trial, ~sex, covariates, design = design_complete(~pair))
    fit[c("estimate", "std.error")]
  }
  expect_equal(estimate(~ age + pair), estimate(~age))
})

test_that("units in strata with one arm are counted in the description", {
  trial <- transform(small_trial(), pair = rep(1:30, each = 2), sex = rep(c("F", "M"), c(31, 29)))
  fit <- estimate_only(y ~ z, trial, ~sex, design = design_complete(~pair))
  expect_says(printed(fit), "hold 2 patients")
})

test_that("a risk ratio's interval covers where nearly all of a small arm have the event", {
  outcomes <- expand.grid(treated = 50:66, control = 14:22)
  covered <- mapply(function(treated, control) {
    trial <- data.frame(z = rep(1:0, c(66, 22)), y = c(1:66 <= treated, 1:22 <= control))
    if (all(trial$y)) {
      return(TRUE)
    }
    fit <- quietly(rt_subgroup(y ~ z, trial, measure = "risk_ratio", draws = 1))
    fit$conf.low <= 1 && fit$conf.high >= 1
  }, outcomes$treated, outcomes$control)
  chances <- dbinom(outcomes$treated, 66, 0.9) * dbinom(outcomes$control, 22, 0.9)
  expect_gt(sum(chances[covered]), 0.93)
})
