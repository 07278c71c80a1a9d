methods_of <- function(...) summary(small_report(...))$methods

test_that("the methods name the measure and how covariates entered it", {
  plain <- methods_of()
  expect_says(plain, "synthetic", "the risk ratio in", "not adjusted for covariates", "log scale")
  expect_no_match(plain, "marginal|Bonferroni|Cox")
  odds <- methods_of(covariates = ~age, measure = "odds_ratio")
  expect_says(odds, "odds ratio", "ratios stay marginal")
  difference <- methods_of(covariates = ~age, measure = "difference")
  expect_says(difference, "difference in risks", "adjusted for age")
  expect_no_match(difference, "marginal|log scale")
  expect_says(
    methods_of(Surv(time, event) ~ arm + strata(site), covariates = ~age),
    "Efron's method for ties, stratified by site", "Ye, Shao and Yi"
  )
  expect_says(methods_of(Surv(time, event) ~ arm, measure = "rmst", horizon = 1), "up to 1 ")
  expect_says(methods_of(grade ~ arm), "higher grade than a control")
  expect_says(methods_of(y ~ arm, interval = "randomization"), "invert the test")
})

test_that("the methods follow the design, the direction and the adjustment", {
  expect_says(methods_of(), "smaller doubled", "null of no effect on any patient")
  gamma <- methods_of(subgroups = ~sex, alternative = "less", design = design_bernoulli())
  expect_says(gamma, "one-sided", "lowers event", "gamma combination over 2 subgroups", "Bernoulli")
  expect_no_match(gamma, "doubled|on any patient|peer reviewed")
  expect_says(methods_of(design = design_complete(clusters = ~ward)), "allowing for the clusters")
  expect_says(methods_of(treated = NULL), "each of Drug and Other", "over 2 arms")
  none <- summary(small_report(treated = NULL, multiplicity = "none"))
  expect_no_match(none$methods, "Bonferroni")
  expect_says(none$meaning, "each test alone")
  discoveries <- summary(small_report(subgroups = ~sex, multiplicity = "BH"))
  expect_says(discoveries$meaning, "expected share")
})

test_that("the methods describe the whole analysis after rows are dropped", {
  report <- small_report(treated = NULL)
  expect_equal(summary(report[7, ])$methods, summary(report)$methods)
})

test_that("tidy() gives the plain table, and logarithms only where they are asked for", {
  report <- small_report()
  table <- expect_silent(tidy(report, exponentiate = TRUE))
  expect_identical(table, cbind(as.data.frame(report), std.error = errors_of(report)))
  logged <- expect_silent(tidy(report, exponentiate = FALSE))
  expect_equal(logged[effect_columns], log(table[effect_columns]))
  expect_equal(logged$std.error, table$std.error)
})
