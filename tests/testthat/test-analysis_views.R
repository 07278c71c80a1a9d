both_views <- function(...) {
  arguments <- list(
    y ~ z, small_trial(), ~ sex + stage, ~age, ...,
    alternative = "two.sided", multiplicity = "holm", draws = 200, seed = 1
  )
  lapply(c(result = rt_subgroup, report = subgroup_report), function(view) {
    quietly(do.call(view, arguments))
  })
}

test_that("a result and a report of one analysis give the same numbers, folds and settings", {
  views <- both_views(studentize = TRUE)
  shared <- c("estimate", "std.error", "conf.low", "conf.high", "p.value", "adj.p.value")
  expect_equal(tidy(views$report)[-1, shared], tidy(views$result)[shared], ignore_attr = TRUE)
  expect_identical(folds(views$report), folds(views$result))
  expect_identical(glance(views$report), glance(views$result))
})

test_that("a report of the scan has its responders", {
  views <- both_views(method = "scan")
  expect_gt(nrow(responders(views$report)), 0)
  expect_identical(responders(views$report), responders(views$result))
})

test_that("a report is run again with its seed, and can leave its patients out", {
  trial <- small_trial()
  report <- quietly(subgroup_report(y ~ z, trial, ~sex, draws = 200))
  wider <- quietly(update(report, conf_level = 0.99, keep_patients = FALSE))
  expect_s3_class(wider, "adasplit_report")
  expect_identical(wider$p.value, report$p.value)
  expect_true(all(wider$conf.low < report$conf.low))
  expect_error(folds(wider), "keeps no patient's data")
  expect_false(any(rapply(attr(wider, "analysis"), length, "numeric") == nrow(trial)))
})

test_that("an arm's figures are those of plain R and survfit()", {
  colon <- subset(survival::colon, etype == 2 & rx != "Lev")
  figures <- function(formula, ...) {
    attr(seeded_test(formula, colon, ~node4, draws = 9, ...), "analysis")$rows
  }
  controls <- subset(colon, rx == "Obs")
  expect_equal(figures(age ~ rx)$sd.control, aggregate(age ~ node4, controls, sd)$age)
  rows <- figures(Surv(time, status) ~ rx, conf_level = 0.9)
  curves <- survival::survfit(survival::Surv(time, status) ~ node4, controls, conf.int = 0.9)
  peer <- lapply(quantile(curves, 0.5), c)
  medians <- rows[paste0("median.", c("", "low.", "high."), "control")]
  expect_equal(unname(as.list(medians)), unname(peer))
  expect_equal(rows$exposure.control, c(rowsum(controls$time, controls$node4)))
  risks <- figures(Surv(time, status) ~ rx, measure = "difference", horizon = 1000)
  expect_equal(risks$risk.control, 1 - summary(curves, times = 1000)$surv)
})
