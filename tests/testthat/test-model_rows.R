# Each row against the same model, fitted by hand.

skip_if_not_installed("MASS")

for (name in names(model_fitters())) {
  test_that(paste("rows are those of a hand-written fit:", name), {
    fit <- model_fitters()[[name]]
    trial <- model_trial()
    report <- model_report(fit(trial), trial, ~ sex + stage)
    parts <- c(list(trial), split(trial, trial$sex), split(trial, trial$stage))
    for (row in seq_along(parts)) {
      expect_equal(effect_of(report[row, ]), by_hand(fit(parts[[row]])), tolerance = 1e-6)
    }
    expect_equal(report$n.treated + report$n.control, unname(vapply(parts, nrow, 0L)))
  })
}

test_that("a covariate or stratum that is constant in a subgroup is dropped there", {
  trial <- model_trial()
  women <- subset(trial, sex == "F")
  linear <- model_report(lm(y ~ arm + sex + age, trial), trial)
  expect_equal(effect_of(linear[2, ]), by_hand(lm(y ~ arm + age, women)))
  strata <- survival::strata
  fit <- survival::coxph(survival::Surv(time, died) ~ arm + strata(sex) + age, trial)
  expect_equal(effect_of(model_report(fit, trial)[2, ]), by_hand(model_fitters()$efron(women)))
})

test_that("a level that a subgroup lacks is dropped, and a spline keeps its knots", {
  trial <- model_trial()
  report <- model_report(lm(y ~ arm + factor(site) + splines::ns(age, 3), trial), trial)
  trial$basis <- splines::ns(trial$age, 3)
  men <- lm(y ~ arm + factor(site) + basis, trial, sex == "M")
  expect_equal(effect_of(report[3, ]), by_hand(men))
})

test_that("separation gives NA and the reason, and loses no other row", {
  trial <- transform(model_trial(), event = event * (sex == "F" | arm == "Placebo"))
  trial$died <- trial$event
  trial$count <- trial$count * trial$event
  trial$grade[trial$sex == "M" & trial$arm == "Drug"] <- levels(trial$grade)[1]
  for (fit in model_fitters()[c("logit", "poisson", "negbin", "polr", "efron", "robust")]) {
    whole <- suppressWarnings(fit(trial))
    report <- model_report(whole, trial)
    expect_equal(effect_of(report[3, ]), rep(NA_real_, 3))
    women <- suppressWarnings(fit(subset(trial, sex == "F")))
    expect_equal(effect_of(report[2, ]), by_hand(women), tolerance = 1e-6)
    expect_false(anyNA(report$p.value))
    expect_says(printed(report), "Not estimable for", if (!inherits(whole, "polr")) "no events")
  }
})

test_that("a subgroup of one arm, or of two patients, loses no other row", {
  trial <- model_trial()
  trial$odd <- "rest"
  trial$odd[which(trial$arm == "Drug")[1:6]] <- rep(c("one arm", "two"), c(5, 1))
  trial$odd[which(trial$arm == "Placebo")[1]] <- "two"
  for (fit in model_fitters()) {
    report <- model_report(fit(trial), trial, ~odd)
    expect_equal(is.na(report$estimate[1:3]), c(FALSE, TRUE, FALSE))
    rest <- fit(subset(trial, odd == "rest"))
    expect_equal(effect_of(report[3, ]), by_hand(rest), tolerance = 1e-6)
  }
})

test_that("a fit made in a function, with a subset, weights and missing values, is reproduced", {
  trial <- model_trial()
  trial$age[1:9] <- NA
  make <- function(rows, least) lm(y ~ arm + age, rows, years > least, w, na.action = na.exclude)
  report <- model_report(make(trial, 1.2), trial)
  kept <- subset(trial, years > 1.2 & !is.na(age))
  expect_equal(effect_of(report[1, ]), by_hand(make(trial, 1.2)))
  expect_equal(effect_of(report[2, ]), by_hand(make(subset(kept, sex == "F"), 1.2)))
  expect_equal(report$n.treated[1] + report$n.control[1], nrow(kept))
})

test_that("every row of a trial with three arms is fitted to all three", {
  trial <- model_trial()
  trial$arm <- replace(factor(trial$arm, c("Placebo", "Drug", "Other")), 1:80, "Other")
  fit <- lm(y ~ arm + age, trial)
  report <- quietly(subgroup_report(fit, trial, ~sex, reference = "Placebo", draws = 200, seed = 1))
  women <- lm(y ~ arm + age, trial, sex == "F")
  expect_equal(report$estimate[c(1, 4, 2, 5)], unname(c(coef(fit)[2:3], coef(women)[2:3])))
  expect_equal(report$conf.low[5], confint(women)["armOther", 1])
})

test_that("the coding of the treatment changes nothing", {
  trial <- model_trial()
  plain <- model_report(lm(y ~ arm + age, trial), trial)
  fits <- list(
    lm(y ~ 0 + arm + age, trial), lm(y ~ age + relevel(arm, "Drug"), trial),
    lm(y ~ arm + age, trial, contrasts = list(arm = "contr.sum")),
    aov(y ~ I(arm == "Drug") + age, trial)
  )
  for (fit in fits) {
    other <- model_report(fit, trial, treatment = ~arm)
    expect_equal(c(effect_of(other), other$p.value), c(effect_of(plain), plain$p.value))
  }
})

test_that("a treatment that is crossed with covariates gives emmeans' contrast", {
  skip_if_not_installed("emmeans")
  trial <- model_trial()
  formula <- y ~ arm * (age + stage)
  women <- subset(trial, sex == "F")
  means <- suppressMessages(
    emmeans::emmeans(lm(formula, women), "arm", data = women, weights = "proportional")
  )
  peer <- confint(pairs(means, reverse = TRUE))
  report <- model_report(lm(formula, trial), trial)
  expect_equal(effect_of(report[2, ]), c(peer$estimate, peer$lower.CL, peer$upper.CL))
})

test_that("recurrent events count patients, and keep the robust errors", {
  rows <- transform(survival::cgd, arm = factor(treat, labels = c("Placebo", "Drug")))
  fit <- function(data) {
    survival::coxph(survival::Surv(tstart, tstop, status) ~ arm + age, data, cluster = id)
  }
  report <- model_report(fit(rows), rows)
  expect_equal(effect_of(report[2, ]), by_hand(fit(subset(rows, sex == "male"))))
  expect_equal(c(report$n.treated[1], report$n.control[1]), c(63, 65))
  expect_equal(c(report$events.treated[1], report$events.control[1]), c(20, 56))
})

test_that("Fine and Gray's model keeps the weights of the whole trial", {
  trial <- model_trial()
  rows <- survival::finegray(survival::Surv(time, cause) ~ ., trial, etype = "1")
  fit <- function(data) {
    formula <- survival::Surv(fgstart, fgstop, fgstatus) ~ arm + age
    survival::coxph(formula, data, weights = fgwt, cluster = id)
  }
  report <- model_report(fit(rows), rows)
  expect_equal(effect_of(report[2, ]), by_hand(fit(subset(rows, sex == "F"))))
  expect_equal(report$n.treated[1] + report$n.control[1], 240)
  expect_says(printed(report), "Subdistribution HR")
})

expect_antidepressant <- function(fit) {
  visits <- read_outside_data("trials", "antidepressant.csv.gz")
  visits$week <- visits$VISIT - 3
  visits[c("VISIT", "PATIENT")] <- lapply(visits[c("VISIT", "PATIENT")], factor)
  report <- quietly(subgroup_report(
    fit(visits), visits, ~GENDER,
    treated = "DRUG", at = list(VISIT = "7"), draws = 200, seed = 1
  ))
  expected <- c(-2.802, -2.100, -3.884, -5.003, -5.158, -7.159, -0.601, 0.958, -0.609)
  expect_lt(max(abs(effect_of(report) - expected)), 0.002)
  expect_equal(report$n.treated[1] + report$n.control[1], 172)
  expect_equal(report$seen.treated[1] + report$seen.control[1], sum(visits$VISIT == 7))
  expect_equal(report$lsmean.treated - report$lsmean.control, report$estimate)
}

test_that("mmrm gives the antidepressant trial's published effect", {
  skip_if_not_installed("mmrm")
  expect_antidepressant(function(visits) {
    mmrm::mmrm(CHANGE ~ (THERAPY + BASVAL) * VISIT + us(VISIT | PATIENT), visits)
  })
})

test_that("so does gls", {
  skip_if_not_installed("nlme")
  skip_if_not_installed("emmeans")
  expect_antidepressant(function(visits) {
    nlme::gls(
      CHANGE ~ (THERAPY + BASVAL) * VISIT, visits, nlme::corSymm(form = ~ week | PATIENT),
      nlme::varIdent(form = ~ 1 | VISIT)
    )
  })
})

test_that("least-squares means and Kenward and Roger's intervals are those of emmeans", {
  skip_if_not_installed("mmrm")
  skip_if_not_installed("emmeans")
  visits <- transform(visits_of(model_trial()), id = factor(id))
  fit <- function(data) {
    formula <- score ~ arm * visit + age + stage + ar1h(visit | arm / id)
    mmrm::mmrm(formula, data, method = "Kenward-Roger")
  }
  report <- model_report(fit(visits), visits, at = list(visit = 3))
  men <- droplevels(subset(visits, sex == "M"))
  means <- suppressMessages(emmeans::emmeans(fit(men), "arm", at = list(visit = "3")))
  peer <- confint(pairs(means, reverse = TRUE))
  expected <- c(peer$estimate, peer$lower.CL, peer$upper.CL)
  expect_equal(effect_of(report[3, ]), expected, tolerance = 1e-4)
  ours <- c(report$lsmean.control[3], report$lsmean.treated[3])
  expect_equal(ours, summary(means)$emmean, tolerance = 1e-4)
})

test_that("a subgroup with two grades gets the logistic model's ratio", {
  trial <- model_trial()
  trial$grade[trial$sex == "M"] <- levels(trial$grade)[2 + trial$event[trial$sex == "M"]]
  report <- model_report(model_fitters()$polr(trial), trial)
  men <- model_fitters()$logit(subset(trial, sex == "M"))
  expect_equal(effect_of(report[3, ]), by_hand(men), tolerance = 1e-5)
})

test_that("a missing covariate is not called a missing outcome, and SPSS's codes are missing", {
  skip_if_not_installed("haven")
  trial <- transform(model_trial(), age = replace(age, 1:9, NA))
  cox <- model_report(model_fitters()$efron(trial), trial)
  expect_says(printed(cox), "Left out 9 of 240 rows: age is missing in 9.")
  coded <- trial
  coded$y <- haven::labelled_spss(replace(trial$y, 20:30, 999), na_values = 999)
  report <- model_report(lm(y ~ arm + age, coded), coded)
  expect_equal(effect_of(report[1, ]), by_hand(lm(y ~ arm + age, trial[-(20:30), ])))
})

test_that("a Poisson model of risks has sandwich errors", {
  skip_if_not_installed("sandwich")
  trial <- model_trial()
  for (family in c("poisson", "quasipoisson")) {
    fit <- glm(event ~ arm + age, family, trial)
    report <- model_report(fit, trial)
    expect_equal(errors_of(report)[1], sqrt(sandwich::sandwich(fit)[2, 2]), tolerance = 1e-6)
    expect_says(printed(report), "with robust errors")
  }
})

test_that("a proportional-odds model does not depend on a covariate's units", {
  trial <- model_trial()
  fit <- function(trial) model_report(MASS::polr(grade ~ arm + age, trial), trial)
  expect_equal(effect_of(fit(transform(trial, age = 365 * age))), effect_of(fit(trial)),
    tolerance = 1e-3
  )
})

test_that("a factor that is crossed with the treatment weighs by its shares", {
  trial <- transform(model_trial(), rare = id %% 10 == 0)
  by_factor <- model_report(lm(y ~ arm * rare, trial), trial)
  by_number <- model_report(lm(y ~ arm * as.double(rare), trial), trial)
  expect_equal(effect_of(by_factor), effect_of(by_number))
})

test_that("a subgroup with no events, or with one outcome, has no estimate in any model", {
  trial <- model_trial()
  trial$event[trial$sex == "M"] <- 0
  fits <- list(
    glm(event ~ arm + age, poisson, trial), glm(event ~ arm + age, quasibinomial, trial),
    lm(event ~ arm + age, trial)
  )
  for (fit in fits) {
    report <- model_report(fit, trial)
    expect_equal(is.na(report$estimate), c(FALSE, FALSE, TRUE))
    expect_true(is.na(report$p.interaction[2]))
  }
})

test_that("splitting the follow-up changes no estimate of a crossed model", {
  Surv <- survival::Surv # nolint: object_name.
  trial <- model_trial()
  split <- survival::survSplit(Surv(time, died) ~ ., trial, cut = c(4, 8, 12))
  whole <- model_report(survival::coxph(Surv(time, died) ~ arm * (age + sex), trial), trial)
  fit <- survival::coxph(Surv(tstart, time, died) ~ arm * (age + sex), split, id = id)
  expect_equal(model_report(fit, split)$estimate, whole$estimate, tolerance = 1e-6)
})

test_that("a subgroup with few events for many coefficients has a test but no ratio", {
  trial <- transform(model_trial(600), centre = factor(id %% 15), few = id <= 100)
  report <- model_report(glm(event ~ arm + centre, binomial, trial), trial, ~few)
  expect_equal(is.na(report$estimate), c(FALSE, FALSE, TRUE))
  expect_false(anyNA(report$p.value))
  expect_says(printed(report), "under five events")
})

test_that("least-squares means differ by the estimate, whatever is crossed", {
  skip_if_not_installed("nlme")
  visits <- visits_of(transform(model_trial(), height = age + 20 * (sex == "M")))
  symmetric <- nlme::corCompSymm(form = ~ 1 | id)
  fit <- nlme::gls(score ~ arm * visit + arm * sex * height, visits, symmetric)
  report <- model_report(fit, visits, ~stage, at = list(visit = 3))
  expect_equal(report$lsmean.treated - report$lsmean.control, report$estimate)
})

test_that("a three-way model's effect is the average of its patients' effects", {
  trial <- transform(model_trial(), height = age + 20 * (sex == "M"))
  fit <- lm(y ~ arm * sex * height, trial)
  under <- function(level) predict(fit, transform(trial, arm = level))
  expect_equal(model_report(fit, trial, ~stage)$estimate[1], mean(under("Drug") - under("Placebo")))
})

test_that("a crossed model that separates some patients gives no estimate, whatever its errors", {
  trial <- transform(model_trial(400), stage = factor(stage, ordered = FALSE))
  trial$event[trial$stage == 1 & trial$sex == "M" & trial$arm == "Placebo"] <- 0
  report <- model_report(glm(event ~ arm * stage, poisson, trial), trial)
  expect_identical(is.na(report$estimate), c(FALSE, FALSE, TRUE))
})
