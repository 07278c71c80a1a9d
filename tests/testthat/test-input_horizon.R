test_that("a difftime that was turned into years is never called days", {
  trial <- transform(small_trial(), died = 1)
  trial$span <- as.difftime(30 * trial$age, units = "days")
  trial$years <- trial$follow_up <- trial$span / 365.25
  said <- function(formula, ...) {
    printed(report_only(formula, trial, ~sex, measure = "rmst", horizon = 2, ...))
  }
  for (formula in c(Surv(span / 365.25, died) ~ z, Surv(years, died) ~ z)) {
    expect_says(said(formula, time_unit = "years"), "up to 2 years")
  }
  expect_false(any(grepl("days", said(Surv(follow_up, died) ~ z))))
  expect_error(said(Surv(follow_up, died) ~ z, time_unit = "years"), class = "adasplit_error")
  expect_says(said(Surv(as.numeric(follow_up), died) ~ z, time_unit = "years"), "up to 2 years")
})

test_that("a horizon is converted to the unit that `time_unit` states", {
  trial <- transform(small_trial(), died = 1)
  run <- function(...) analyse_small(trial, Surv(age, died) ~ z, ...)$estimate
  weeks <- as.difftime(6, units = "weeks")
  expect_equal(run(horizon = weeks, time_unit = "days"), run(horizon = 42))
})
