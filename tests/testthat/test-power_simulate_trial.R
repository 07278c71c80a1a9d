test_that("each scenario has its covariates and effect", {
  simulate <- function(scenario) simulate_trial(1000, scenario, effect = 2, seed = 1)
  paper <- simulate("paper")
  expect_named(paper, c("y", "z", "subgroup", paste0("x", 1:5), "tau"))
  expect_equal(paper$tau, 2 * (0.5 + unname(rowSums(paper[paste0("x", 1:5)]))))
  expect_equal(as.integer(paper$subgroup), ceiling(rank(paper$x1) / 200))
  expect_lt(max(abs(colMeans(paper[c("x4", "x5")] > 0) - c(0.25, 0.75))), 0.05)
  expect_equal(unique(simulate("constant")$tau), 0.8)
  expect_equal(ncol(simulate("wide")), 24)
  with(simulate("flip"), expect_equal(tau, 0.8 + 4 * x2 * (-1)^as.integer(subgroup)))
  with(simulate("partial"), expect_equal(tau, (1.2 + 4 * x2) * subgroup %in% c("G4", "G5")))
})

test_that("the outcome is mu, the effect and noise of the stated size", {
  trial <- simulate_trial(20000, sd = 2, seed = 1)
  expect_equal(sd(trial$y - attr(trial, "mu") - (trial$z - 0.5) * trial$tau), 2, tolerance = 0.02)
  with(simulate_trial(200, "illustration", sd = 0, seed = 1), expect_equal(y, z * x1))
})

test_that("the scenarios of responders have their subgroups, covariates and effect", {
  expect_scenario <- function(scenario, subgroups, covariates, tau) {
    trial <- simulate_trial(200, scenario, effect = 2, seed = 1)
    expect_named(trial, c("y", "z", "subgroup", paste0("x", seq_len(covariates)), "tau"))
    expect_equal(as.integer(trial$subgroup), ceiling(rank(trial$x1) * subgroups / 200))
    expect_equal(trial$tau, rep_len(2 * eval(substitute(tau), trial), 200))
  }
  expect_scenario("step", 5, 10, x2 > 0.2)
  expect_scenario("u", 5, 5, 4.2 * x2^2)
  expect_scenario("corner", 5, 5, 1.2 * (pmin(x2, x3) > 0))
  expect_scenario("own_slope", 5, 6, 0.3 + 2 * diag(cbind(x2, x3, x4, x5, x6)[, subgroup]))
  expect_scenario("one_constant", 1, 5, 0.2)
  expect_scenario("one_step", 1, 5, 0.5 * (x2 > 0.2))
  expect_scenario("one_slope", 1, 5, 0.1 + x2)
  expect_scenario("two_opposite", 2, 5, 0.2 + c(1.3, -1.3)[subgroup] * x2)
})

test_that("the released abbreviations still name their scenarios", {
  expect_identical(simulate_trial(9, "c", seed = 1), simulate_trial(9, "constant", seed = 1))
  expect_identical(simulate_trial(9, "co", seed = 1), simulate_trial(9, "constant", seed = 1))
})
