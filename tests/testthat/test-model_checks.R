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
  trial$y <- trial$y + (trial$period == "late")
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

test_that("a code for missing that a model took for a number is refused", {
  skip_if_not_installed("haven")
  trial <- model_trial()
  trial$score <- haven::labelled_spss(replace(trial$y, 1:20, 999), na_values = 999)
  fit <- function(trial) model_report(glm(I(score > 0) ~ arm, binomial, trial), trial)
  expect_error(fit(trial), "takes 999 in `score`", class = "adasplit_error")
  mended <- fit(haven::zap_missing(trial))
  expect_equal(mended$n.treated[1] + mended$n.control[1], 220)
})

test_that("a covariate that changes after randomization is refused, and time is not", {
  skip_if_not_installed("emmeans")
  visits <- visits_of(model_trial(80))
  visits$mood <- round(visits$score + sin(seq_len(nrow(visits))))
  visits$day <- 30 * visits$week + visits$id %% 7
  at_last <- function(formula) model_report(gls_of(visits, formula), visits, at = list(visit = 3))
  expect_error(at_last(score ~ arm * visit + mood), "`mood` changes", class = "adasplit_error")
  expect_s3_class(at_last(score ~ arm * visit + day), "adasplit_report")
  visits$taken <- visits$week * (visits$w + (visits$arm == "Drug"))
  expect_error(at_last(score ~ arm * visit + taken), "`taken` changes", class = "adasplit_error")
  expect_error(at_last(score ~ arm + visit), "one effect for all visits", class = "adasplit_error")
  common <- model_report(gls_of(visits, score ~ arm + visit), visits)
  expect_says(printed(common), "common to all visits")

  Surv <- survival::Surv # nolint: object_name.
  split <- survival::survSplit(Surv(time, died) ~ ., model_trial(), cut = 8, episode = "period")
  split$worse <- split$period == 2 & split$y > 0
  cox <- function(right) {
    formula <- reformulate(right, "Surv(tstart, time, died)")
    model_report(survival::coxph(formula, split, id = id), split)
  }
  expect_s3_class(cox("arm + age:period"), "adasplit_report")
  expect_error(cox("arm + worse"), "`worse` changes", class = "adasplit_error")
  switched <- model_trial()
  switched$from <- ifelse(switched$y > 0 & switched$time > 1, switched$time / 2, 0)
  before <- transform(subset(switched, from > 0), time = from, from = 0, died = 0)
  switched <- transform(rbind(before, switched), rescue = from > 0)
  fit <- survival::coxph(Surv(from, time, died) ~ arm + rescue, switched, id = id)
  expect_error(model_report(fit, switched), "`rescue` changes", class = "adasplit_error")
  expect_error(cox("arm + arm:period"), "for each period", class = "adasplit_error")
})

test_that("where visits were missed, no test picks among the patients of a fit", {
  skip_if_not_installed("emmeans")
  visits <- visits_of(model_trial(80))
  fit <- gls_of(visits)
  last <- list(visit = 3)
  report <- model_report(fit, visits, ~ sex + I(age > 60), at = last)
  expect_equal(glance(report)$multiplicity, "holm")
  expect_error(model_report(fit, visits, at = last, multiplicity = "union"), "missed visits")
  expect_error(
    find_subgroup(fit, visits, ~age, alternative = "greater", at = last), "missed visits"
  )
  common <- nlme::gls(y ~ arm + visit, visits, nlme::corCompSymm(form = ~ 1 | id))
  expect_error(find_subgroup(common, visits, ~age, alternative = "greater"), "missed visits")
  units <- folds(estimate_only(fit, visits, at = last, method = "scan"))
  seen <- visits$id[units$row] %in% visits$id[visits$week == 3]
  expect_equal(abs(units$residual) > 1e-9, seen)
})

test_that("a search does not take the prognosis in a model's strata for a modifier", {
  strata <- survival::strata
  found <- vapply(1:5, function(seed) {
    trial <- withr::with_seed(seed, {
      trial <- data.frame(g = gl(2, 3000), arm = rbinom(6000, 1, 0.5))
      trial$stage <- rbinom(6000, 1, c(0.5, 0.03)[trial$g])
      cbind(trial, time = rexp(6000, exp(2.5 * trial$stage - trial$arm)))
    })
    fit <- survival::coxph(survival::Surv(time, time < 2) ~ arm + strata(stage), trial)
    glance(quietly(find_subgroup(
      fit, trial, ~g, alternative = "fewer_events", method = "simultaneous", draws = 19, seed = 1
    )))$p.heterogeneity
  }, 0)
  expect_gt(median(found), 0.05)
})

test_that("a subgroup of few clusters gets a wider robust interval, and one of a single none", {
  trial <- transform(model_trial(), centre = id %% 20)
  trial$region <- cut(trial$centre, c(-1, 0, 3, 20), c("One", "Three", "Rest"))
  fit <- survival::coxph(survival::Surv(time, died) ~ arm, trial, cluster = centre)
  report <- model_report(fit, trial, ~region)
  expect_equal(effect_of(report[1, ]), by_hand(fit), tolerance = 1e-6)
  expect_true(is.na(report$estimate[2]))
  few <- update(fit, data = subset(trial, region == "Three"))
  error <- sqrt(max(few$naive.var, few$var * 3 / 2))
  expect_equal(report$conf.high[3], exp(coef(few)[[1]] + qt(0.975, 2) * error), tolerance = 1e-6)
})

test_that("an allocation ratio that only the model knows of is warned of", {
  trial <- model_trial()
  trial$arm[trial$sex == "F" & trial$id > 60] <- "Drug"
  report <- function(...) {
    subgroup_report(lm(y ~ arm + sex, trial), trial, ~stage, ..., treated = "Drug", seed = 1)
  }
  expect_match(said_by(report(), "adasplit_model")[1], "differ by `sex`, which `design` lacks")
  expect_false("adasplit_model" %in% warnings_of(report(design = design_complete(strata = ~sex))))
})

test_that("an outcome's code that is labelled as missing is warned of", {
  skip_if_not_installed("haven")
  trial <- model_trial()
  trial$y <- haven::labelled(replace(trial$y, 1:9, 999), c(Missing = 999))
  said <- said_by(rt_subgroup(lm(y ~ arm, trial), trial, seed = 1), "adasplit_reading")
  expect_match(said[1], "`y` = 999 is taken as a value")
})

test_that("an arm that joined later can be modelled with its period, once the design has it", {
  trial <- transform(model_trial(), late = id > 100, arm = as.character(arm))
  trial$arm[trial$late & trial$id %% 3 == 0] <- "New"
  report <- function(...) {
    model_report(lm(y ~ arm + late, trial), trial, reference = "Placebo", ...)$estimate[1]
  }
  expect_error(report(), "in the `strata` of `design`", class = "adasplit_error")
  peer <- -coef(lm(y ~ arm + late, trial))[["armPlacebo"]]
  expect_equal(report(design = design_complete(strata = ~late)), peer)
})

test_that("sampling weights get sandwich errors or a warning, and precisions neither", {
  skip_if_not_installed("sandwich")
  trial <- transform(model_trial(), w = ifelse(id %% 4 == 0, 2.5, 0.5))
  fit <- glm(event ~ arm, quasibinomial, trial, weights = w)
  ours <- errors_of(model_report(fit, trial))[1]
  expect_equal(ours, sqrt(sandwich::sandwich(fit)[2, 2]), tolerance = 1e-6)
  said <- function(trial) warnings_of(rt_subgroup(lm(y ~ arm, trial, weights = w), trial, seed = 1))
  expect_true("adasplit_model" %in% said(trial))
  expect_false("adasplit_model" %in% said(transform(trial, y = y / sqrt(w))))
})

test_that("baseline among the visits is warned of", {
  skip_if_not_installed("emmeans")
  visits <- transform(visits_of(model_trial(60)), visit = factor(week - 1))
  run <- function() rt_subgroup(gls_of(visits), visits, at = list(visit = 2), seed = 1)
  expect_match(said_by(run(), "adasplit_model")[1], "baseline as a visit")
  visits$visit <- factor(visits$week + 1)
  expect_false("adasplit_model" %in% warnings_of(run()))
  visits$before <- visits$score[match(visits$id, visits$id)]
  expect_match(said_by(run(), "adasplit_model")[1], "baseline as a visit")
})

test_that("strata that a model lacks are warned of by the bias that they cause", {
  trial <- model_trial()
  trial$late <- trial$id > 120
  trial$arm <- ifelse(ifelse(trial$late, trial$id %% 3, trial$id %% 2) == 0, "Placebo", "Drug")
  said <- function(trial) {
    design <- design_complete(strata = ~late)
    warnings_of(rt_subgroup(lm(y ~ arm, trial), trial, design = design, treated = "Drug", seed = 1))
  }
  trial$y <- trial$y - ave(trial$y, trial$late)
  expect_false("adasplit_model" %in% said(trial))
  expect_true("adasplit_model" %in% said(transform(trial, y = y + 2 * late)))

  # Sites of three, each with an unfinished block.
  trial$late <- (trial$id - 1) %/% 3
  trial$arm <- c("Placebo", "Drug")[1 + trial$id %% 2]
  expect_false("adasplit_model" %in% said(transform(trial, y = y + late %% 2)))
})

test_that("the treatment is not guessed where another variable could be it", {
  trial <- transform(model_trial(), digoxin = as.double(arm == "Drug"), smoker = id %% 2)
  fit <- lm(y ~ smoker + digoxin, trial)
  expect_error(estimate_only(fit, trial), "may not be the treatment", class = "adasplit_error")
  expect_equal(estimate_only(fit, trial, treatment = ~digoxin)$estimate, coef(fit)[["digoxin"]])
  fit <- lm(y ~ digoxin + age, trial)
  expect_equal(estimate_only(fit, trial)$estimate, coef(fit)[["digoxin"]])
})

test_that("a model's subset is refused under a replayed design", {
  trial <- model_trial()
  fit <- lm(y ~ arm, trial, subset = age > 45)
  design <- design_minimization(~sex, order = ~id)
  expect_error(model_report(fit, trial, design = design), "`subset` drops some")
})

test_that("a model that compared numbers as text is refused", {
  trial <- transform(model_trial(), count = as.character(count))
  fit <- function(formula) model_report(glm(formula, binomial, trial), trial)
  expect_error(fit(I(count > 2) ~ arm), "`count` holds numbers as text")
  expect_equal(fit(I(as.numeric(count) > 2) ~ arm)$n.treated[1], 120)
})

test_that("as_factor() makes no grade of a code that is declared missing", {
  skip_if_not_installed("haven")
  trial <- model_trial()
  lost <- trial$id %% 7 == 0
  expected <- model_report(replace(grade, lost, NA) ~ arm, trial)$estimate
  for (code in c(9, haven::tagged_na("a"))) {
    labels <- c(poor = 1, fair = 2, good = 3, best = 4, refusal = code)
    codes <- replace(as.double(trial$grade), lost, code)
    trial$s <- haven::labelled_spss(codes, labels, na_values = 9)
    formula <- haven::as_factor(s, ordered = TRUE) ~ arm
    expect_equal(model_report(formula, trial)$estimate, expected)
    expect_error(model_report(MASS::polr(formula, trial), trial), "it means missing")
  }
})

test_that("a simple covariance is doubted where the arms lose different patients", {
  skip_if_not_installed("nlme")
  visits <- subset(visits_of(model_trial(600, effect = 0)), week > 1)
  before <- ave(visits$score * (visits$week == 2), visits$id, FUN = sum)
  lost <- visits$week == 3 & before * ifelse(visits$arm == "Drug", 1, -1) > 1
  test <- function(data) {
    fit <- nlme::gls(score ~ arm * visit, droplevels(data), nlme::corCompSymm(form = ~ 1 | id))
    rt_subgroup(fit, data, at = list(visit = 3), treated = "Drug", draws = 999, seed = 1)
  }
  expect_no_warning(test(visits))
  expect_match(capture_warnings(test(visits[!lost, ])), "Fit an unstructured one", all = FALSE)
})

test_that("a labelled visit can be named by its label", {
  skip_if_not_installed("nlme")
  skip_if_not_installed("haven")
  visits <- visits_of(model_trial())
  visits$when <- haven::labelled(visits$week, c(Early = 1, Mid = 2, Late = 3))
  fit <- gls_of(visits, score ~ arm * haven::as_factor(when))
  at <- function(visit) model_report(fit, visits, at = list(when = visit))$estimate
  expect_equal(at("Late"), at(3))
})

test_that("a model's subset is named everywhere, and warned of if it keeps the arms unequally", {
  trial <- transform(model_trial(), stayed = arm != "Drug" | id %% 3 > 0)
  run <- function(fit) subgroup_report(fit, trial, ~sex, treated = "Drug", draws = "auto", seed = 1)
  expect_warning(
    report <- run(lm(y ~ arm, trial, subset = stayed)), "0% of controls are outside the model's",
    class = "adasplit_losses"
  )
  sentence <- sprintf("subset counts: stayed, in %d of 240 rows", sum(trial$stayed))
  expect_says(printed(report), sentence)
  expect_says(summary(report)$methods, sentence)
  expect_says(document_notes(report_display(report)), sentence)
  expect_no_warning(run(lm(y ~ arm, trial, subset = age > 55)), class = "adasplit_losses")
})

test_that("one residual variance is warned of where the smaller arm varies more, and only there", {
  said <- function(treated, spread) {
    trial <- data.frame(z = rep(1:0, c(treated, 240 - treated)), sex = c("F", "M"))
    trial$y <- qnorm(c(ppoints(treated), ppoints(240 - treated))) * spread^(1 - trial$z)
    warnings_of(subgroup_report(lm(y ~ z, trial), trial, ~sex, draws = "auto", seed = 1))
  }
  expect_true("adasplit_model" %in% said(180, 2))
  expect_false("adasplit_model" %in% c(said(180, 1), said(120, 2)))
})
