colon_recurrence <- function() {
  colon <- survival::colon[survival::colon$etype == 1 & survival::colon$rx != "Lev", ]
  colon$z <- colon$rx == "Lev+5FU"
  colon
}

test_that("log-rank p-values agree with coin, stratified or not", {
  skip_if_not_installed("coin")
  withr::local_seed(1)
  women <- transform(subset(colon_recurrence(), sex == 0), arm = factor(z), nodal = factor(node4))
  theirs <- function(formula) {
    coin::pvalue(coin::logrank_test(
      formula, women,
      alternative = "less", distribution = coin::approximate(20000)
    ))
  }
  ours <- rt_subgroup(Surv(time, status) ~ z, colon_recurrence(), ~sex, draws = 20000)
  expect_same_p(ours$p.value[1], theirs(survival::Surv(time, status) ~ arm), 20000)
  # With one allocation in every stratum, both weight the strata alike.
  women <- do.call(rbind, lapply(split(women, women[c("z", "node4")]), utils::head, 40))
  ours <- rt_subgroup(
    Surv(time, status) ~ z, women, design = design_complete(~node4), draws = 20000
  )
  expect_same_p(ours$p.value, theirs(survival::Surv(time, status) ~ arm | nodal), 20000)
})

test_that("the scores are martingale residuals, signed so that long survival is high", {
  colon <- colon_recurrence()
  strata <- survival::strata
  null <- survival::coxph(survival::Surv(time, status) ~ strata(sex), colon, ties = "breslow")
  fit <- rt_subgroup(Surv(time, status) ~ z, colon, ~sex, draws = "auto")
  expect_equal(folds(fit)$residual, -unname(residuals(null)))
})

test_that("restricted means and their errors agree with survival", {
  colon <- colon_recurrence()
  for (horizon in c(100.5, 1000, 2500)) {
    fit <- quietly(rt_subgroup(Surv(time, status) ~ z, colon, ~sex, horizon = horizon))
    curves <- survival::survfit(survival::Surv(time, status) ~ sex + z, colon)
    theirs <- summary(curves, rmean = horizon)$table
    by_arm <- function(column) matrix(theirs[, column], 2)
    expect_equal(fit$estimate, c(diff(by_arm("rmean"))))
    # Ours has the usual n / (n - 1) in each arm.
    variance <- by_arm("se(rmean)")^2 * by_arm("records") / (by_arm("records") - 1)
    expect_equal(fit$std.error, sqrt(colSums(variance)))
  }
})

test_that("the default horizon is reached in every arm, and a later one gives NA", {
  colon <- colon_recurrence()
  ends <- tapply(colon$time, colon[c("sex", "z")], max)
  fit <- with_few_draws(rt_subgroup(survival::Surv(time, status) ~ z, colon, ~sex))
  expect_equal(glance(fit)$horizon, min(ends))
  expect_warning(
    late <- with_few_draws(
      rt_subgroup(Surv(time, status) ~ z, colon, ~sex, horizon = min(ends) + 1)
    ),
    "horizon"
  )
  expect_equal(is.na(late$estimate), unname(apply(ends, 1, min) == min(ends)))
})

test_that("the outcome may be an expression, a logical or a Surv column", {
  trial <- transform(small_trial(), logged = log(y + 1), high = as.double(y > 13), event = age > 50)
  trial$followed <- survival::Surv(trial$y, trial$event)
  expect_same_numbers(analyse_small(trial, log(y + 1) ~ z), analyse_small(trial, logged ~ z))
  expect_same_numbers(analyse_small(trial, y > 13 ~ z), analyse_small(trial, high ~ z))
  expect_same_numbers(analyse_small(trial, followed ~ z), analyse_small(trial, Surv(y, event) ~ z))
})

test_that("unusable outcomes are refused with a cure", {
  trial <- transform(small_trial(), answer = c("no", "yes", "yes"), text = as.character(y))
  trial$event <- rep(0:2, 20)
  expect_snapshot({
    show_refusal(analyse_small(trial, answer ~ z))
    show_refusal(analyse_small(trial, text ~ z))
    show_refusal(analyse_small(trial, log(site - 1) ~ z))
    show_refusal(analyse_small(trial, cbind(y, age) ~ z))
    show_refusal(analyse_small(trial, Surv(y, event) ~ z))
    show_refusal(analyse_small(trial, Surv(y - 13, event > 0) ~ z))
    show_refusal(analyse_small(trial, Surv(y, y + 1, event > 0) ~ z))
    show_refusal(analyse_small(trial, Surv(y, event > 0) ~ z, horizon = 100))
  })
  expect_error(analyse_small(trial, y * 1e-170 ~ z), "Rescale", class = "adasplit_error")
})

test_that("an arm in which everyone has the event does not shorten the default horizon", {
  trial <- transform(small_trial(), time = ifelse(sex == "F", y / 100, pmin(y, 13)))
  expect_equal(glance(analyse_small(trial, Surv(time, time < 13) ~ z))$horizon, 13)
})
