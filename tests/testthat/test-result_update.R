test_that("update() changes what it is given, and keeps the seed", {
  trial <- small_trial()
  fit <- rt_subgroup(y ~ z, trial, ~sex, ~age, alt = "less", draws = 200)
  again <- function(formula = y ~ z, subgroups = ~sex, alternative = "less", ...) {
    seed <- glance(fit)$seed
    rt_subgroup(
      formula, trial, subgroups, ~age, alternative = alternative, draws = 200, seed = seed, ...
    )
  }
  expect_identical(update(fit), fit)
  expect_equal(glance(update(fit, alpha = 0.1)), glance(again(alpha = 0.1)))
  expect_same_numbers(update(fit, log(.) ~ .), again(log(y) ~ z))
  expect_same_numbers(update(fit, subgroups = NULL), again(subgroups = NULL))
  expect_same_numbers(update(update(fit, alter = "greater")), again(alternative = "greater"))
  expect_equal(glance(update(fit, seed = 7))$seed, 7)
  expect_equal(update(fit, alpha = 0.1, evaluate = FALSE)$alpha, 0.1)
  expect_error(update(fit, colour = 1), "Unknown argument", class = "adasplit_error")
})

test_that("update() reruns adasplit()", {
  trial <- small_trial()
  fit <- with_few_draws(adasplit(y ~ z, trial, ~sex, ~age, design_complete(~site)))
  expect_identical(with_few_draws(update(fit)), fit)
  expect_equal(
    glance(with_few_draws(update(fit, alpha = 0.1)))[c("method", "alpha")],
    list2DF(list(method = "adasplit", alpha = 0.1))
  )
  expect_equal(glance(with_few_draws(update(fit, method = "adjusted")))$method, "adjusted")
})

test_that("the stored call holds no data, however it was passed", {
  trial <- transform(small_trial(), name = "Confidential")
  subgroups <- eval(bquote(~ I(.(trial$age) > 60)))
  for (analyse in list(rt_subgroup, adasplit)) {
    fit <- do.call(analyse, list(y ~ z, trial, ~sex, ~age, mu = trial$age))
    expect_length(grepRaw("Confidential", serialize(fit, NULL)), 0)
    expect_error(update(fit, alpha = 0.1), "`data` or `mu`", class = "adasplit_error")
    expect_same_numbers(update(fit, data = trial, mu = trial$age), fit)
  }
  fit <- do.call(rt_subgroup, list(y ~ z, quote(trial), subgroups))
  expect_error(update(fit), "value of `subgroups`", class = "adasplit_error")
})

test_that("a result saved without its call says so", {
  stored <- readRDS(test_path("fixtures", "format-1.rds"))$result
  expect_error(update(stored, alpha = 0.1), "without its call", class = "adasplit_error")
})

test_that("update() keeps the names of labels, and letters that the locale lacks", {
  trial <- transform(small_trial(), town = c("Z\u00fcrich", "Bern", "Bern"))
  arguments <- list(y ~ z, trial, ~ I(town == "Z\u00fcrich"), labels = c(town = "Town"), draws = 9)
  report <- quietly(do.call(subgroup_report, arguments))
  expect_equal(as.data.frame(quietly(update(report, data = trial))), as.data.frame(report))
  withr::local_locale(LC_CTYPE = "C")
  for (made in list(report, quietly(do.call(subgroup_report, arguments)))) {
    expect_equal(quietly(update(made, data = trial))$estimate, report$estimate)
  }
})
