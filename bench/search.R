# find_subgroup() beside random forests, and as the trial grows.

source("bench/timing.R")

search <- function(trial, method) {
  find_subgroup(
    y ~ z, trial, covariates_up_to(30),
    alternative = "greater", seed = 1, method = method
  )
}

heading("A search of 30 candidates", "Time (s)", "Peer (s)", "Ratio")
trial <- synthetic_trial(1000, 30)
split <- seconds(search(trial, "split"), 7, 5)
whole <- seconds(search(trial, "simultaneous"), 7, 5)
forest <- seconds(ranger::ranger(update(covariates_up_to(30), y ~ .), trial, num.trees = 500))
report("1,000 patients: the split, against `ranger`", split, forest, split / forest, "at most 1")
report("Simultaneous, against the split", whole, split, whole / split, "at most 1")
if (requireNamespace("grf", quietly = TRUE)) {
  x <- as.matrix(trial[paste0("x", 1:30)])
  causal <- seconds(grf::causal_forest(x, trial$y, trial$z, W.hat = 0.5), 3, 0)
  report("Simultaneous, against `grf::causal_forest()`", whole, causal, whole / causal, "")
}

for (method in c("simultaneous", "split")) {
  larger <- synthetic_trial(1e4, 30)
  times <- c(seconds(search(trial, method), 3, 0), seconds(search(larger, method), 1, 0))
  what <- sprintf("%s: 10,000 patients, against 1,000", method)
  report(what, times[2], times[1], times[2] / times[1], "at most 12")
}
