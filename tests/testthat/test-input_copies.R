stored_survival <- function() {
  colon <- survival::colon[survival::colon$etype == 2 & survival::colon$rx != "Obs", ]
  colon$z <- colon$rx == "Lev+5FU"
  colon$followed <- survival::Surv(colon$time, colon$status)
  colon
}

test_that("the event is refused under any name or coding", {
  colon <- transform(
    stored_survival(), alive = 1 - status, fate = c("Alive", "Dead")[status + 1],
    cause = status * (1 + sex), died_on = ifelse(status == 1, time, NA),
    patchy = replace(status, 1:40, NA)
  )
  refused <- function(...) {
    expect_error(analyse_small(colon, ...), "events from censored", class = "adasplit_error")
  }
  for (copy in c(~status, ~alive, ~fate, ~ factor(cause), ~died_on, ~patchy, ~ I(age * status))) {
    refused(followed ~ z, covariates = copy)
  }
  refused(Surv(time, status) ~ z, covariates = ~alive)
  refused(followed ~ z, ~ sex + fate)
  refused(followed ~ z, design = design_complete(~status))
})

test_that("so is the follow-up time", {
  colon <- transform(
    stored_survival(), years = time / 365.25, months = round(time / 30.4), left = -log(time)
  )
  for (copy in c(~years, ~months, ~left, ~ I(time > 365))) {
    expect_error(analyse_small(colon, followed ~ z, covariates = copy), "recoding of the follow-up")
  }
  expect_error(analyse_small(colon, followed ~ z, ~ I(time > 365)), "column `time`")
  expect_warning(
    analyse_small(transform(colon, year = time %/% 365), followed ~ z, covariates = ~year),
    "recoding of the follow-up"
  )
})

test_that("so are other outcomes, unless a baseline could do as well", {
  trial <- transform(small_trial(), high = y > 13, grams = 1000 * y, logged = log(y))
  trial$verdict <- ifelse(trial$high, "good", "poor")
  expect_error(analyse_small(trial, covariates = ~grams), "recoding of the outcome")
  expect_error(analyse_small(trial, high ~ z, covariates = ~verdict), "recoding of the outcome")
  expect_error(analyse_small(trial, high ~ z, ~verdict), "subgroup term `verdict`")
  expect_warning(analyse_small(trial, covariates = ~logged), "recoding of the outcome")
})

test_that("true baselines and coincidences pass", {
  expect_silent(analyse_small(
    stored_survival(), followed ~ z, ~ sex + I(age > 60),
    covariates = ~ age + nodes + factor(extent) + differ + id, design = design_complete(~surg)
  ))
  trial <- transform(small_trial(), rare = seq_along(y) == 5, before = y + sin(age) / 10)
  expect_silent(analyse_small(trial, Surv(y, !rare) ~ z, covariates = ~ I(seq(60) == 5)))
  expect_silent(analyse_small(trial, covariates = ~before))
  expect_silent(analyse_small(transform(trial, y = y + 100 * site), subgroups = ~site))
})

test_that("values imputed from donors in the same arm do not tell the arms apart", {
  withr::local_seed(1)
  trial <- data.frame(z = 0:1, x = rnorm(200), y = rnorm(200))
  trial$imputed <- replace(trial$x, 1:80, trial$x[101:180])
  expect_silent(analyse_small(trial, subgroups = NULL, covariates = ~imputed))
  # A dose that is centred, and a measurement of clusters that the design does not declare.
  trial <- transform(trial, dose = z * x, shared = x[1:20])
  for (covariates in c(~dose, ~shared)) {
    expect_error(analyse_small(trial, subgroups = NULL, covariates = covariates), "arms apart")
  }
})
