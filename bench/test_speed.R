# The test alone and AdaSplit beside coin, and a small call beside lm().

source("bench/timing.R")

coin_tests <- function(trial, formula = y ~ factor(z)) {
  for (part in split(trial, trial$subgroup)) {
    coin::pvalue(coin::oneway_test(
      formula, part,
      alternative = "less", distribution = coin::approximate(nresample = 10000)
    ))
  }
}

heading("The test, n = 100,000", "adasplit (s)", "coin (s)", "Times as fast")
trial <- synthetic_trial(1e5)
trial$site <- factor(sample.int(100, nrow(trial), replace = TRUE))
third <- transform(trial, z = rbinom(nrow(trial), 1, 1 / 3))
plain <- seconds(coin_tests(trial), 3, 0)
cases <- list(
  list("Bernoulli(1/2)", trial, design_bernoulli(), plain, 50),
  list("Complete", trial, design_complete(), plain, 75),
  list(
    "100 strata", trial, design_complete(~site),
    seconds(coin_tests(trial, y ~ factor(z) | site), 3, 0), 35
  ),
  list("Bernoulli(1/3)", third, design_bernoulli(1 / 3), seconds(coin_tests(third), 3, 0), 15)
)
for (case in cases) {
  ours <- seconds(rt_subgroup(y ~ z, case[[2]], ~subgroup, design = case[[3]]), 9, 30)
  report(case[[1]], ours, case[[4]], case[[4]] / ours, paste("at least", case[[5]]))
}

heading("AdaSplit, n = 2,000", "adasplit (s)", "coin (s)", "Ratio")
trial <- synthetic_trial(2000)
ours <- seconds(adasplit(y ~ z, trial, ~subgroup, covariates_up_to(5), draws = 1000), 15, 15)
peer <- seconds(coin_tests(trial))
report("1,000 draws, against 10,000", ours, peer, ours / peer, "at most 1/3")

heading("A small call: 500 units, 1,000 draws", "adasplit (ms)", "lm() (ms)", "Ratio")
trial <- synthetic_trial(500)
calls <- list(
  function() rt_subgroup(y ~ z, trial, ~subgroup, ~ x1 + x2 + x3 + x4 + x5, draws = 1000),
  function() lm(y ~ z + subgroup + x1 + x2 + x3 + x4 + x5, trial)
)
# In turns, so that a change in the machine's load falls on both. The first half warms the JVM.
turns <- replicate(20, vapply(calls, function(call) 5 * seconds(for (i in 1:200) call(), 1, 0), 0))
times <- apply(turns[, 11:20], 1, median)
report("Five subgroups and covariates", times[1], times[2], times[1] / times[2], "at most 3")
