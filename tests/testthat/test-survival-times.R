test_that("the unit of time changes no p-value, and scales the default estimate", {
  withr::local_seed(1)
  for (trial in 1:12) {
    event <- ceiling(rexp(200, 1 / 1500))
    end <- ceiling(runif(200, 700, 1800))
    days <- data.frame(z = 0:1, t = pmin(event, end), e = event <= end)
    run <- function(data) quietly(rt_subgroup(Surv(t, e) ~ z, data, draws = 200, seed = 1))
    in_days <- run(days)
    in_years <- run(transform(days, t = t / 365.25))
    expect_false(anyNA(in_years$estimate))
    expect_equal(in_years$estimate * 365.25, in_days$estimate)
    expect_equal(in_years$p.value, in_days$p.value)
  }
})

test_that("times that differ by rounding alone are tied, as in the survival package", {
  skip_if_not_installed("survival")
  withr::local_seed(1)
  trial <- data.frame(
    z = 0:1, entry = round(runif(200, 40, 80), 1), k = sample(5, 200, TRUE) / 10,
    e = rbinom(200, 1, 0.6)
  )
  trial$t <- (trial$entry + trial$k) - trial$entry
  expect_gt(length(unique(trial$t)), 5)
  run <- function(formula) quietly(rt_subgroup(formula, trial, horizon = 0.4, seed = 1))
  fit <- run(Surv(t, e) ~ z)
  expect_same_numbers(fit, run(Surv(k, e) ~ z))
  logrank <- survival::survdiff(survival::Surv(t, e) ~ z, trial)
  expect_equal(fit$statistic, 4 * (logrank$exp[2] - logrank$obs[2]))
})
