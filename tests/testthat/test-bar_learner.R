plain_r_bar <- function(trial, known, e, control) {
  x <- cbind(1, trial$x1, trial$x2)
  r <- trial$y - attr(trial, "mu")
  v <- rep(1, nrow(x))
  if (control$reweight) {
    distance <- as.matrix(dist(cbind(qr.Q(qr(x)) * sqrt(nrow(x)), r / sqrt(mean(r^2)))))
    v <- 1 / pmax(0.1, apply(distance, 1, function(to) mean(known[order(to)[1:10]])))
  }
  tau <- c(x %*% lm.wfit(x * (trial$z - e), r, v * known)$coefficients)
  for (pass in seq_len(control$passes)) {
    errors <- if (control$variance == "total") r else r - (trial$z - e) * tau
    s2 <- weighted.mean(errors^2, if (control$variance == "total") rep(1, nrow(x)) else v * known)
    q <- ifelse(known, trial$z, plogis(qlogis(e) + tau * (r + (e - 0.5) * tau) / s2))
    weight <- ifelse(known, 1, control$lambda) * e * (1 - e)
    tau <- c(x %*% lm.wfit(x, r * (q - e) / (e * (1 - e)), weight)$coefficients)
  }
  tau
}

test_that("every setting equals a few lines of plain R", {
  trial <- simulate_trial(150, seed = 1)
  trial$e <- rep(c(0.35, 0.6), 75)
  known <- trial$x3 > 0
  settings <- expand.grid(
    lambda = c(0, 0.5, 1), passes = c(1, 3), variance = c("total", "fold"),
    reweight = c(FALSE, TRUE)
  )
  for (row in seq_len(nrow(settings))) {
    control <- do.call(split_control, settings[row, ])
    fit <- bar_learner(
      y ~ z, trial, ~ x1 + x2, known, design_bernoulli(~e), attr(trial, "mu"),
      control = control
    )
    expect_equal(predict(fit), plain_r_bar(trial, known, trial$e, control))
  }
})

test_that("it matches the output of the paper's script", {
  reference <- read_outside_data("reference", "bar_learner.csv")
  fit <- bar_learner(
    y ~ z, reference, five_covariates, ~revealed, design_bernoulli(), reference$mu,
    control = split_control(passes = 1, variance = "fold")
  )
  expect_lt(max(abs(predict(fit) - reference$tau)), 1e-6)
})

test_that("coefficients are in the covariates' units, and new data is coded like the old", {
  trial <- small_trial()
  fit <- bar_learner(y ~ z, trial, ~ age + stage, 1:40)
  expect_equal(unname(model.matrix(~ age + stage, trial) %*% coef(fit)[1:4])[, 1], predict(fit))
  expect_equal(names(coef(fit)), c("(Intercept)", "age", "stageII", "stageIII", "stageI"))
  curved <- bar_learner(y ~ z, trial, ~ poly(age, 2) + stage, 1:40)
  expect_equal(predict(curved, trial[c(7, 3), ]), predict(curved)[c(7, 3)])
})

test_that("hidden treatments play no part", {
  trial <- simulate_trial(200, seed = 1)
  swapped <- transform(trial, z = c(z[1:100], rev(z[101:200])))
  for (tau in list(learner_linear(), learner_boost(min_leaf = 5))) {
    fit <- function(data) predict(bar_learner(y ~ z, data, five_covariates, 1:100, tau = tau))
    expect_identical(fit(swapped), fit(trial))
  }
})

test_that("a boosted tau beats a linear one on a nonlinear effect, also once saved", {
  withr::local_seed(1)
  trial <- transform(simulate_trial(4000, effect = 0), tau = 3 * (abs(x2) > 0.25))
  trial$y <- trial$y + (trial$z - 0.5) * trial$tau
  r_squared <- function(tau) {
    fit <- bar_learner(y ~ z, trial[1:2000, ], five_covariates, 1:1000, tau = tau)
    fit <- unserialize(serialize(fit, NULL))
    new <- trial[2001:4000, ]
    1 - mean((predict(fit, new) - new$tau)^2) / var(new$tau)
  }
  expect_gt(r_squared(learner_boost()), 0.8)
  expect_lt(r_squared(learner_linear()), 0.1)
})

test_that("bad input is refused", {
  trial <- small_trial()
  fit <- bar_learner(y ~ z, trial, ~ age + stage, 1:40)
  expect_snapshot({
    show_refusal(bar_learner(y ~ z, trial, ~age))
    show_refusal(bar_learner(y ~ z, trial, ~age, c(TRUE, FALSE)))
    show_refusal(bar_learner(y ~ z, trial, ~age, logical(60)))
    show_refusal(predict(fit, data.frame(age = 50, stage = "IV")))
    show_refusal(predict(fit, data.frame(stage = "I")))
    show_refusal(coef(bar_learner(y ~ z, trial, ~age, 1:40, tau = learner_boost())))
  })
})

test_that("hidden treatments may be missing where the probability is stated", {
  trial <- simulate_trial(200, seed = 1)
  blinded <- transform(trial, z = replace(z, 101:200, NA))
  fit <- function(data, ...) predict(bar_learner(y ~ z, data, five_covariates, 1:100, ...))
  expect_identical(fit(blinded, design_bernoulli()), fit(trial, design_bernoulli()))
  expect_error(fit(blinded), "design_bernoulli", class = "adasplit_error")
})
