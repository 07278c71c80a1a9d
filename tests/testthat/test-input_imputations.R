test_that("stacked imputations are refused, and one of them is not", {
  stacked <- cbind(.imp = rep(0:2, each = 60), .id = 1:60, small_trial())
  expect_snapshot(show_refusal(analyse_small(stacked)))
  expect_same_numbers(analyse_small(stacked[stacked$.imp == 2, ]), analyse_small())
  from_sas <- cbind(`_Imputation_` = rep(1:2, each = 60), small_trial())
  expect_error(analyse_small(from_sas), "stacks 2 copies", class = "adasplit_error")
})

test_that("mice pools each subgroup by Rubin's rules", {
  skip_if_not_installed("mice")
  withr::local_seed(1)
  trial <- transform(small_trial(), y = y + 3 * z * ifelse(sex == "F", 1, -1))[c(1, 2, 3, 6)]
  trial <- transform(trial, sex = factor(sex), age = replace(age, seq(1, 60, 7), NA))
  imputed <- mice::mice(trial, m = 3, maxit = 2, printFlag = FALSE)
  expect_error(analyse_small(imputed), "mice::complete", class = "adasplit_error")
  fits <- lapply(mice::complete(imputed, "all"), analyse_small, covariates = ~age)
  pooled <- expect_silent(mice::pool(fits))$pooled
  estimates <- sapply(fits, `[[`, "estimate")
  within <- rowMeans(sapply(fits, `[[`, "std.error")^2)
  expect_equal(as.character(pooled$term), c("F", "M"))
  expect_equal(pooled$estimate, rowMeans(estimates))
  expect_equal(pooled$t, within + (1 + 1 / 3) * apply(estimates, 1, var))
  expect_equal(pooled$dfcom, c(28, 28))
  expect_true(all(pooled$df > 10 & pooled$df < 28))
})

test_that("mice pools each row of a report by itself, and no search", {
  skip_if_not_installed("mice")
  report <- small_report(treated = c("Drug", "Other"))
  pooled <- mice::pool(list(report, report))$pooled
  expect_equal(exp(pooled$estimate), report$estimate)
  expect_equal(df.residual(report[1, ]), report$n.treated[1] + report$n.control[1] - 2)
  found <- quietly(find_subgroup(y ~ z, small_trial(), ~age, alternative = "greater"))
  expect_error(mice::pool(list(found, found)), "cannot be pooled", class = "adasplit_error")
})
