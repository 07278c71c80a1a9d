# find_subgroup() beside a random forest, and as the trial grows.

source("bench/timing.R")

search <- function(trial) {
  find_subgroup(y ~ z, trial, covariates_up_to(30), alternative = "greater", seed = 1)
}

heading("A search of 30 candidates", "Time (s)", "Peer (s)", "Ratio")
trial <- synthetic_trial(1000, 30)
ours <- seconds(search(trial), 7, 5)
forest <- seconds(ranger::ranger(update(covariates_up_to(30), y ~ .), trial, num.trees = 500))
report("1,000 patients, against `ranger`", ours, forest, ours / forest, "at most 1")

times <- vapply(c(1e4, 1e5), function(n) {
  trial <- synthetic_trial(n, 30)
  seconds(search(trial), 1, 0)
}, 0)
report("100,000 patients, against 10,000", times[2], times[1], times[2] / times[1], "about 10")
