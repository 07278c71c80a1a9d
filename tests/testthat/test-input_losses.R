losing_trial <- function(n = 400, lost = c(0.05, 0.05), share = 0.5) {
  trial <- data.frame(z = rbinom(n, 1, share), sex = c("F", "M"), y = rnorm(n), id = seq_len(n))
  transform(trial, y = replace(trial$y, runif(n) < lost[trial$z + 1], NA))
}

test_that("losses are counted by arm, and an imbalance is said in every printout", {
  trial <- withr::with_seed(1, losing_trial(lost = c(0.05, 0.2)))
  trial$sex[1:9] <- NA
  lost <- rev(tapply(is.na(trial$y), trial$z, sum))
  counts <- sprintf("%d treated, %d control", lost[1], lost[2])
  report <- report_only(y ~ z, trial, ~sex)
  for (text in c(printed(report), drawn_notes(report), summary(report)$methods)) {
    expect_says(text, counts, "Losses differ")
  }
  expect_equal(unlist(glance(report)[by_arm("n.left.out")]), lost, ignore_attr = TRUE)
  unknown <- rev(with(subset(trial, !is.na(y)), tapply(is.na(sex), z, sum)))
  expect_says(printed(report), sprintf("sex (%d treated, %d control)", unknown[1], unknown[2]))
  expect_says(summary(report)$meaning, "who was lost")
  for (method in test_methods) {
    said <- warnings_of(rt_subgroup(y ~ z, trial, method = method, draws = 1))
    expect_true("adasplit_losses" %in% said)
  }
  expect_says(printed(quietly(find_subgroup(y ~ z, trial, ~id, alternative = "less"))), "Losses")
})

test_that("an imbalance is found where it is, and seldom elsewhere", {
  skip_unless_slow()
  withr::local_seed(1)
  warned <- function(make, ...) {
    run <- function() rt_subgroup(y ~ z, make(), ~sex, ..., draws = 1)
    mean(replicate(60, "adasplit_losses" %in% warnings_of(run())))
  }
  expect_gt(warned(function() losing_trial(lost = c(0.05, 0.2))), 0.8)
  expect_lt(warned(losing_trial), 0.1)
  expect_lt(warned(function() losing_trial(lost = c(0.02, 0.02), share = 0.8)), 0.1)
  by_school <- function() {
    trial <- transform(losing_trial(), id = gl(20, 20), z = rep(0:1, each = 20))
    transform(trial, y = replace(y, runif(400) < rbeta(20, 0.5, 2)[id], NA))
  }
  expect_lt(warned(by_school, design = design_complete(clusters = ~id)), 0.1)
  few_schools <- function() {
    trial <- transform(losing_trial(480), id = gl(8, 60), z = rep(0:1, each = 240), y = rnorm(480))
    transform(trial, y = replace(y, runif(480) < 0.1 + 0.25 * z, NA))
  }
  expect_gt(warned(few_schools, design = design_complete(clusters = ~id)), 0.8)
  paired <- function() transform(losing_trial(), z = 0:1, id = gl(200, 2), sex = gl(2, 200))
  expect_lt(warned(paired, design = design_complete(~id)), 0.1)
  opposite <- function() transform(losing_trial(), y = replace(y, z == (sex == "F") & id < 160, NA))
  expect_gt(warned(opposite), 0.8)
})

test_that("shorter follow-up in one arm is said, but not what an effect on the events causes", {
  trial <- withr::with_seed(1, data.frame(z = 0:1, a = rexp(600), b = rexp(600), end = rexp(600)))
  said <- function(formula, ...) {
    fit <- estimate_only(formula, trial, ...)
    describe_unequal_losses(analysis_of(fit))
  }
  trial <- transform(trial, short = end / (1 + 2 * z), event = a * (1 + 2 * z))
  expect_match(said(Surv(pmin(a, short), a < short) ~ z), "sooner for the treated")
  expect_match(said(ceiling(a) ~ I(1 - z) + offset(log(short))), "sooner for the controls")
  expect_null(said(Surv(pmin(event, end), event < end) ~ z))
  expect_null(said(I(event < end) ~ z + offset(log(pmin(event, end)))))
  trial$first <- with(trial, factor(max.col(-cbind(end, b, event)) - 1))
  expect_null(said(Surv(pmin(end, b, event), first) ~ z, cause = "1"))
})

test_that("rows in clusters are not called patients, and the clusters are counted by arm", {
  skip_if_not_installed("MASS")
  report <- report_only(
    y ~ trt, MASS::epil, ~ I(age > 28), design = design_complete(clusters = ~subject),
    treated = "progabide"
  )
  expect_says(printed(report), "124 observations from 31 patients", "112 from 28")
  expect_says(summary(report)$methods, "236 observations", "59 patients (31 treated, 28 control)")
  expect_says(drawn_notes(report), "59 patients (31 treated, 28 control)")
})
