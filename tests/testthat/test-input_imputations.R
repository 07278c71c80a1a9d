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
  expect_error(analyse_small(imputed), "subgroup_report", class = "adasplit_error")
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

test_that("a list, a mids and stacked copies give one report", {
  imputed <- imputed_trial()
  report <- as.data.frame(imputed_report(y ~ arm))
  expect_equal(as.data.frame(imputed_report(y ~ arm, rev(completed()))), report)
  data <- mice::complete(imputed, "long", include = TRUE)
  text <- said_by(imputed_report(y ~ arm, data), "adasplit_error")
  advised <- eval(str2lang(sub(".*`(split[^`]*)`.*", "\\1", text)))
  expect_equal(as.data.frame(imputed_report(y ~ arm, advised)), report)
  expect_equal(report$imputed.treated[1] + report$imputed.control[1], 48)
  fitted_to_gaps <- imputed_report(lm(y ~ arm + age, imputed$data))
  expect_equal(fitted_to_gaps$estimate, imputed_report(with(imputed, lm(y ~ arm + age)))$estimate)
})

test_that("imputations that are not of one trial are refused by the cause", {
  sets <- lapply(completed(), cbind, id = 1:240)
  with_second <- function(set) imputed_report(y ~ arm, replace(sets, 2, list(set)))
  expect_error(imputed_report(y ~ arm, sets[1]), "a single imputation")
  expect_error(imputed_report(y ~ arm, sets[c(1, 1)]), "all the same")
  expect_error(with_second(sets[[2]][-1, ]), "Imputation 2 has 239 rows")
  expect_error(with_second(sets[[2]][240:1, ]), "Imputation 2 has other patients")
  expect_error(with_second(sets[[2]][-2]), "lacks the column `sex`")
  expect_error(with_second(transform(sets[[2]], arm = rev(arm))), "other treatments")
  expect_error(with_second(transform(sets[[2]], y = replace(y, 1, NA))), "240 and 239 patients")
  expect_error(imputed_report(y ~ arm, sets, ~ cut(age, c(0, mean(age), 99))), "fixed values")
  expect_error(imputed_report(lm(y ~ arm, model_trial(seed = 2))), "from any of the imputations")
})

test_that("values that every imputation still lacks are counted", {
  sets <- lapply(completed(), function(set) transform(set, y = replace(y, 2:4, NA)))
  expect_says(printed(imputed_report(y ~ arm, sets)), "Left out 3 of 240")
})

test_that("options that need draws are refused", {
  asked <- list(
    draws = "auto", method = "scan", multiplicity = "union", studentize = TRUE, scores = "rank",
    interval = "randomization"
  )
  for (name in names(asked)) {
    expect_error(do.call(imputed_report, c(y ~ arm, asked[name])), sprintf("take this `%s`", name))
  }
})

test_that("a variable from outside the imputations is refused", {
  first <- completed()[[1]]
  change <- first$y - 1
  expect_error(imputed_report(lm(first$y ~ arm, first)), "`first` is not a column")
  expect_error(imputed_report(lm(change ~ arm, first)), "`change` is not a column")
  expect_error(imputed_report(y ~ arm, subgroups = ~ first$stage), "`first` is not a column")
  cutoff <- 60
  expect_equal(nrow(imputed_report(y ~ arm, subgroups = ~ I(age > cutoff))), 3)
})

test_that("the incomplete data are not pooled as an imputation, wherever they stand", {
  sets <- lapply(completed(), `[`, c("arm", "sex", "stage", "time"))
  original <- imputed_trial()$data[names(sets[[1]])]
  pooled <- function(sets) tidy(imputed_report(time ~ arm, unname(sets)))
  expect_equal(pooled(c(list(original), sets)), pooled(sets))
  expect_equal(pooled(c(sets, list(original))), pooled(sets))
  original$stage <- ifelse(is.na(original$stage), "", paste(original$stage))
  expect_equal(pooled(c(sets, list(original))), pooled(sets))
})

test_that("an outcome that the formula orders anew in each imputation is refused", {
  sets <- lapply(completed(), transform, said = ifelse(event == 1, "cured", "ill"))
  sets[[1]]$said[1] <- "cured"
  sets[[2]]$said[1] <- "ill"
  fit <- glm(factor(said, unique(said)) ~ arm, binomial, sets[[1]])
  expect_error(imputed_report(fit, sets), "order the levels of `factor.said")
})

test_that("a list of endpoints is not pooled as imputations", {
  endpoints <- split(survival::colon, survival::colon$etype)
  expect_error(subgroup_report(status ~ I(rx == "Obs"), endpoints, ~sex), "split by `etype`")
  trial <- model_trial()
  unnumbered <- list(trial, transform(trial, y = y + sin(id)))
  expect_warning(subgroup_report(y ~ arm, unnumbered, ~sex, treated = "Drug"), "Most patients'")
})

test_that("a treatment that mice ignored as text is warned of", {
  trial <- transform(imputed_trial()$data[c("arm", "sex", "y")], arm = as.character(arm))
  imputed <- suppressWarnings(mice::mice(trial, m = 2, maxit = 1, printFlag = FALSE, seed = 1))
  said <- said_by(subgroup_report(y ~ arm, imputed, ~sex, treated = "Drug"), "adasplit_reading")
  expect_match(said[1], "imputed without `arm`")
})

test_that("an imputation that left out the treatment is warned of, and an imputed subset refused", {
  data <- imputed_trial()$data[c("arm", "sex", "age", "y")]
  predictors <- mice::make.predictorMatrix(data)
  predictors[, "arm"] <- 0
  imputed <- mice::mice(data, 3, predictorMatrix = predictors, printFlag = FALSE, seed = 1)
  expect_warning(subgroup_report(y ~ arm, imputed, ~sex, treated = "Drug"), "without `arm`")
  fits <- with(imputed, lm(y ~ arm, subset = age > 60))
  expect_error(imputed_report(fits, imputed, ~sex), "`subset` uses `age`, which was imputed")
})

test_that("an arm that predicts other columns but not the outcome is warned of", {
  imputed <- imputed_trial()
  imputed$predictorMatrix[, "arm"] <- 1
  run <- function() warnings_of(subgroup_report(y ~ arm, imputed, ~sex, treated = "Drug"))
  expect_false("adasplit_reading" %in% run())
  imputed$predictorMatrix["y", "arm"] <- 0
  expect_true("adasplit_reading" %in% run())
})
