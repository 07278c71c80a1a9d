auto_test <- function(trial, ..., seed = 1) {
  quietly(rt_subgroup(y ~ z, trial, ..., draws = "auto", seed = seed))
}

overlapping <- ~ subgroup + I(x1 > 0) + I(x2 > 0)

weak_trial <- function(effect, seed = 1) {
  trial <- simulate_trial(400, seed = seed)
  trial$y <- trial$y + trial$z * (effect - trial$tau)
  trial
}

test_that("\"auto\" enumerates a small trial, and says so", {
  trial <- small_trial()[1:14, ]
  fit <- auto_test(trial)
  expect_equal(fit$p.value, enumerated_p(trial$y, trial$z))
  expect_says(printed(fit), "exact")
})

test_that("\"auto\" comes near the p-values of very many draws", {
  trial <- weak_trial(0.35)
  for (multiplicity in c("holm", "union")) {
    fit <- auto_test(trial, overlapping, multiplicity = multiplicity)
    many <- seeded_test(y ~ z, trial, overlapping, multiplicity = multiplicity, draws = 5e5)
    for (column in c("p.value", "adj.p.value")) {
      sized <- many[[column]] > 0.01
      expect_gt(sum(sized), 2)
      # Three times the spread that is promised.
      expect_lt(max(abs(log(fit[[column]] / many[[column]]))[sized]), 0.21)
    }
  }
})

test_that("\"auto\" is the same on any threads and in any row order", {
  trial <- weak_trial(0.35)
  for (method in c("adjusted", "scan")) {
    run <- function(trial, threads) {
      auto_test(trial, overlapping, ~ x1 + x3, method, multiplicity = "union", threads = threads)
    }
    expect_same_numbers(run(trial[order(trial$z, trial$y), ], 2), run(trial, 1))
  }
})

test_that("\"auto\" holds its level through closed testing, and never stars harm", {
  stars <- function(seed, effect) {
    fit <- auto_test(weak_trial(effect, seed), overlapping, multiplicity = "union", alpha = 0.2)
    c(any(fit$rejected), fit$p.value[1] <= 0.2)
  }
  expect_true(all(rowSums(sapply(1:150, stars, 0)) <= stats::qbinom(0.999, 150, 0.2)))
  expect_false(any(sapply(1:10, stars, -1)))
})

test_that("the words give the draws that were made, and a fixed number's warning offers \"auto\"", {
  fit <- auto_test(weak_trial(-1))
  expect_says(printed(fit), "up to 1,000 sequential Monte-Carlo draws")
  expect_no_match(printed(fit), "tail bound")
  expect_says(printed(auto_test(weak_trial(5))), "with a tail bound")
  expect_says(summary(fit)$methods, "up to 1,000 sequential")
  expect_warning(rt_subgroup(y ~ z, weak_trial(2), ~subgroup, draws = 30, seed = 1), "\"auto\"")
  expect_error(rt_subgroup(y ~ z, weak_trial(0), draws = "many"), "whole number or \"auto\"")
})

test_that("\"auto\" finds the small p-values that a union multiplies, without many draws", {
  set.seed(1)
  trial <- data.frame(z = sample(rep(0:1, c(400, 200))), a = gl(3, 200), b = gl(4, 1, 600))
  trial$y <- stats::rbinom(600, 1, ifelse(trial$z == 1 & trial$a == 1, 0.55, 0.3))
  report <- function(draws) {
    quietly(subgroup_report(y ~ z, trial, ~ a + b, draws = draws, seed = 1))
  }
  auto <- report("auto")
  many <- report(1e6)
  expect_lt(many$p.value[2], 0.004)
  expect_equal(auto$adj.p.value[2], many$adj.p.value[2], tolerance = 0.2)
  expect_lt(glance(auto)$draws, 2e5)
})

test_that("automatic draws go past their floor where Fisher's closed test needs it", {
  withr::local_seed(41)
  trial <- data.frame(g = gl(8, 60), z = 0:1)
  trial$y <- rnorm(480) + 1.4 * trial$z * (trial$g == 1)
  for (design in list(design_complete(), design_bernoulli())) {
    fit <- suppressMessages(
      rt_subgroup(y ~ z, trial, ~g, design = design, draws = "auto", seed = 41)
    )
    expect_equal(fit$rejected, seq_len(8) == 1)
    expect_gt(closed_test(fit$p.value)[1], 0.05)
  }
})

test_that("a star that no draws can reach is warned of", {
  trial <- data.frame(g = gl(14, 40), z = 0:1, y = rep(qnorm(ppoints(20)), each = 2))
  trial$y <- trial$y + as.integer(trial$g) + trial$z * ifelse(trial$g == 1, 4, -2)
  said <- warnings_of(
    rt_subgroup(
      y ~ z, trial, ~g,
      design = design_bernoulli(), alternative = "greater", draws = "auto"
    )
  )
  expect_equal(said, "adasplit_by_chance")
})

test_that("a level that no draws can reach is refused where it matters, and only there", {
  trial <- withr::with_seed(1, data.frame(z = 0:1, noise = rnorm(400)))
  test <- function(effect) {
    seeded_test(I(noise + effect * z) ~ z, trial, draws = "auto", alpha = 1e-8)
  }
  expect_error(test(0.55), "cannot settle so small an alpha", class = "adasplit_error")
  expect_false(test(0)$rejected)
  expect_true(test(3)$rejected)
})
