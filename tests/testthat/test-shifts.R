shift_options <- list(
  list(), list(studentize = TRUE), list(scores = "rank"), list(scores = "rank", studentize = TRUE)
)

shift_designs <- function() {
  c(
    list(
      design_complete(), design_complete(~site), design_bernoulli(0.3),
      design_complete(clusters = ~ I(entry %/% 3))
    ),
    replayed_designs()
  )
}

test_that("a margin tests the outcome less the margin, with every model fitted anew", {
  withr::local_seed(1)
  trial <- transform(arriving_trial(design_bernoulli(0.3), 12), y = exp(rnorm(12)) + x)
  trial$shifted <- trial$y + 0.7 * trial$z
  learners <- list(
    list(method = "adasplit"), list(method = "scan"), list(mu = function(x, y) lm(y ~ x)$fitted)
  )
  for (options in c(shift_options, learners)) {
    run <- function(...) do.call(seeded_test, c(list(..., data = trial, covariates = ~x), options))
    margin <- run(y ~ z, null = -0.7)
    expect_equal(margin$p.value, run(shifted ~ z)$p.value)
    expect_equal(margin$estimate, run(y ~ z)$estimate)
  }
})

test_that("randomization intervals cover a constant effect, over all assignments", {
  trial <- withr::with_seed(1, data.frame(x = rnorm(8), noise = rexp(8), site = gl(2, 4)))
  trial$entry <- 1:8
  coverage <- function(law, design, options) {
    sum(law$chance * apply(law$z, 2, function(z) {
      trial$z <- z
      trial$y <- trial$x + trial$noise^2 + 2 * z
      fit <- do.call(seeded_test, c(options, list(
        y ~ z, trial,
        covariates = ~x, design = design, interval = "randomization", conf_level = 0.75
      )))
      fit$conf.low <= 2 && 2 <= fit$conf.high
    }))
  }
  complete <- shuffle_law(rep(0:1, c(5, 3)))
  stratified <- shuffle_law(rep(c(1, 0, 0, 0), 2), trial$site)
  minimized <- minimization_law(matrix(trial$site), prob = 1)
  covered <- c(
    vapply(shift_options[1:3], coverage, 0, law = complete, design = design_complete()),
    coverage(stratified, design_complete(~site), list(studentize = TRUE)),
    coverage(minimized, design_minimization(~site, ~entry, prob = 1), list())
  )
  expect_gte(min(covered), 0.75 - 1e-12)
  expect_lt(max(covered), 0.9)
})

test_that("a limit is where the test with that null turns, under every design", {
  withr::local_seed(1)
  for (design in shift_designs()) {
    trial <- arriving_trial(design, 72, effect = 1)
    for (options in shift_options) {
      run <- function(...) {
        do.call(seeded_test, c(options, list(
          y ~ z, trial, covariates = ~ x + stage, design = design, draws = 400, ...
        )))
      }
      fit <- run(interval = "randomization", conf_level = 0.9)
      p <- function(null, side) run(null = null, alternative = side)$p.value
      outside <- c(p(fit$conf.low - 1e-6, "greater"), p(fit$conf.high + 1e-6, "less"))
      inside <- c(p(fit$conf.low + 1e-6, "greater"), p(fit$conf.high - 1e-6, "less"))
      expect_true(all(outside <= 0.05 & inside > 0.05), label = format(design))
    }
  }
})

test_that("an interval leaves out the null exactly when the test rejects, also with many ties", {
  withr::local_seed(1)
  trial <- data.frame(group = gl(60, 18), z = c(1, 0, 0), set = gl(180, 6), x = rnorm(1080))
  trial$y <- rpois(1080, 1 + 1.5 * trial$z)
  for (options in shift_options[1:2]) {
    for (design in list(design_complete(), design_complete(~set))) {
      fit <- do.call(seeded_test, c(options, list(
        y ~ z, trial, ~group,
        design = design, interval = "randomization", alternative = "two.sided", draws = 199,
        multiplicity = "none"
      )))
      expect_equal(fit$conf.low > 0 | fit$conf.high < 0, fit$rejected)
      expect_setequal(fit$rejected, c(TRUE, FALSE))
    }
  }
})

test_that("the interval on ranks is Hodges and Lehmann's, and too few assignments give no limit", {
  trial <- withr::with_seed(1, data.frame(y = rexp(14), z = rep(0:1, c(8, 6))))
  fit <- seeded_test(y ~ z, trial, scores = "rank", interval = "randomization")
  peer <- with(trial, wilcox.test(y[z == 1], y[z == 0], conf.int = TRUE))
  expect_equal(c(fit$conf.low, fit$conf.high), c(peer$conf.int), tolerance = 1e-6)
  few <- seeded_test(y ~ z, trial[6:11, ], interval = "randomization")
  expect_equal(c(few$conf.low, few$conf.high), c(-Inf, Inf))
})

test_that("intervals follow the outcome's unit, and close on an effect that explains everything", {
  trial <- withr::with_seed(1, arriving_trial(design_bernoulli(0.3)))
  for (options in shift_options) {
    limits <- function(formula) {
      fit <- do.call(seeded_test, c(options, list(formula, trial, interval = "randomization")))
      c(fit$conf.low, fit$conf.high)
    }
    expect_equal(limits(I(1e-9 * (y + 1e4)) ~ z) * 1e9, limits(y ~ z), tolerance = 1e-6)
    trial$exact <- 0.1 + 0.3 * trial$z
    if (is.null(options$scores)) expect_equal(limits(exact ~ z), c(0.3, 0.3), tolerance = 1e-5)
  }
})
