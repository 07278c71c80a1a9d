rare_trial <- function(n, effect = 0) {
  trial <- data.frame(z = rep(0:1, n / 2), sex = sample(c("F", "M"), n, TRUE), x = rnorm(n))
  transform(trial, w = rnorm(n), y = rbinom(n, 1, plogis(-3.2 + trial$x + effect * trial$z)))
}

test_that("the refitted effect is the R-learner's on every treatment", {
  trial <- simulate_trial(seed = 1)
  for (method in c("adasplit", "random_split")) {
    fit <- analyse_small(trial, y ~ z, ~subgroup, five_covariates, method, alternative = "less")
    x <- model.matrix(~ x1 + x2 + x3 + x4 + x5 + subgroup, trial)
    e <- mean(trial$z)
    peer <- solve(e * (1 - e) * crossprod(x), crossprod(x, (trial$z - e) * folds(fit)$residual))
    expect_equal(unname(coef(fit))[1:10], unname(peer[, 1]), tolerance = 1e-6)
    expect_equal(predict(fit), c(x %*% peer), tolerance = 1e-6)
    expect_equal(predict(fit, trial[3:4, ]), predict(fit)[3:4])
  }
})

test_that("on a rare event it is near the trial's estimate, as the working score is not", {
  withr::local_seed(1)
  for (tau in list(learner_linear(), learner_boost())) {
    trial <- rare_trial(4000)
    fit <- estimate_only(y ~ z, trial, ~sex, ~ x + w, "adasplit", alternative = "less", tau = tau)
    whole <- estimate_only(y ~ z, trial, NULL, ~ x + w)
    expect_lt(abs(mean(predict(fit)) - whole$estimate), whole$std.error)
  }
})

test_that("bar_learner() does not overstate the effect on a rare event", {
  withr::local_seed(1)
  trial <- rare_trial(4000, -0.7)
  learn <- function(...) bar_learner(y ~ z, trial, ~ x + w, revealed = 1:1000, ...)
  expect_message(fit <- learn(), "revealed patients alone")
  expect_equal(coef(fit), coef(learn(control = split_control(lambda = 0))))
})

test_that("responders of a split follow the refit, and a saved fit keeps no environment", {
  trial <- simulate_trial(2000, "step", effect = 2, seed = 1)
  fit <- analyse_small(trial, y ~ z, ~subgroup, ~ x1 + x2 + poly(x3, 2), "adasplit")
  found <- responders(fit, top = 1)
  expect_equal(found$covariate, rep("x2", 5))
  expect_match(found$who, "^x2 above")
  first <- subset(cbind(trial, effect = predict(fit)), subgroup == "G1")
  expect_equal(found$effect[1], mean(first$effect[first$x2 > mean(first$x2)]))
  expect_equal(predict(unserialize(serialize(fit, NULL)), trial), predict(fit))
  expect_true(all(rapply(attr(fit, "analysis"), function(x) is.atomic(x) || is.null(x))))
  expect_error(coef(analyse_small()), "fits no model", class = "adasplit_error")
})

test_that("subgroups with opposite effects keep them, crossed or overlapping", {
  trial <- withr::with_seed(1, data.frame(z = 0:1, g = gl(2, 200), x = rnorm(400), y = rnorm(400)))
  trial$y <- trial$y + trial$z * c(2, -2)[trial$g]
  for (subgroups in c(~g, ~ g * I(x > 0), ~ I(x > 0) + g)) {
    fit <- analyse_small(trial, y ~ z, subgroups, ~x, "adasplit", alternative = "two.sided")
    expect_equal(c(tapply(predict(fit), trial$g, mean)), c(`1` = 2, `2` = -2), tolerance = 0.15)
    expect_equal(predict(fit, trial[c(1, 400), ]), predict(fit)[c(1, 400)])
  }
})
