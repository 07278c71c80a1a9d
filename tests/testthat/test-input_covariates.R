adjusting_for <- function(covariates, data = small_trial(), method = "adasplit") {
  analyse_small(data, covariates = covariates, method = method)
}

test_that("a missing covariate keeps its unit, by an indicator or a level of its own", {
  trial <- small_trial()
  trial$age[c(2, 9, 40)] <- NA
  trial$stage[c(1, 2, 3)] <- c(NA, "", "  ")
  by_hand <- transform(
    trial,
    age = replace(age, is.na(age), mean(age, na.rm = TRUE)), gap = is.na(age),
    stage = replace(stage, 1:3, "unknown")
  )
  fit <- adjusting_for(~ age + stage, trial)
  expect_equal(sum(fit$n), 60)
  expect_same_numbers(fit, adjusting_for(~ age + gap + stage, by_hand))
  expect_same_numbers(adjusting_for(~ !is.na(age), trial), adjusting_for(~ I(!gap), by_hand))
})

test_that("the columns span what model.matrix() spans", {
  trial <- small_trial()
  span <- function(x) unname(qr.fitted(qr(cbind(1, x)), trial$y))
  for (formula in c(~ stage * age + poly(site, 2), ~ sex / age, ~ I(site > 1):age + sex:stage)) {
    ours <- read_trial(y ~ z, trial, list(covariates = formula, design = design_complete()))$x
    expect_equal(span(do.call(cbind, ours)), span(model.matrix(formula, trial)))
  }
})

test_that("redundant covariates change nothing", {
  trial <- transform(
    small_trial(), one = 1, nothing = NA, unused = factor(stage, c("0", "I", "II", "III"))
  )
  expect_same_numbers(adjusting_for(~ age + one + nothing, trial), adjusting_for(~age))
  expect_same_numbers(adjusting_for(~unused, trial), adjusting_for(~stage))
  expect_same_numbers(
    adjusting_for(~ age + sex, method = "adjusted"), adjusting_for(~age, method = "adjusted")
  )
})

test_that("collinear, sparse and very wide covariates leave a test with power", {
  withr::local_seed(1)
  trial <- transform(small_trial()[1:50, ], y = y + 5 * z, level = paste0("L", c(1:40, 1:10)))
  trial$wide <- matrix(rnorm(50 * 120), 50)
  for (covariates in c(~level, ~wide, ~ age + I(2 * age) + I(age + site) + site)) {
    for (method in c("adjusted", "adasplit", "borrow")) {
      # With more columns than units, the sign of tau is noise, and the guard would drop half.
      control <- split_control(positive_only = method != "adasplit")
      fit <- expect_silent(analyse_small(
        trial,
        subgroups = NULL, covariates = covariates, method = method, control = control
      ))
      expect_lt(fit$p.value, 0.01)
      expect_lt(abs(fit$estimate - 6), 3 * fit$std.error)
    }
  }
})

test_that("`.` means the other columns, and says which", {
  expect_snapshot(show_notices(fit <- adjusting_for(~ . - site)))
  expect_same_numbers(fit, adjusting_for(~ sex + age + stage))
})

test_that("numbers stored as text and identifiers get a warning and the clean result", {
  trial <- transform(
    small_trial(), text = format(age), id = paste0("P", 1:60), rough = c("<41", age[-1])
  )
  trial$text[5] <- "."
  trial$age[5] <- NA
  expect_snapshot({
    show_notices(fit <- adjusting_for(~ text + id, trial))
    show_notices(adjusting_for(~rough, trial))
  })
  expect_same_numbers(fit, adjusting_for(~age, trial))
})

test_that("a change from baseline may be adjusted for the baseline", {
  changes <- c(y - age ~ z, log(y / age) ~ z, 5 * y > age ~ z, Surv(9 * y - age, site > 1) ~ z)
  for (formula in changes) {
    expect_message(analyse_small(formula = formula, covariates = ~age), "`age` in the outcome")
  }
})

test_that("leaks and unusable covariates are refused", {
  trial <- transform(small_trial(), dose = z * age, label = c("control", "drug")[z + 1])
  trial$wide <- matrix(0, 60, 1001)
  trial$list <- as.list(1:60)
  expect_snapshot({
    show_refusal(adjusting_for(~ age + z, trial))
    show_refusal(adjusting_for(~ age + trial$z, trial))
    show_refusal(adjusting_for(~ log(y), trial))
    show_refusal(adjusting_for(~dose, trial))
    show_refusal(adjusting_for(~label, trial))
    show_refusal(analyse_small(trial, y - age ~ z, covariates = ~y))
    show_refusal(adjusting_for(~copy, transform(trial, copy = y)))
    show_notices(adjusting_for(~label, trial[20:39, ], "adjusted"))
    show_refusal(adjusting_for(~ I(1 / (site - 2)), trial))
    show_refusal(adjusting_for(~ !is.na(age) + site, trial))
    show_refusal(adjusting_for(~ offset(age), trial))
    show_refusal(adjusting_for(~wide, trial))
    show_refusal(adjusting_for(~list, trial))
    show_refusal(adjusting_for(~weight, trial))
  })
})
