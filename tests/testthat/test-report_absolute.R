cells_of <- function(report, column) {
  section <- section_of(report, columns = c("estimate", column))
  unname(section$cells[!is_heading(section$lines), column])
}

expect_same_risks <- function(report, peer) {
  risks <- tidy(report, absolute = TRUE)[absolute_columns]
  expect_equal(unlist(risks, use.names = FALSE), effect_of(peer))
  expect_equal(cells_of(report, "difference"), cells_of(peer, "estimate"))
}

test_that("the difference beside a ratio is that of a report of differences", {
  trial <- model_trial()
  for (more in list(list(), list(covariates = ~age, design = design_complete(~site)))) {
    report <- function(formula, ...) do.call(model_report, c(list(formula, trial, ...), more))
    expect_same_risks(report(event ~ arm), report(event ~ arm, measure = "difference"))
    outcomes <- list(list(Surv(time, died) ~ arm), list(Surv(time, cause) ~ arm, cause = "1"))
    for (outcome in outcomes) {
      timed <- function(...) do.call(report, c(outcome, list(...)))
      hazards <- timed(measure = "hazard_ratio", horizon = 15)
      expect_same_risks(hazards, timed(measure = "difference", horizon = 15))
      risks <- function(report) section_of(report, columns = c("risk", "estimate"))$cells[, 1:2]
      expect_equal(risks(hazards), risks(timed(measure = "difference", horizon = 15)))
      expect_equal(as.data.frame(hazards), as.data.frame(timed()))
    }
  }
})

test_that("beside a model it is the plain difference, and says so", {
  trial <- model_trial()
  logistic <- model_report(glm(event ~ arm + age, binomial, trial), trial)
  expect_same_risks(logistic, model_report(event ~ arm, trial, measure = "difference"))
  expect_says(printed(logistic, columns = "difference"), "without the model")
  cox <- model_report(model_fitters()$efron(trial), trial, horizon = 15)
  curves <- summary(survival::survfit(survival::Surv(time, died) ~ arm, trial), times = 15)
  expect_equal(tidy(cox, absolute = TRUE)$risk.difference[1], -diff(curves$surv))
  expect_says(drawn_notes(cox, columns = c("estimate", "nnt")), "Risk difference by time 15")
})

test_that("strata of the hazard do not keep it from a report", {
  trial <- model_trial()
  report <- function(formula, ...) model_report(formula, trial, horizon = 15, ...)
  peer <- report(Surv(time, died) ~ arm, measure = "difference")
  expect_same_risks(report(Surv(time, died) ~ arm + strata(site), measure = "rmst"), peer)
})

test_that("imputations pool it", {
  differences <- imputed_report(event ~ arm, measure = "difference")
  expect_same_risks(imputed_report(event ~ arm), differences)
})

test_that("the number needed to treat runs through infinity where the difference may be 0", {
  gains <- list(
    estimate = c(0.1, 0.04, -0.05, 0, NA), conf.low = c(0.03, -0.02, -0.08, -0.1, NA),
    conf.high = c(0.17, 0.1, -0.02, 0.1, NA)
  )
  expect_equal(format_needed(gains), c(
    "10 (6 to 34)", "25 (10 to Inf to -50)", "-20 (-50 to -13)", "Inf (10 to Inf to -10)",
    "not estimable"
  ))
  trial <- data.frame(arm = rep(c("Drug", "Placebo"), each = 400), sex = c("F", "M"))
  trial$event <- rep(c(1, 0, 1, 0), c(80, 320, 120, 280))
  for (way in c("fewer", "more")) {
    report <- model_report(event ~ arm, trial)
    expect_equal(cells_of(report, "nnt")[1], "10 (7 to 25)")
    expect_says(printed(report, columns = "nnt"), paste("NNT for one event", way))
    trial$event <- 1 - trial$event
  }
})

test_that("an outcome with no risk has no such column, and the advice gives one", {
  trial <- model_trial()
  expect_error(print(model_report(y ~ arm, trial), columns = "nnt"), "no column \"nnt\"")
  report <- model_report(Surv(time, died) ~ arm, trial)
  expect_error(print(report, columns = "nnt"), "horizon")
  expect_error(model_report(lm(y ~ arm, trial), trial, horizon = 3), "horizon")
})

test_that("strata of a hazard ratio that confound its risks are warned of", {
  trial <- model_trial()
  trial$arm[trial$sex == "F" & trial$id > 60] <- "Drug"
  report <- function() {
    subgroup_report(Surv(time, died) ~ arm + strata(sex), trial, ~stage, horizon = 10, seed = 1)
  }
  expect_match(said_by(report(), "adasplit_model")[1], "differ by `sex`")
  expect_says(printed(quietly(report()), columns = c("estimate", "nnt")), "unstratified")
})

test_that("a risk that rests on the last patient or two is warned of", {
  trial <- model_trial()
  trial$end <- ifelse(trial$sex == "M" & !trial$id %in% 1:6, 10, 40)
  trial <- transform(trial, time = pmin(time, end), died = died * (time < end))
  trial$time[1:6] <- 40
  warned <- function(...) {
    formula <- Surv(time, died) ~ arm
    "adasplit_few" %in% warnings_of(subgroup_report(formula, trial, ~sex, treated = "Drug", ...))
  }
  expect_true(warned(horizon = 15, measure = "difference"))
  expect_true(warned(horizon = 15, measure = "hazard_ratio"))
  expect_false(warned(horizon = 10, measure = "difference"))
})
