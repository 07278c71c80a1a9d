# The cost of the scan, and how it grows.

options(java.parameters = "-Xmx256m")
source("bench/timing.R")

timed <- function(method, n = 9000, covariates = 18, draws = 10000, runs = 3, warm = 1) {
  trial <- synthetic_trial(n, covariates)
  trial$subgroup <- cut(trial$x1, 8)
  seconds(
    rt_subgroup(y ~ z, trial, ~subgroup, covariates_up_to(covariates), method, draws = draws),
    runs, warm
  )
}

heading("The scan: 8 subgroups, in a 256 MB heap", "scan (s)", "Peer (s)", "Ratio")
ours <- timed("scan", warm = 3)
peer <- timed("adjusted", runs = 15, warm = 30)
report("9,000 units, 18 covariates, against `adjusted`", ours, peer, ours / peer, "at most 100")
larger <- c(
  "Four times the units" = timed("scan", n = 36000, warm = 0),
  "Four times the covariates" = timed("scan", covariates = 72, warm = 0),
  "Twenty times the draws" = timed("scan", draws = 2e5, runs = 1, warm = 0)
)
for (name in names(larger)) {
  report(name, larger[[name]], ours, larger[[name]] / ours, "at most linear")
}
