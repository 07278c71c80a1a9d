# Calls whose tests were exact for their nulls, and yet misled. All data are synthetic.

# The share of many independent subgroups that are rejected.
share_rejected <- function(formula, trial, ...) {
  mean(seeded_test(formula, trial, ~g, ..., multiplicity = "none", draws = 199)$rejected)
}

test_that("a margin on counts is refused by ranks, and holds its level by the scan", {
  withr::local_seed(1)
  trial <- data.frame(z = 0:1, g = gl(200, 200), x = rnorm(40000))
  trial$y <- rnbinom(40000, size = 0.5, mu = 1 + 0.5 * trial$z)
  one <- trial[1:400, ]
  for (options in list(list(scores = "rank"), list(method = "adasplit", covariates = ~x))) {
    expect_error(do.call(seeded_test, c(list(y ~ z, one, null = 0.5), options)), "many ties")
  }
  expect_error(seeded_test(y ~ z, one, scores = "rank", interval = "randomization"), "many ties")
  rate <- share_rejected(y ~ z, trial, ~x, method = "scan", null = 0.5, alternative = "less")
  expect_lt(rate, 0.05 + 3 * sqrt(0.05 * 0.95 / 200))
})

test_that("a margin by ranks on a skewed outcome draws a warning", {
  trial <- withr::with_seed(1, data.frame(z = 0:1, y = rlnorm(400), even = rnorm(400)))
  run <- function(formula) {
    with_few_draws(rt_subgroup(formula, trial, null = -1, scores = "rank", draws = 99, seed = 1))
  }
  expect_warning(with_outliers(run(y ~ z)), class = "adasplit_skewed")
  expect_silent(run(even ~ z))
})

test_that("studentized ranks hold their level where wins and losses balance but spreads differ", {
  withr::local_seed(1)
  n <- 3000 * 120
  trial <- data.frame(z = c(1, 0, 0), g = gl(3000, 120))
  wide <- sample(7, n, TRUE, c(30, 12, 6, 4, 6, 12, 30))
  narrow <- sample(7, n, TRUE, c(3, 10, 22, 30, 22, 10, 3))
  trial$y <- ordered(ifelse(trial$z == 1, wide, narrow))
  rate <- share_rejected(y ~ z, trial, studentize = TRUE, alternative = "two.sided")
  expect_lt(abs(rate - 0.05), 3.3 * sqrt(0.05 * 0.95 / 3000))
})

test_that("every method that selects patients warns where dropout differs by arm", {
  withr::local_seed(1)
  trial <- data.frame(x = rnorm(1000), z = 0:1, g = gl(2, 500))
  event <- rexp(1000, 0.25 * exp(trial$x))
  trial$end <- pmin(rexp(1000, ifelse(trial$z == 1, 0.25, 0.05)), 3)
  trial <- transform(trial, time = pmin(event, end), seen = event <= end, y = rpois(1000, end))
  for (formula in c(Surv(time, seen) ~ z, y ~ z + offset(log(end)))) {
    run <- function(method) {
      with_few_draws(rt_subgroup(formula, trial, ~g, ~x, method, draws = 99, seed = 1))
    }
    for (method in c("adasplit", "borrow", "scan")) {
      expect_equal(warnings_of(run(method)), c("adasplit_censoring", "adasplit_losses"))
    }
    expect_equal(warnings_of(run("adjusted")), "adasplit_losses")
  }
})

test_that("a hazard ratio has Cox's error unless asked, and the text says which", {
  trial <- pbc_trial()
  run <- function(...) {
    seeded_test(Surv(time, status == 2) ~ z, trial, measure = "hazard_ratio", ...)
  }
  peer <- survival::coxph(survival::Surv(time, status == 2) ~ z, trial, robust = TRUE)
  expect_equal(run()$std.error^2, peer$naive.var[[1]], tolerance = 1e-6)
  expect_equal(run(robust = TRUE)$std.error^2 / peer$var[[1]], 312 / 310, tolerance = 1e-3)
  expect_match(summary(run())$methods, "the model's own standard errors")
  expect_match(summary(run(robust = TRUE))$methods, "use robust standard errors")
})

test_that("one fit for all rows is refused where a re-draw ties the subgroups together", {
  design <- replayed_designs()$blocks
  trial <- withr::with_seed(1, arriving_trial(design))
  expect_error(seeded_test(y ~ z, trial, ~group, design = design, mu = trial$x), "be a vector")
  expect_s3_class(seeded_test(y ~ z, trial, design = design, mu = trial$x), "adasplit_result")
})

test_that("a clear effect in the other direction is pointed out, unless the direction was given", {
  trial <- withr::with_seed(1, data.frame(z = 0:1, dead = rbinom(400, 1, c(0.5, 0.24))))
  expect_message(rt_subgroup(dead ~ z, trial, seed = 1), "other direction.*no valid p-value")
  expect_silent(rt_subgroup(dead ~ z, trial, alternative = "greater", seed = 1))
  expect_silent(rt_subgroup(I(1 - dead) ~ z, trial, seed = 1))
})
