# Pair numbers follow the arms when a paired table is written out pattern by pattern. The engine's
# PatternTableTest does the same for strata and clusters.

test_that("every method holds its exact size on a paired two-by-two table", {
  size <- function(method, discordant, both, neither) {
    rejects <- function(k) {
      treated <- rep(c(1, 0, 1, 0), c(k, discordant - k, both, neither))
      control <- rep(c(0, 1, 1, 0), c(k, discordant - k, both, neither))
      trial <- data.frame(
        y = c(treated, control), pair = seq_along(treated), z = rep(1:0, each = length(treated))
      )
      quietly(rt_subgroup(
        y ~ z, trial,
        method = method, design = design_complete(~pair), draws = 2000, seed = 1
      ))$rejected
    }
    sum(dbinom(0:discordant, discordant, 0.5)[vapply(0:discordant, rejects, TRUE)])
  }
  for (method in test_methods) {
    expect_equal(size(method, 16, 0, 0), pbinom(11, 16, 0.5, lower.tail = FALSE), label = method)
    expect_lte(size(method, 18, 17, 14), 0.05, label = method)
  }
})
