test_that("a blank, a padded word or a third answer that the model misread is refused", {
  trial <- transform(model_trial(), word = c("No", "Yes")[1 + event])
  refused <- function(formula, pattern, ...) {
    data <- transform(trial, ...)
    expect_error(model_report(glm(formula, binomial, data), data), pattern)
  }
  refused(I(word == "Yes") ~ arm, "a blank", word = replace(word, 1:9, ""))
  refused(word ~ arm, "level of `NA`", word = addNA(factor(replace(word, 1:9, NA)), TRUE))
  refused(word ~ arm, "all as events", word = factor(replace(word, 1:9, "Unknown")))
  refused(event ~ arm, "spaces around it", arm = paste0(arm, c("", " ")))
  flagged <- transform(trial, word = c("", "Y")[1 + event])
  flag <- model_report(glm(I(word == "Y") ~ arm, binomial, flagged), flagged)
  expect_equal(flag$estimate, model_report(glm(event ~ arm, binomial, trial), trial)$estimate)
})

test_that("arms that are numbers on a line are refused, and the advice gives each its effect", {
  trial <- transform(model_trial(), dose = (arm == "Drug") * (1 + id %% 2))
  report <- function(fit) quietly(subgroup_report(fit, trial, ~sex, reference = 0, draws = 99))
  expect_error(report(lm(y ~ dose, trial)), "`factor(dose)`", fixed = TRUE)
  fit <- lm(y ~ factor(dose), trial)
  expect_equal(report(fit)$estimate[c(1, 4)], unname(coef(fit)[-1]))
})

test_that("a design that the model ignores is warned of, and with imputations refused", {
  trial <- transform(model_trial(), ward = paste(arm, id %% 20))
  trial$period <- ifelse((trial$arm == "Drug") == (trial$id %% 4 > 0), "early", "late")
  warned <- function(fit, design) {
    raised <- warnings_of(subgroup_report(fit, trial, ~sex, design = design, treated = "Drug"))
    "adasplit_model" %in% raised
  }
  cox <- survival::coxph(survival::Surv(time, died) ~ arm, trial, cluster = id)
  expect_true(warned(cox, design_complete(clusters = ~ward)))
  expect_false(warned(update(cox, cluster = ward), design_complete(clusters = ~ward)))
  expect_true(warned(lm(y ~ arm, trial), design_complete(~period)))
  expect_false(warned(lm(y ~ arm + period, trial), design_complete(~period)))
  expect_false(warned(lm(y ~ arm, trial), design_complete(~site)))
  sets <- lapply(1:2, function(value) transform(trial, y = replace(y, 1, value)))
  fit <- lm(y ~ arm, sets[[1]])
  expect_error(imputed_report(fit, sets, design = design_complete(~period)), "shares differ")
})

test_that("unequal attendance at the visit is warned of, and equal attendance is not", {
  skip_if_not_installed("nlme")
  skip_if_not_installed("emmeans")
  raised <- function(visits) {
    fit <- gls_of(visits, score ~ arm * visit)
    warnings_of(rt_subgroup(fit, visits, treated = "Drug", at = list(visit = 3), seed = 1))
  }
  visits <- visits_of(model_trial(effect = 0))
  expect_false("adasplit_losses" %in% raised(visits))
  expect_true("adasplit_losses" %in% raised(subset(visits, week < 3 | arm != "Drug" | id < 100)))
})

test_that("a covariance by arm is pooled with the arms, and hidden from the scores by any name", {
  skip_if_not_installed("nlme")
  skip_if_not_installed("emmeans")
  visits <- visits_of(model_trial(150))
  visits$dose <- factor(ifelse(visits$arm == "Drug", c("low", "high")[1 + visits$id %% 2], "none"))
  visits$score <- ifelse(visits$dose == "high", 2 + 2 * visits$score, visits$score)
  fit <- function(formula, by, data = visits) {
    structures <- list(nlme::corAR1(form = ~ week | id), nlme::varIdent(form = by))
    do.call(nlme::gls, c(list(formula, data), structures))
  }
  pooled <- quietly(rt_subgroup(
    fit(score ~ dose * visit, ~ 1 | dose), visits,
    treated = list(c("low", "high")), reference = "none", at = list(visit = 3), draws = 99
  ))
  recoded <- coef(fit(score ~ arm * visit, ~ 1 | arm))
  expect_equal(pooled$estimate, sum(recoded[c("armDrug", "armDrug:visit3")]), tolerance = 1e-4)
  scores <- lapply(1:2, function(seed) {
    visits$arm <- withr::with_seed(seed, sample(model_trial(150)$arm))[visits$id]
    visits$cell <- interaction(visits$arm, visits$visit)
    scores_of(fit(score ~ arm * visit, ~ 1 | cell, visits), visits, at = list(visit = 3))
  })
  expect_identical(scores[[1]], scores[[2]])
})
