coin_p <- function(test) as.double(coin::pvalue(test))

test_that("ranks give coin's exact Wilcoxon test, with ties and in strata", {
  skip_if_not_installed("coin")
  trial <- withr::with_seed(1, data.frame(
    y = round(rexp(16), 1), z = c(1, 0, 0, 1, 0, 1, 1, 1, 0, 0, 0, 1, 0, 0, 0, 0),
    site = factor(rep(1:2, c(7, 9)))
  ))
  trial$arm <- factor(trial$z, 1:0)
  for (side in c("greater", "less")) {
    ours <- function(...) {
      seeded_test(y ~ z, trial, scores = "rank", alternative = side, ...)$p.value
    }
    theirs <- function(formula) {
      coin_p(coin::wilcox_test(formula, trial, alternative = side, distribution = "exact"))
    }
    expect_equal(ours(), theirs(y ~ arm))
    expect_equal(ours(design = design_complete(~site)), theirs(y ~ arm | site))
  }
})

test_that("with covariates, it is the residuals that are ranked", {
  trial <- withr::with_seed(1, data.frame(x = rnorm(14), noise = rcauchy(14), z = 0:1))
  trial$y <- 10 * trial$x + trial$noise
  fit <- seeded_test(y ~ z, trial, covariates = ~x, scores = "rank")
  expect_equal(fit$p.value, enumerated_p(rank(folds(fit)$residual), trial$z))
})

test_that("the streptomycin trial's grades give Wilcoxon's test and its probability", {
  skip_if_not_installed("coin")
  trial <- read_outside_data("trials", "strep_tb.csv.gz")
  trial$arm <- factor(trial$arm, c("Streptomycin", "Control"))
  draws <- 2e5
  fit <- seeded_test(
    ordered(rad_num) ~ arm, trial, ~gender, treated = "Streptomycin", draws = draws
  )
  for (k in 1:2) {
    own <- trial[trial$gender == c("F", "M")[k], ]
    exact <- coin::wilcox_test(rad_num ~ arm, own, alternative = "greater", distribution = "exact")
    expect_same_p(fit$p.value[k], coin_p(exact), draws)
    gaps <- with(own, outer(rad_num[arm != "Control"], rad_num[arm == "Control"], `-`))
    expect_equal(fit$estimate[k], mean((gaps > 0) + (gaps == 0) / 2))
  }
})

test_that("a covariate adjusts the grades' ranks, and does not break their ties", {
  trial <- withr::with_seed(1, data.frame(x = rnorm(14), z = 0:1))
  trial$grade <- ordered(c(1, 3, 1, 1, 1, 2, 1, 1, 2, 3, 1, 1, 1, 2))
  fit <- seeded_test(grade ~ z, trial, covariates = ~x)
  expect_equal(fit$p.value, seeded_test(rank(grade) ~ z, trial, covariates = ~x)$p.value)

  withr::local_seed(1)
  trial <- data.frame(group = gl(300, 200), z = 0:1, x = rnorm(6e4))
  trial$grade <- cut(rnorm(6e4) + 0.45 * trial$z, c(-Inf, 1.2, 1.8, Inf), ordered_result = TRUE)
  power <- function(...) {
    mean(seeded_test(grade ~ z, trial, ~group, ..., draws = 199)$p.value <= 0.05)
  }
  expect_gt(power(covariates = ~x), power() - 0.05)
})

test_that("strata() gives the stratified log-rank test of survdiff() and coin", {
  skip_if_not_installed("coin")
  withr::local_seed(1)
  trial <- data.frame(site = gl(3, 1, 150), z = rbinom(150, 1, 0.4), end = runif(150, 0, 3))
  time <- rexp(150, c(0.3, 1, 6)[trial$site] * 0.75^trial$z)
  trial <- transform(trial, time = ceiling(10 * pmin(time, end)), event = time <= end)
  strata <- survival::strata
  formula <- survival::Surv(time, event) ~ z + strata(site)
  draws <- 20000
  fit <- seeded_test(formula, trial, design = design_complete(~site), draws = draws)
  peer <- survival::survdiff(formula, trial)
  expect_equal(fit$statistic, sum(peer$exp[2, ] - peer$obs[2, ]))
  expect_equal(qnorm(fit$p.value, lower.tail = FALSE) / sqrt(peer$chisq), 1, tolerance = 0.1)

  trial$arm <- factor(trial$z, 1:0)
  by_site <- function(data) coin::trafo(data, surv_trafo = coin::logrank_trafo, block = trial$site)
  permuted <- coin::independence_test(
    survival::Surv(time, event) ~ arm | site, trial,
    ytrafo = by_site, alternative = "greater", distribution = coin::approximate(draws)
  )
  expect_same_p(fit$p.value, coin_p(permuted), draws)
})

test_that("ranks, grades and stratified scores are replayed like any other", {
  withr::local_seed(1)
  design <- design_minimization(~ site + stage, ~entry)
  trial <- arriving_trial(design, 12)
  law <- minimization_law(as.matrix(trial[c("site", "stage")]), 0.8)
  expect_replayed <- function(formula, values, ...) {
    a <- centred_among(values)
    expect_equal(
      seeded_test(formula, trial, design = design, ...)$p.value,
      tail_under(law, function(z) colSums(a * z), trial$z)
    )
  }
  expect_replayed(y ~ z, rank(trial$y, "keep"), scores = "rank")
  expect_replayed(ordered(round(y / 2)) ~ z, rank(round(trial$y / 2), "keep"))
  trial$event <- rep(c(1, 1, 0), 4)
  strata <- survival::strata
  null <- survival::coxph(survival::Surv(y, event) ~ strata(stage), trial, na.action = na.exclude)
  expect_replayed(Surv(y, event) ~ z + strata(stage), -residuals(null))
})
