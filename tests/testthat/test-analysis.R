timed_trial <- function() {
  withr::with_seed(1, data.frame(
    z = 0:1, sex = rep(c("F", "M"), each = 100), age = runif(200, 40, 80), time = rexp(200),
    died = 1
  ))
}

test_that("a report takes by name every argument that rt_subgroup() takes", {
  expect_equal(setdiff(names(formals(rt_subgroup)), names(formals(subgroup_report))), character())
})

test_that("`time_unit` means the same in a result, a report and a search", {
  shared <- list(
    Surv(time, died) ~ z, timed_trial(), ~ sex,
    alternative = "fewer_events", measure = "rmst", horizon = 1, time_unit = "years", seed = 1
  )
  for (entry in list(rt_subgroup, subgroup_report, find_subgroup)) {
    printed <- capture.output(summary(quietly(do.call(entry, shared))))
    expect_match(paste(trimws(printed), collapse = " "), "up to 1 years")
  }
})

test_that("`robust` gives a search the sandwich error of its tested patients", {
  trial <- transform(timed_trial(), time = time * (1 + z), same = 1)
  search <- function(robust) {
    quietly(find_subgroup(
      Surv(time, died) ~ z, trial, ~same,
      alternative = "fewer_events", measure = "hazard_ratio", robust = robust, seed = 1
    ))
  }
  for (robust in c(FALSE, TRUE)) {
    found <- search(robust)
    tested <- with(folds(found), row[fold == "inference"])
    peer <- survival::coxph(survival::Surv(time, died) ~ z, trial[tested, ], robust = robust)
    expect_equal(found$std.error, sqrt(peer$var[[1]]), tolerance = 0.01)
  }
})

test_that("every remark that R words is the engine's, but for one that R makes", {
  expect_equal(setdiff(names(remark_table), engine_catalogue()$remarks), "few_followed")
})
