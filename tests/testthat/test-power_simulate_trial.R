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
