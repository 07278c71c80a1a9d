# Each published trial, as read.csv() returns it, under its own design.

run_methods <- function(..., methods = test_methods) {
  lapply(stats::setNames(nm = methods), function(method) {
    fit <- quietly(rt_subgroup(..., method = method, draws = 1000, seed = 1))
    testthat::expect_true(all(fit$p.value > 0 & fit$p.value <= fit$adj.p.value + 1e-12))
    fit
  })
}

plain_difference <- function(...) quietly(rt_subgroup(..., method = "unadjusted", draws = 1))

all_reject <- function(fits) all(vapply(fits, function(fit) all(fit$rejected), TRUE))

test_that("ACTG 175: stratified, allocated 3 to 1, with a constant covariate", {
  trial <- read_outside_data("trials", "actg175.csv.gz")
  baseline <- ~ age + wtkg + hemo + homo + drugs + karnof + oprior + z30 + zprior + preanti + race +
    gender + str2 + symptom + cd40 + cd80
  for (formula in c(cd420 ~ treat, Surv(days, cens) ~ treat)) {
    fits <- run_methods(formula, trial, ~str2, baseline, design = design_complete(~strat))
    expect_true(all_reject(fits[c("adjusted", "borrow")]))
    expect_equal(sum(fits$adasplit$n), 2139)
    expect_equal(glance(fits$adasplit)$n.treated / 2139, 0.75, tolerance = 0.01)
  }
})

test_that("IST: text arms, blanks for missing, and codes for a missing outcome", {
  trial <- read_outside_data("trials", "ist.csv.gz")
  formula <- ifelse(OCCODE %in% c(0, 9), NA, OCCODE <= 2) ~ RXASP
  fits <- run_methods(
    formula, trial, ~ RCONSC + SEX, reformulate(names(trial)[1:25]),
    treated = "Y", alternative = "less"
  )
  expect_equal(glance(fits$borrow)$nobs, sum(!trial$OCCODE %in% c(0, 9)))
  expect_lt(abs(plain_difference(formula, trial, treated = "Y")$estimate - (0.622 - 0.635)), 0.001)
})

test_that("indomethacin: text categories, and a site of three patients", {
  trial <- read_outside_data("trials", "indo_rct.csv.gz")
  formula <- I(outcome == "1_yes") ~ rx
  fits <- run_methods(
    formula, trial, ~gender, ~ age + risk + sod + pep + recpanc + type,
    design = design_complete(~site), treated = "1_indomethacin", alternative = "less"
  )
  expect_true(fits$adjusted$rejected[1])
  whole <- plain_difference(formula, trial, treated = "1_indomethacin")
  expect_equal(c(whole$n.treated, whole$n, whole$estimate), c(295, 602, 27 / 295 - 52 / 307))
})

test_that("OPT: padded text; no effect on births and a large one on pocket depth", {
  trial <- read_outside_data("trials", "opt.csv.gz")
  run <- function(formula, alternative) {
    run_methods(
      formula, trial, ~Education, ~ Age + BMI + Hisp + Use.Tob + BL.PD.avg + OAA1,
      design = design_complete(~Clinic), treated = "T", alternative = alternative
    )
  }
  depth <- run(V5.PD.avg ~ Group, "less")
  expect_equal(depth$adjusted$subgroup, c("8-12 yrs", "LT 8 yrs", "MT 12 yrs"))
  expect_true(all_reject(depth[c("adjusted", "adasplit", "borrow")]))
  expect_false(any(run(Birthweight ~ Group, "two.sided")$adjusted$rejected))
})

test_that("achievement awards: matched schools, with a subgroup that cuts across them", {
  trial <- subset(read_outside_data("trials", "achievement_awards.csv.gz"), year == 2001)
  design <- design_complete(~pair, ~school_id)
  baseline <- ~ siblings + immigrant + father_ed + mother_ed + lagscore
  formula <- Bagrut_status ~ treated
  by_sex <- run_methods(
    formula, trial, ~sex, baseline, design = design, methods = test_methods[1:2]
  )
  expect_equal(sum(by_sex$adjusted$n), 3821)
  expect_named(run_methods(formula, trial, ~school_type, baseline, design = design), test_methods)
  raw <- plain_difference(formula, trial, ~sex, design = design_complete(clusters = ~school_id))
  expect_lt(max(abs(raw$estimate - c(0.205 - 0.194, 0.347 - 0.239))), 0.001)
})

test_that("DIG gives the hazard ratios of Gheorghiade et al. (2013)", {
  report <- report_only(
    Surv(pmin(DWHFDAYS, 730), DWHF == 1 & DWHFDAYS <= 730) ~ TRTMT,
    read_outside_data("trials", "dig.csv.gz"),
    ~ I(FUNCTCLS >= 3) + I(EJFPER < 25) + I(CHESTX > 0.55)
  )
  ours <- report$estimate[match(c(">= 3", "< 25", "> 0.55"), report$level)]
  expect_lt(max(abs(ours - c(0.65, 0.61, 0.65))), 0.01)
  expect_says(printed(report), "FUNCTCLS (6 missing)", "CHESTX (2 missing)")
})

test_that("the CDISC pilot: three arms, labelled columns, and a flag for censoring", {
  skip_if_not_installed("haven")
  path <- file.path(Sys.getenv("ADASPLIT_DATA", "../../../shared/data"), "trials/cdisc_adtte.xpt")
  skip_if_not(file.exists(path), "ADASPLIT_DATA does not hold the outside data")
  trial <- haven::read_xpt(path)
  formula <- survival::Surv(AVAL, CNSR == 0) ~ TRTA
  report <- report_only(formula, trial, ~ SEX + AGEGR1 + RACE, reference = "Placebo")
  expect_equal(unique(report$term), c("Overall", "Sex", "Pooled Age Group 1", "Race"))
  overall <- report[report$term == "Overall", ]
  expect_equal(c(overall$events.treated, overall$events.control), c(61, 62, 29, 29))
  for (arm in overall$arm) {
    cox <- survival::coxph(formula, trial[trial$TRTA %in% c(arm, "Placebo"), ])
    expect_ratio(overall[overall$arm == arm, ], cox)
  }
  expect_says(printed(report), "1/1 (100.0) 0/0 not estimable")
})

test_that("IST gives the odds ratios and interactions of logistic regression", {
  trial <- read_outside_data("trials", "ist.csv.gz")
  formula <- ifelse(OCCODE %in% c(0, 9), NA, OCCODE <= 2) ~ RXASP
  report <- report_only(formula, trial, ~ SEX + RATRIAL, treated = "Y", measure = "odds_ratio")
  expect_equal(round(c(report$mean.treated[1], report$mean.control[1]), 3), c(0.622, 0.635))
  expect_ratio(report[1, ], exact_glm(formula, trial))
  known <- subset(trial, RATRIAL != "")
  expect_ratio(interactions(report)[2, ], exact_glm(update(formula, ~ . * RATRIAL), known), 4)
})

test_that("ACTG 175 gives stratified hazard ratios for three arms against a fourth", {
  trial <- read_outside_data("trials", "actg175.csv.gz")
  strata <- survival::strata
  formula <- survival::Surv(days, cens) ~ arms + strata(strat)
  report <- report_only(formula, trial, ~gender, design = design_complete(~strat), reference = 0)
  expect_equal(report$arm, rep(c("1", "2", "3"), each = 3))
  expect_ratio(report[3, ], survival::coxph(formula, subset(trial, arms <= 1 & gender == 1)))
})

test_that("streptomycin gives the win odds of its published table", {
  trial <- read_outside_data("trials", "strep_tb.csv.gz")
  report <- report_only(ordered(rad_num) ~ arm, trial, ~gender, treated = "Streptomycin")
  wins <- mean(wins_of(rep(1:6, c(4, 6, 5, 2, 10, 28)), rep(1:6, c(14, 6, 12, 3, 13, 4))))
  expect_equal(report$estimate[1], wins / (1 - wins))
})
