test_that("bad counts and exposures are refused or counted, by name", {
  trial <- cgd_patients()
  run <- function(formula = infections ~ treat + offset(log(years)), ..., changes = list()) {
    for (name in names(changes)) trial[[name]][c(3, 4, 6)] <- changes[[name]]
    analyse_small(trial, formula, NULL, treated = "rIFN-g", alternative = "less", ...)
  }
  expect_snapshot({
    show_refusal(run(changes = list(infections = -1)))
    show_refusal(run(changes = list(infections = 0.5)))
    show_refusal(run(changes = list(years = -1)))
    show_refusal(run(changes = list(years = 0, infections = 1)))
    show_notices(run(changes = list(years = c(0, 0, NA), infections = 0)))
    show_notices(run(infections ~ treat + offset(years)))
    show_refusal(run(infections ~ treat + offset(log(years)) + offset(age)))
    show_refusal(run(Surv(years, status) ~ treat + offset(age)))
    show_refusal(run(covariates = ~years))
    show_refusal(run(measure = "difference"))
    show_refusal(run(scores = "rank"))
    show_refusal(run(weight ~ treat, measure = "rate_ratio"))
  })
  trial$log_years <- log(trial$years)
  trial$days <- as.difftime(trial$tstop, units = "days")
  expect_same_numbers(run(infections ~ treat + offset(log_years)), run())
  expect_same_numbers(run(infections ~ treat + offset(log(days))), run())
})

test_that("bad intervals are refused or counted, by name", {
  run <- function(data = survival::cgd, design = by_patient_id, ...) {
    formula <- Surv(tstart, tstop, status) ~ treat
    analyse_small(data, formula, design = design, treated = "rIFN-g", ...)
  }
  changed <- function(name, rows, value) `[<-`(survival::cgd, rows, name, value)
  expect_snapshot({
    show_refusal(run(design = design_complete()))
    show_refusal(run(changed("tstart", 2, 200)))
    show_refusal(run(changed("id", 2, NA)))
    show_refusal(run(covariates = ~enum))
    show_notices(run(changed("tstop", 2, 219)))
    show_notices(run(changed("status", 3, NA)))
    show_refusal(run(horizon = 100))
    show_refusal(run(measure = "rmst"))
  })
  expect_output(print(quietly(run(changed("status", 3, NA)))), "Left out 1 interval with")
  baseline_once <- changed("age", survival::cgd$enum > 1, NA)
  expect_same_numbers(run(baseline_once[203:1, ], covariates = ~age), run(covariates = ~age))
})

test_that("a cause and its horizon are checked, and what is taken as censoring is said", {
  trial <- pbc_trial()
  run <- function(formula = Surv(time, end) ~ z, ...) {
    analyse_small(trial, formula, alternative = "two.sided", ...)
  }
  trial$sorted <- factor(c("none", "transplant", "death")[trial$status + 1])
  expect_snapshot({
    show_refusal(run())
    show_refusal(run(cause = "relapse"))
    show_refusal(run(cause = "censored"))
    show_refusal(run(Surv(time, status) ~ z, cause = 2))
    show_refusal(run(Surv(time, status == 2) ~ z, cause = "death"))
    show_notices(run(Surv(time, sorted) ~ z, cause = "transplant"))
    show_refusal(run(cause = "death", measure = "rmst"))
    show_refusal(run(cause = "death", measure = "difference"))
    show_refusal(run(cause = "death", horizon = 5000))
    show_refusal(run(cause = "death", horizon = 500, measure = "hazard_ratio"))
    show_refusal(run(Surv(time, end) ~ z + strata(edema), cause = "death", horizon = 500))
  })
  fit <- run(cause = "death", horizon = 1000)
  expect_output(print(fit), "Event: death; competing: transplant; censored: censored")
  trial$blank <- factor(c("", "transplant", "death")[trial$status + 1])
  trial$stored <- survival::Surv(trial$time, trial$end)
  expect_same_numbers(run(Surv(time, blank) ~ z, cause = "death", horizon = 1000), fit)
  expect_same_numbers(run(stored ~ z, cause = "death", horizon = 1000), fit)
  expect_same_numbers(run(Surv(time, factor(status)) ~ z, cause = 2, horizon = 1000), fit)
})

test_that("a subgroup whose follow-up ends before the horizon gets no risk", {
  trial <- subset(pbc_trial(), sex == "f" | time < 1500 & (status == 0 | time < 1000))
  expect_warning(
    fit <- analyse_small(trial, Surv(time, end) ~ z, cause = "death", horizon = 2000),
    "NA for \"m\".*choose an earlier one"
  )
  expect_equal(is.na(fit$estimate), c(TRUE, FALSE))
})

test_that("`. - id` leaves out the patient without a warning", {
  trial <- survival::cgd[c("id", "treat", "age", "tstart", "tstop", "status")]
  fit <- function(covariates) {
    suppressMessages(rt_subgroup(
      survival::Surv(tstart, tstop, status) ~ treat, trial, NULL, covariates,
      design = design_complete(clusters = ~id), treated = "rIFN-g", seed = 1
    ))
  }
  expect_no_warning(dotted <- fit(~ . - id))
  expect_same_numbers(dotted, fit(~age))
})
