split_of <- function(trial, ..., seed = 1) {
  folds(with_few_draws(
    adasplit(y ~ z, trial, ~subgroup, five_covariates, ..., draws = 10, seed = seed)
  ))
}

test_that("neither the inference fold's treatments nor the seed change the split", {
  trial <- simulate_trial(300, seed = 1)
  before <- split_of(trial)
  tested <- before$row[before$fold == "inference"]
  trial$z[tested] <- withr::with_seed(1, sample(trial$z[tested]))
  expect_identical(split_of(trial, seed = 2), before)
})

test_that("the split starts from the highest leverages and respects its cap", {
  trial <- simulate_trial(500, seed = 1)
  leverage <- hatvalues(lm(update(five_covariates, y ~ .), trial))
  units <- split_of(trial, control = split_control(max_nuisance = 0.3))
  expect_equal(units$step %in% 0, unname(ave(-leverage, trial$subgroup, FUN = rank) <= 5))
  expect_equal(max(table(units$subgroup[units$fold == "nuisance"])), 30)
})

test_that("each step reveals the unit with the lowest signed certainty", {
  trial <- simulate_trial(200, seed = 1)
  units <- split_of(trial, design = design_bernoulli())
  for (step in c(1, 2, 10)) {
    known <- units$step %in% seq(0, step - 1)
    fit <- bar_learner(y ~ z, trial, five_covariates, known, design_bernoulli(), units$mu)
    score <- sign(predict(fit)) * abs(fit$posterior - 0.5)
    expect_equal(which(units$step == step), which.min(replace(score, known, Inf)))
  }
})

test_that("the search stops when it has settled, then drops the negative effects", {
  trial <- simulate_trial(2000, seed = 1)
  fit <- adasplit(y ~ z, trial, ~subgroup, five_covariates, control = split_control(window = 5))
  refits <- attr(fit, "analysis")$convergence
  settled <- rle(refits$change < 0.01)
  expect_equal(utils::tail(settled$lengths, 1), 5)
  expect_true(utils::tail(settled$values, 1))
  expect_equal(unique(diff(refits$revealed)), 4)
  expect_lt(mean(trial$tau[folds(fit)$step %in% (nrow(refits) + 1)]), 0)
})

test_that("selection by residual reveals the smallest first", {
  control <- split_control(selection = "residual", window = 20, tolerance = 10)
  units <- split_of(simulate_trial(500, seed = 1), control = control)
  later <- units[!units$step %in% 0, ]
  expect_equal(later$step[order(abs(later$residual))][1:21], c(1:20, NA))
})

test_that("matched pairs and clusters are revealed whole", {
  trial <- transform(simulate_trial(200, seed = 1), pair = rep(1:50, each = 4), z = c(0, 0, 1, 1))
  trial <- transform(trial, subgroup = pair %% 2, cluster = rep(1:100, each = 2))
  units <- split_of(trial, design = design_complete(~pair, ~cluster))
  expect_setequal(tapply(units$fold == "nuisance", trial$pair, sum), c(0, 4))
})

test_that("the level holds on binary outcomes with discrete covariates, sorted by arm", {
  skip_unless_slow()
  sorted_null <- function() {
    data.frame(
      z = rep(1:0, each = 100), y = rbinom(200, 1, 0.3), x = rbinom(200, 1, 0.5),
      subgroup = sample(c("a", "b"), 200, replace = TRUE), tau = 0
    )
  }
  rates <- rt_power(sorted_null, draws = 99, methods = test_methods, reps = 300, seed = 1)
  expect_true(all(rates$level < 0.05 + 3 * sqrt(0.05 * 0.95 / 600)))
  expect_true(all(rates$fwer < 0.05 + 3 * sqrt(0.05 * 0.95 / 300)))
})

test_that("the level holds exactly on a two-by-two table that is sorted by arm and outcome", {
  events <- 18:34
  for (mu in list(learner_linear(), learner_boost(min_leaf = 2))) {
    p <- vapply(events, function(a) {
      trial <- data.frame(
        z = rep(1:0, each = 50), y = rep(c(1, 0, 1, 0), c(a, 50 - a, 52 - a, a - 2))
      )
      quietly(adasplit(y ~ z, trial, mu = mu, seed = 1))$p.value
    }, 0)
    expect_equal(p <= 0.05, phyper(events - 1, 52, 48, 50, lower.tail = FALSE) <= 0.05)
  }
})

test_that("row order changes nothing, even where rows differ in treatment alone", {
  withr::local_seed(1)
  trial <- data.frame(z = rbinom(400, 1, 0.3), x = sample(8, 400, TRUE), w = 0:1)
  trial$y <- rbinom(400, 1, 0.3 + trial$z * trial$x / 20)
  by_position <- function(x, y) mean(y) + seq_along(y) %% 2 / 10
  settings <- list(
    list(), list(mu = learner_boost(), tau = learner_boost(min_leaf = 5)),
    list(mu = by_position, control = split_control(reweight = TRUE))
  )
  for (setting in settings) {
    run <- function(data) do.call(adasplit, c(list(y ~ z, data, NULL, ~ x + w, seed = 1), setting))
    fit <- run(trial)
    expect_lt(fit$n.inference, 400)
    expect_same_numbers(run(trial[order(trial$z, trial$y), ]), fit)
  }
})
