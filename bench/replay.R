# Replays of minimization, beside a plain loop in R.

options(java.parameters = "-Xmx256m")
source("bench/timing.R")

design <- design_minimization(~ f1 + f2 + f3 + f4, order = ~entry)
minimized <- function(n) {
  set.seed(1)
  trial <- data.frame(entry = seq_len(n), f = sapply(c(2, 2, 3, 10), sample.int, n, TRUE))
  names(trial)[-1] <- paste0("f", 1:4)
  trial$z <- allocate(design, trial)
  trial$y <- trial$f3 + rnorm(n)
  trial
}

# It keeps a running imbalance for each level, and takes its random numbers at once.
replay_in_r <- function(cells) {
  imbalance <- numeric(max(cells))
  z <- logical(ncol(cells))
  coins <- runif(ncol(cells))
  for (i in seq_along(z)) {
    own <- cells[, i]
    lean <- sum(sign(imbalance[own]))
    z[i] <- coins[i] < if (lean < 0) 0.8 else if (lean > 0) 0.2 else 0.5
    imbalance[own] <- imbalance[own] + if (z[i]) 1 else -1
  }
  z
}

replaying <- function(trial, draws, ...) {
  seconds(rt_subgroup(y ~ z, trial, ~f1, design = design, draws = draws), ...)
}

heading("Minimization on four factors, in a 256 MB heap", "adasplit (s)", "Peer (s)", "Ratio")
trial <- minimized(2000)
cells <- t(trial[paste0("f", 1:4)]) + c(0, 2, 4, 7)
ours <- replaying(trial, 10000, 9, 10)
peer <- 100 * seconds(for (draw in 1:100) sum(trial$y[replay_in_r(cells)]))
report("2,000 patients: times as fast as R", ours, peer, peer / ours, "at least 100; 0.2 s")
times <- c(replaying(minimized(1e5), 10000, 1, 0), replaying(minimized(1e4), 10000, 3, 0))
report("100,000 patients, against 10,000", times[1], times[2], times[1] / times[2], "about 10")
# Kept as bits, these draws would fill the heap.
most <- replaying(trial, 1e6, 1, 0)
report("A million draws, against 10,000", most, ours, most / ours, "about 100")
