# What is refused of a model, and what can be done with its result.

test_that("data that are not the fit's are refused", {
  trial <- model_trial()
  fit <- lm(y ~ arm + age, trial)
  expect_error(model_report(fit, trial[-1, ]), "It used 240 rows, and `data` gives it 239")
  expect_error(model_report(fit, transform(trial, age = rev(age))), "other residuals")
  expect_error(model_report(fit, transform(trial, arm = rev(arm))), "other residuals")
  expect_error(model_report(fit, trial[names(trial) != "age"]), "could not be evaluated.*age")
  expect_equal(effect_of(model_report(fit, trial[240:1, ])), effect_of(model_report(fit, trial)))
})

test_that("a model that cannot be tested is refused by its cause", {
  trial <- transform(model_trial(), dose = age * (arm == "Drug"), copies = 1:2)
  refused <- function(fit, pattern, ...) expect_error(model_report(fit, trial, ...), pattern)
  refused(loess(y ~ age, trial), "class \"loess\" cannot be used")
  refused(glm(event ~ arm, binomial("probit"), trial), "probit link")
  refused(glm(cbind(count, 20) ~ arm, binomial, trial), "groups of patients")
  refused(lm(y ~ arm + dose, trial), "`dose` has one value in one arm")
  refused(lm(y ~ arm + I(age * (arm == "Drug")), trial), "differs within an arm")
  refused(lm(y ~ arm, trial, weights = copies), "counts of patients")
  refused(lm(y ~ age, trial), "no coefficient for `arm`", treatment = ~arm)
  refused(lm(y ~ arm, trial), "`measure` cannot be given", measure = "difference")
  refused(lm(y ~ arm, trial), "Put them in the model", covariates = ~age)
  refused(lm(y ~ arm, trial), "only to a model of repeated", at = list(age = 50))
  refused(lm(y ~ arm, trial), "rows of one `site` as unrelated", id = ~site)
  refused(y ~ arm, "applies only to a fitted model", treatment = ~arm)
})

advice_in <- function(code, pattern, class = "adasplit_error") {
  text <- said_by(code, class)
  regmatches(text, regexpr(paste0("(?<=`)", pattern, "[^`]*"), text, perl = TRUE))
}

with_advice <- function(call, advice) eval.parent(str2lang(sprintf(call, advice)))

test_that("advice on the treatment and the patient gives the right report", {
  trial <- model_trial()
  fit <- lm(y ~ sex + arm, trial)
  advice <- advice_in(model_report(fit, trial), "treatment =")
  expect_equal(effect_of(with_advice("model_report(fit, trial, %s)[1, ]", advice)), by_hand(fit))
  rows <- transform(survival::cgd, arm = factor(treat, labels = c("Placebo", "Drug")), subject = id)
  fit <- survival::coxph(survival::Surv(tstart, tstop, status) ~ arm, rows)
  advice <- advice_in(model_report(fit, rows), "id =")
  call <- "subgroup_report(fit, rows, ~sex, treated = 'Drug', seed = 1, %s)"
  advice <- advice_in(with_advice(call, advice), "cluster =", "adasplit_model")
  fit <- with_advice("update(fit, %s)", advice)
  expect_false("adasplit_model" %in% warnings_of(report <- with_advice(call, "")))
  expect_equal(effect_of(report[1, ]), by_hand(fit))
})

test_that("advice on the visit names the last", {
  skip_if_not_installed("nlme")
  skip_if_not_installed("emmeans")
  visits <- visits_of(model_trial(120))
  fit <- gls_of(visits)
  expect_error(model_report(fit, visits, at = list(visit = 9)), "The visits are \"1\", \"2\" and")
  advice <- advice_in(model_report(fit, visits), "at =")
  report <- with_advice("model_report(fit, visits, %s)", advice)
  expect_equal(report$estimate[1], sum(coef(fit)[c("armDrug", "armDrug:visit3")]), tolerance = 1e-4)
  expect_says(printed(report), "visit = 3", "missing at random")
  expect_error(model_report(fit, visits, ~ I(score > 0), at = list(visit = 3)), "score")
})

test_that("a model whose intervals are too narrow is warned of, and a sound one is not", {
  trial <- model_trial()
  warned <- function(fit, ...) {
    "adasplit_model" %in% warnings_of(subgroup_report(fit, trial, ~sex, ..., treated = "Drug"))
  }
  expect_true(warned(glm(count ~ arm, poisson, trial)))
  expect_false(warned(glm(count ~ arm, quasipoisson, trial)))
  expect_false(warned(glm(event ~ arm, poisson, trial)))
  trial$ward <- paste(trial$arm, trial$id %% 20)
  expect_true(warned(lm(y ~ arm, trial), design = design_complete(clusters = ~ward)))
})

test_that("a report of a model says what was fitted, and can be drawn, joined and updated", {
  trial <- model_trial()
  fit <- glm(event ~ arm + age, binomial, trial)
  report <- subgroup_report(fit, trial, ~ sex + stage, treated = "Drug", shrink = TRUE, seed = 1)
  expect_says(drawn_notes(report), "logistic model", "conditional on age")
  expect_says(squished(summary(report)$methods), "stats::glm()", "Wald test", "Gail")
  expect_equal(interactions(report)$p.value, report$p.interaction[c(2, 4)])
  spread <- function(ratios) sd(log(ratios[-1]))
  expect_lt(spread(report$shrunk.estimate), spread(report$estimate))
  expect_equal(update(report, subgroups = ~stage)$estimate, report$estimate[-(2:3)])
  both <- rbind(Event = report, Score = model_report(lm(y ~ arm, trial), trial, shrink = TRUE))
  expect_says(printed(both), "logistic model", "linear model")
  skip_if_not_installed("flextable")
  expect_s3_class(flextable::as_flextable(report), "flextable")
})

test_that("shrinking a model's rows is shrinking the same estimates of the engine", {
  trial <- model_trial()
  shrunk <- function(x, ...) {
    model_report(x, trial, ~ sex + stage, shrink = TRUE, ...)[shrunk_columns]
  }
  ours <- shrunk(glm(event ~ arm, binomial, trial))
  expect_equal(unlist(ours), unlist(shrunk(event ~ arm, measure = "odds_ratio")), tolerance = 0.01)
})

test_that("a saved report holds no fit and no patient", {
  size_of <- function(n) {
    trial <- transform(model_trial(n), age = replace(age, 1, 61.23456789))
    fit <- lm(y ~ arm + age, trial)
    report <- do.call(subgroup_report, list(
      fit, trial, ~sex,
      treated = "Drug", keep_patients = FALSE, draws = 2000, seed = 1
    ))
    bytes <- serialize(report, NULL, xdr = TRUE)
    expect_length(grepRaw(writeBin(61.23456789, raw(), endian = "big"), bytes, fixed = TRUE), 0)
    expect_length(grepRaw("df.residual", bytes, fixed = TRUE), 0)
    length(bytes)
  }
  expect_lt(size_of(2400), 1.1 * size_of(240))
})

test_that("a search of a model estimates its effect in the patients that it tested", {
  trial <- model_trial(600)
  trial$y <- trial$y + 2 * (trial$arm == "Drug") * (trial$stage == 3)
  fit <- lm(y ~ arm + age, trial)
  found <- quietly(find_subgroup(
    fit, trial, ~ sex + stage + years,
    treated = "Drug", alternative = "greater", seed = 1
  ))
  tested <- subset(folds(found), fold == "inference")$row
  expect_equal(effect_of(found), by_hand(lm(y ~ arm + age, trial[tested, ])))
  expect_true(found$rejected)
})

test_that("an adapter is the only file that names its class", {
  folder <- test_path("..", "..", "R")
  skip_if_not(file.exists(file.path(folder, "model.R")), "The sources are not here")
  for (fitter in c("polr", "mmrm", "gls")) {
    calls <- function(file) any(grepl(paste0("^[^#]*::", fitter, "\\b"), readLines(file)))
    files <- Filter(calls, list.files(folder, "^(model|analysis|input)", full.names = TRUE))
    expect_equal(basename(files), sprintf("model_%s.R", fitter))
  }
})

test_that("update() warns if the model's name now stands for another", {
  trial <- model_trial()
  fit <- lm(y ~ arm, trial)
  report <- subgroup_report(fit, trial, ~sex, treated = "Drug", seed = 1)
  expect_null(warnings_of(update(report, subgroups = ~stage, draws = "auto")))
  fit <- lm(count ~ arm, trial)
  expect_match(said_by(update(report, conf_level = 0.9))[1], "changed since the first call")
})
