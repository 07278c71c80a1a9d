test_that("other models' arguments get advice, and are never evaluated", {
  trial <- small_trial()
  fit <- analyse_small()
  calls <- expression(
    rt_subgroup(y ~ z, trial), adasplit(y ~ z, trial), subgroup_report(y ~ z, trial, ~sex),
    bar_learner(y ~ z, trial, ~age), rt_power(simulate_trial), sprint_reanalysis(trial), update(fit)
  )
  advice <- c(
    weights = "Repeat the rows", subset = "subset(trial", na.action = "drop them from `data`",
    na.rm = "drop them from `data`", cluster = "clusters = ~", strata = "strata = ~",
    offset = "in the formula", family = "`measure`"
  )
  for (call in calls) {
    for (name in names(advice)) {
      given <- replace(call, name, expression(stop("evaluated")))
      expect_error(eval(given), advice[[name]], fixed = TRUE, class = "adasplit_error")
    }
  }
})

test_that("a bare column in `...` is pointed out", {
  expect_error(subgroup_report(y ~ z, small_trial(), ~sex, mu = age), "`mu` could not be evaluated")
  expect_error(rt_power(simulate_trial, subgroups = sex), "`subgroups` could not be evaluated")
})

test_that("minimization at another ratio is sent to a custom design", {
  expect_error(design_minimization(~sex, ~age, ratio = c(2, 1)), "design_custom")
  expect_error(design_minimization(~sex, ~age, colour = 1), "Unknown argument: `colour`")
})
