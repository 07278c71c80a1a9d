test_that("each arm's block is the report of two arms, with Bonferroni's correction", {
  both <- small_report(treated = NULL)
  expect_equal(both$arm, rep(c("Drug", "Other"), each = 5))
  for (chosen in c("Drug", "Other")) {
    trial <- report_trial()
    alone <- quietly(subgroup_report(
      event ~ arm, trial[trial$arm %in% c(chosen, "Placebo"), ], ~ sex + stage,
      treated = chosen, draws = 500, seed = 1
    ))
    alone <- tidy(alone)
    alone$adj.p.value <- pmin(1, 2 * alone$adj.p.value)
    alone$rejected <- alone$adj.p.value <= 0.05
    expect_equal(tidy(both[both$arm == chosen, ])[names(alone)], alone)
  }
  expect_equal(is.na(both$rejected), both$term == "Overall")
  expect_equal(interactions(both)$arm, rep(c("Drug", "Other"), each = 2))
  expect_equal(unique(small_report(treated = c("Other", "Drug"))$arm), c("Other", "Drug"))
})

test_that("rt_subgroup() compares two of several arms as if they were the whole trial", {
  trial <- report_trial()
  fit <- function(data, ...) analyse_small(data, y ~ arm, covariates = ~age, treated = "Other", ...)
  expect_same_numbers(fit(trial, reference = "Drug"), fit(trial[trial$arm != "Placebo", ]))
})

test_that("arms that are unclear are refused", {
  trial <- report_trial()
  refused <- function(code, pattern) expect_error(code, pattern, class = "adasplit_error")
  refused(report_only(y ~ arm, trial, ~sex), "reference")
  refused(report_only(y ~ arm, trial, ~sex, reference = "Sugar"), "Sugar")
  refused(small_report(treated = c("Drug", "Placebo")), "different arms")
  refused(small_report(subgroups = ~sex, treated = NULL, multiplicity = "BH"), "share a reference")
  refused(estimate_only(y ~ arm, trial, reference = "Placebo"), "Name one in `treated`")
})

test_that("blocks share one horizon", {
  trial <- report_trial()
  trial$event[trial$arm == "Other" & trial$time > 1] <- 0
  trial$time[trial$arm == "Other"] <- pmin(1, trial$time[trial$arm == "Other"])
  report <- function(...) {
    tidy(report_only(
      Surv(time, event) ~ arm, trial, ~sex, reference = "Placebo", measure = "rmst", ...
    ))
  }
  expect_equal(report(), report(horizon = 1))
})

test_that("blocks share one measure, when a count is 0 or 1 in two of the arms", {
  trial <- transform(report_trial(), falls = event * (1 + (arm == "Other")))
  report <- report_only(falls ~ arm, trial, ~sex, reference = "Placebo")
  expect_equal(report$estimate, report$mean.treated - report$mean.control)
  expect_says(printed(report), "Mean difference", "mean (SD)")
})

test_that("options that are unknown or unnamed are refused, and so is a report of no subgroups", {
  trial <- small_trial()
  refused <- function(code) expect_error(code, class = "adasplit_error")
  refused(subgroup_report(y ~ z, trial, ~sex, sed = 1))
  refused(subgroup_report(y ~ z, trial, ~sex, NULL, design_complete(), NULL, NULL, NULL, "less"))
  refused(subgroup_report(y ~ z, trial))
  refused(subgroup_report(y ~ z, trial, ~1))
  expect_equal(nrow(withr::with_seed(1, quietly(subgroup_report(y ~ z, trial, ~sex)))), 3)
})
