test_that("a rate ratio and its error are Poisson's with the HC2 sandwich", {
  skip_if_not_installed("sandwich")
  trial <- cgd_patients()
  fit <- seeded_test(infections ~ treat + offset(log(years)), trial, ~sex)
  for (row in 1:2) {
    peer <- glm(
      infections ~ treat + offset(log(years)), poisson, trial[as.integer(trial$sex) == row, ],
      control = list(epsilon = 1e-13)
    )
    expect_equal(log(fit$estimate[row]), coef(peer)[[2]], tolerance = 1e-8)
    expect_equal(fit$std.error[row]^2, sandwich::vcovHC(peer, "HC2")[2, 2], tolerance = 1e-6)
  }
  expect_same_numbers(seeded_test(infections ~ offset(log(tstop)) + treat, trial, ~sex), fit)
})

test_that("any count has a rate ratio, and one with clusters has CR2 errors", {
  skip_if_not_installed("MASS")
  fit <- seeded_test(
    y ~ trt, MASS::epil, measure = "rate_ratio", design = design_complete(clusters = ~subject)
  )
  expect_equal(log(fit$estimate), coef(glm(y ~ trt, poisson, MASS::epil))[[2]], tolerance = 1e-6)
  totals <- aggregate(y ~ subject + trt, MASS::epil, sum)
  by_arm <- tapply(totals$y, totals$trt, function(y) var(y) / length(y) / mean(y)^2)
  expect_equal(fit$std.error^2, sum(by_arm))
})

test_that("the test of rates sums the events less those expected, exactly", {
  trial <- withr::with_seed(1, endpoint_trial(14))
  surplus <- with(trial, events - years * sum(events) / sum(years))
  fit <- seeded_test(events ~ z + offset(log(years)), trial)
  expect_equal(fit$p.value, enumerated_p(surplus, trial$z))
})

test_that("recurrent events have coxph()'s ratio, and are tested by martingale residuals", {
  strata <- survival::strata
  trials <- list(
    with(survival::cgd, data.frame(id, start = tstart, stop = tstop, status, z = treat, sex)),
    with(survival::bladder2, data.frame(id, start, stop, status = event, z = rx, sex = size > 1))
  )
  formulas <- c(
    survival::Surv(start, stop, status) ~ z, survival::Surv(start, stop, status) ~ z + strata(sex)
  )
  for (trial in trials) {
    trial$z <- as.integer(factor(trial$z)) - 1
    for (formula in formulas) {
      fit <- seeded_test(formula, trial, design = by_patient_id)
      peer <- survival::coxph(formula, trial, cluster = id, eps = 1e-11)
      expect_equal(log(fit$estimate), coef(peer)[[1]], tolerance = 1e-8)
      expect_equal(fit$std.error / sqrt(vcov(peer)[[1]]), 1, tolerance = 0.02)
      expect_equal(fit$n, length(unique(trial$id)))
      null <- survival::coxph(formula, trial, ties = "breslow", init = 0, iter.max = 0)
      martingale <- rowsum(residuals(null), trial$id)
      units <- folds(fit)
      expect_equal(units$residual, -unname(martingale[as.character(trial$id[units$row]), ]))
    }
  }
})

test_that("gaps and late entry leave the risk set, and one interval each is plain survival", {
  withr::local_seed(1)
  patients <- endpoint_trial(200, 0.6)
  rows <- as_intervals(patients)
  rows$start <- rows$start + 0.3 * (rows$stop - rows$start)
  rows$chance <- ifelse(rows$g == 1, 0.4, 0.6)
  fit <- seeded_test(
    Surv(start, stop, recurred) ~ z, rows, design = design_bernoulli(~chance, clusters = ~id)
  )
  peer <- survival::coxph(
    survival::Surv(start, stop, recurred) ~ z, rows,
    weights = ifelse(z == 1, 1 / chance, 1 / (1 - chance))
  )
  expect_equal(log(fit$estimate), coef(peer)[[1]], tolerance = 1e-6)
  once <- function(formula) {
    seeded_test(formula, patients, design = by_patient_id, measure = "hazard_ratio", robust = TRUE)
  }
  late <- once(Surv(0 * time, time, end == "relapse") ~ z)
  expect_equal(late[5:9], once(Surv(time, end == "relapse") ~ z)[5:9])
})

test_that("risks by a horizon and their errors are survfit()'s, with or without other causes", {
  trial <- pbc_trial()
  peers <- list(
    list(quote(Surv(time, end)), "death", function(at) at$pstate[, 3], 3),
    list(quote(Surv(time, end)), "transplant", function(at) at$pstate[, 2], 2),
    list(quote(Surv(time, status == 2)), NULL, function(at) 1 - at$surv, 1)
  )
  for (peer in peers) {
    formula <- eval(bquote(.(peer[[1]]) ~ z), list(Surv = survival::Surv))
    # The horizon is the time of a death, which counts.
    at <- summary(survival::survfit(formula, trial), times = 1827)
    risks <- peer[[3]](at)
    errors <- as.matrix(at$std.err)[, peer[[4]]]
    run <- function(measure) {
      seeded_test(formula, trial, cause = peer[[2]], horizon = 1827, measure = measure)
    }
    expect_equal(run("difference")$estimate, diff(risks), tolerance = 1e-9)
    expect_equal(run("difference")$std.error^2, sum(errors^2 * c(154 / 153, 158 / 157)))
    expect_equal(run("risk_ratio")$estimate, risks[2] / risks[1], tolerance = 1e-9)
    expect_equal(run("risk_ratio")$std.error^2, sum((errors / risks)^2))
  }
})

test_that("a cause's hazard ratio treats the other causes as censoring", {
  trial <- pbc_trial()
  expect_same_numbers(
    seeded_test(Surv(time, end) ~ z, trial, ~sex, cause = "death"),
    seeded_test(Surv(time, status == 2) ~ z, trial, ~sex, measure = "hazard_ratio")
  )
})

test_that("with no censoring, a risk by a horizon is a binary outcome", {
  trial <- withr::with_seed(1, data.frame(time = rexp(80), z = 0:1, g = gl(2, 40), x = rnorm(80)))
  for (measure in c("difference", "risk_ratio")) {
    timed <- seeded_test(Surv(time, time > 0) ~ z, trial, ~g, ~x, horizon = 0.4, measure = measure)
    binary <- seeded_test(I(time <= 0.4) ~ z, trial, ~g, ~x, measure = measure)
    expect_equal(timed[5:8], binary[5:8])
    expect_equal(timed$statistic, -binary$statistic)
  }
})

test_that("under crossing hazards the star of a risk follows that risk, not the log-rank test", {
  withr::local_seed(1)
  z <- rep(0:1, 400)
  trial <- data.frame(z, time = rweibull(800, 2 - 1.5 * z, 1 + 3 * z), seen = 1)
  run <- function(...) seeded_test(Surv(time, seen) ~ z, trial, alternative = "greater", ...)
  expect_true(run(measure = "hazard_ratio")$rejected)
  early <- run(measure = "difference", horizon = 0.3)
  expect_gt(early$conf.low, 0)
  expect_gt(early$p.value, 0.99)
})

test_that("a common odds ratio is polr()'s, with the sandwich", {
  skip_if_not_installed("MASS")
  skip_if_not_installed("sandwich")
  trial <- transform(pbc_trial(), grade = ordered(stage), many = ordered(round(albumin, 1)))
  for (formula in c(grade ~ z, many ~ z)) {
    fit <- seeded_test(formula, trial, measure = "odds_ratio")
    peer <- MASS::polr(formula, trial, Hess = TRUE, control = list(reltol = 1e-14, maxit = 1000))
    expect_equal(fit$estimate, exp(coef(peer)[[1]]), tolerance = 1e-5)
    expect_equal(fit$std.error / sqrt(sandwich::sandwich(peer)[1, 1]), 1, tolerance = 0.01)
  }
})

test_that("a ratio that is infinite or zero keeps one limit", {
  trial <- data.frame(z = rep(0:1, each = 20), y = rep(c(2, 1, 0), c(10, 10, 20)), years = 2)
  rates <- seeded_test(y ~ z + offset(log(years)), trial)
  odds <- seeded_test(ordered(-y) ~ z, trial, measure = "odds_ratio")
  expect_equal(c(rates$estimate, rates$conf.low, odds$estimate, odds$conf.high), c(NA, 0, NA, Inf))
  # The score limit for 0 events against 30.
  expect_equal(rates$conf.high, qchisq(0.95, 1) / 30, tolerance = 1e-6)
  expect_gt(odds$conf.low, 10)
})

test_that("a prognostic covariate narrows each interval and leaves its target", {
  withr::local_seed(1)
  for (call in endpoint_calls(endpoint_trial(4000, 0.6))) {
    plain <- do.call(seeded_test, c(call, draws = 9))
    adjusted <- do.call(seeded_test, c(call, covariates = ~x, draws = 9))
    expect_lt(adjusted$std.error / plain$std.error, 0.95)
    scaled <- if (is.null(call$horizon)) log else identity
    noise <- sqrt(plain$std.error^2 - adjusted$std.error^2)
    expect_lt(abs(scaled(adjusted$estimate) - scaled(plain$estimate)), 3.5 * noise)
  }
})

test_that("no endpoint's test sees the order of the rows, or the treatments that it re-draws", {
  withr::local_seed(1)
  for (call in endpoint_calls(endpoint_trial(120, 0.6))) {
    run <- function(data, ...) {
      do.call(seeded_test, c(replace(call, 2, list(data)), subgroups = ~g, covariates = ~x, ...))
    }
    data <- call[[2]]
    for (method in c("adjusted", "adasplit", "scan")) {
      sorted <- run(data[order(data$z, -data$x), ], method = method, draws = 99)
      expect_same_numbers(sorted, run(data, method = method, draws = 99))
    }
    swapped <- transform(data, z = data$z[match(rev(unique(id)), id)][match(id, unique(id))])
    expect_identical(folds(run(swapped, draws = 9))$residual, folds(run(data, draws = 9))$residual)
  }
})

test_that("each endpoint's test holds its level, finds benefit, and never stars harm", {
  withr::local_seed(1)
  rates <- function(ratio, groups) {
    trial <- endpoint_trial(60 * groups, ratio, rbinom(60 * groups, 1, 0.35))
    trial$g <- gl(groups, 60)
    vapply(endpoint_calls(trial), function(call) {
      options <- list(subgroups = ~g, covariates = ~x, multiplicity = "none", draws = 199)
      mean(do.call(seeded_test, c(call, options))$rejected)
    }, 0)
  }
  expect_lt(max(abs(rates(1, 400) - 0.05)), 3.3 * sqrt(0.05 * 0.95 / 400))
  expect_gt(min(rates(0.2, 40)), 0.5)
  expect_equal(max(rates(5, 40)), 0)
})
