colon_deaths <- function() subset(survival::colon, etype == 1 & rx != "Lev")

test_that("ordinary analyses of the colon trial draw no warning", {
  skip_if_not_installed("survival")
  expect_silent(rt_subgroup(
    Surv(time, status) ~ rx, colon_deaths(),
    subgroups = ~ sex * node4, covariates = ~ age + nodes + extent + differ + obstruct,
    treated = "Lev+5FU", horizon = 5 * 365, seed = 1
  ))
  expect_silent(subgroup_report(
    Surv(time, status) ~ rx, colon_deaths(), ~ sex + I(age > 60) + node4 + obstruct,
    treated = "Lev+5FU", seed = 1
  ))
})

test_that("censoring that differs by arm draws a warning from the method that it misleads", {
  withr::local_seed(1)
  trial <- data.frame(z = sample(rep(0:1, 300)), x = rnorm(600), dropout = pmin(2, rexp(600, 0.5)))
  trial$event <- rexp(600, exp(0.7 * trial$x))
  run <- function(end, method) {
    trial <- transform(trial, time = pmin(event, end), status = event <= end)
    rt_subgroup(
      Surv(time, status) ~ z, trial,
      covariates = ~x, method = method, horizon = 1, alpha = 1e-3, seed = 1
    )
  }
  by_arm <- ifelse(trial$z == 0, 2, trial$dropout)
  expect_equal(warnings_of(run(by_arm, "adasplit")), c("adasplit_censoring", "adasplit_losses"))
  expect_equal(warnings_of(run(by_arm, "adjusted")), "adasplit_losses")
  expect_silent(run(trial$dropout, "adasplit"))
})

test_that("a default horizon that late entrants cut short draws two warnings", {
  withr::local_seed(1)
  trial <- data.frame(g = rep(c("main", "late"), c(1000, 40)), z = 0:1)
  treated <- ifelse(runif(1040) < 0.1, runif(1040, 0, 0.1), rexp(1040, 0.08))
  event <- ifelse(trial$z == 0, rexp(1040, 0.2), treated)
  end <- ifelse(trial$g == "late", 0.5, 5)
  trial <- transform(trial, time = pmin(event, end), status = event <= end)
  run <- function(...) rt_subgroup(Surv(time, status) ~ z, trial, ~g, seed = 1, ...)
  lost <- round(100 * mean(trial$time[trial$status] > 0.5))
  expect_warning(
    expect_warning(run(), sprintf("`horizon` of 0.5 leaves %d%% of the events out", lost)),
    "points against the rejection in \"main\""
  )
  expect_warning(fit <- run(horizon = 5), "is NA for \"late\"")
  expect_gt(fit$estimate[2], 0)
})

test_that("a larger spread in the smaller arm draws a warning, unless the test allows for it", {
  withr::local_seed(1)
  trial <- data.frame(z = rep(1:0, c(60, 240)), noise = rnorm(300))
  run <- function(spread, ...) {
    trial$y <- trial$noise * ifelse(trial$z == 1, spread, 1) - trial$z
    rt_subgroup(y ~ z, trial, alternative = "greater", seed = 1, ...)
  }
  expect_warning(run(3), "smaller arm has the larger spread")
  expect_silent(run(3, studentize = TRUE))
  expect_silent(run(1 / 3))
})

test_that("a p-value at its floor draws a warning, and the advised draws then reject", {
  withr::local_seed(1)
  trial <- data.frame(g = gl(12, 40), z = 0:1)
  trial$y <- rnorm(480) + 5 * trial$z * (trial$g == 1)
  run <- function(draws) {
    rt_subgroup(y ~ z, trial, ~g, multiplicity = "fisher", draws = draws, seed = 1)
  }
  advice <- conditionMessage(expect_warning(fit <- run(1000), "Monte-Carlo error could change"))
  expect_false(fit$rejected[1])
  expect_true(quietly(run(as.double(sub(".*`draws = ([0-9]+)`.*", "\\1", advice))))$rejected[1])
})

test_that("so does a family too large for any adjusted p-value to reach the level", {
  withr::local_seed(1)
  trial <- data.frame(g = gl(30, 30), z = 0:1)
  trial$y <- rnorm(900) + 5 * trial$z * (trial$g == 1)
  run <- function(draws) {
    rt_subgroup(
      y ~ z, trial, ~g,
      alternative = "two.sided", multiplicity = "holm", draws = draws, seed = 1
    )
  }
  expect_warning(run(1000), "`draws = 10000`")
  expect_true(expect_silent(run(10000))$rejected[1])
})

test_that("a p-value near the level draws a warning only if it has Monte-Carlo error", {
  trial <- small_trial()[1:14, ]
  run <- function(...) rt_subgroup(y ~ z, trial, seed = 1, ...)
  near <- quietly(run(draws = 1000))$p.value
  expect_warning(run(draws = 1000, alpha = near), "`draws = 10000`")
  expect_silent(run(alpha = quietly(run())$p.value))
})

test_that("a design that is a matrix is told to grow, since `draws` does nothing there", {
  withr::local_seed(1)
  trial <- transform(small_trial(), y = y + 5 * z)
  design <- design_custom(replicate(15, sample(trial$z)))
  warnings <- capture_warnings(suppressMessages(rt_subgroup(y ~ z, trial, design = design)))
  expect_match(warnings, "With 15 draws.*Give the design's matrix 200 columns", all = FALSE)
})

test_that("the README's examples give no warning", {
  example <- system.file("examples", "colon.R", package = "adasplit")
  expect_warning(shown <- capture.output(suppressMessages(source(example, new.env()))), NA)
  expect_match(shown, "Adjusted P at most", all = FALSE)
})

test_that("skewness is warned of where it does not cancel between the arms", {
  withr::local_seed(1)
  warned <- function(treated, controls, draw, ...) {
    run <- function(trial) rt_subgroup(y ~ z, trial, ~sex, ..., draws = 1)
    mean(replicate(40, {
      trial <- data.frame(z = rep(1:0, c(treated, controls)), sex = c("F", "M"))
      trial$y <- draw(nrow(trial), trial$z)
      "adasplit_small_arms" %in% warnings_of(run(trial))
    }))
  }
  costs <- function(n, z) rlnorm(n) * 0.85^z
  stays <- function(n, z) rgamma(n, 0.7)
  counts <- function(n, z) rnbinom(n, 0.15, mu = 3)
  expect_lt(warned(300, 300, costs), 0.2)
  expect_lt(warned(100, 100, stays), 0.2)
  expect_lt(warned(300, 300, counts, measure = "rate_ratio"), 0.2)
  expect_lt(warned(1000, 3000, stays), 0.2)
  expect_lt(warned(40, 40, function(n, z) rnorm(n)), 0.2)
  expect_gt(warned(50, 150, stays), 0.7)
  expect_gt(warned(60, 60, function(n, z) (rexp(n) - 1) * (2 * z - 1)), 0.7)
  expect_gt(warned(100, 100, counts, measure = "rate_ratio"), 0.7)
})

test_that("a one-sided p-value near alpha is warned of where the tail is long", {
  y <- qlnorm(ppoints(60), sdlog = 1.2)
  run <- function(gain, ...) {
    trial <- data.frame(z = rep(0:1, each = 60), y = c(y, y + gain))
    warnings_of(rt_subgroup(y ~ z, trial, studentize = TRUE, ..., draws = "auto", seed = 1))
  }
  expect_equal(run(1.2), "adasplit_long_tail")
  expect_null(c(run(0), run(4), run(1.2, alternative = "two.sided")))
})

test_that("a studentized rejection that rests on one small arm is warned of", {
  run <- function(treated, effect = 0.7, ...) {
    trial <- data.frame(z = rep(1:0, c(treated, 100)), y = qnorm(c(ppoints(treated), ppoints(100))))
    rt_subgroup(I(y + effect * z) ~ z, trial, ..., draws = "auto", seed = 1)
  }
  expect_warning(run(12, studentize = TRUE), "much the smaller", class = "adasplit_lopsided")
  expect_no_warning(run(12, 0, studentize = TRUE))
  expect_no_warning(run(12, 2, studentize = TRUE))
  expect_no_warning(run(35, studentize = TRUE))
})

test_that("a margin on counts is warned of under every method that weights the patients", {
  trial <- data.frame(z = 0:1, y = qpois(ppoints(200), 1), x = sin(1:200), g = gl(2, 2, 200))
  for (method in c("scan", "borrow", "random_split")) {
    expect_warning(
      with_few_draws(rt_subgroup(y ~ z, trial, ~g, ~x, method, null = -0.5, draws = 99, seed = 1)),
      class = "adasplit_skewed"
    )
  }
})

test_that("a rate from few pairs is warned of, and a ratio from a dozen clusters an arm is not", {
  run <- function(n, ..., measure = "rate_ratio") {
    trial <- data.frame(z = 0:1, pair = gl(n / 2, 2), y = 1 + seq_len(n) %% 3)
    trial$ward <- paste(trial$z, gl(n / 8, 8))
    rt_subgroup(y ~ z, trial, design = design_complete(...), measure = measure, draws = "auto")
  }
  expect_warning(run(8, ~pair), class = "adasplit_few")
  expect_no_warning(run(48, ~pair))
  expect_no_warning(run(96, clusters = ~ward))
  expect_no_warning(run(8, ~pair, measure = "difference"))
})

test_that("a margin that a mostly zero outcome passes is warned of, and its interval holds", {
  trial <- data.frame(z = 0:1, y = c(3, 4, numeric(118)))
  run <- function(...) rt_subgroup(y ~ z, trial, ..., studentize = TRUE, draws = 999, seed = 1)
  expect_warning(passed <- run(null = -0.15), "hardly varies", class = "adasplit_skewed")
  expect_lt(passed$p.value, 0.05)
  expect_lt(passed$conf.low, -0.15)
  expect_no_warning(run())
})
