# How time grows when a trial, and with it one of its features, is ten times larger.

source("bench/timing.R")

grouped <- function(n, size) {
  trial <- synthetic_trial(n)
  trial$group <- (seq_len(n) - 1) %/% size
  trial
}

cases <- list(
  "`reweight = TRUE`, 100,000 units" = function(scale) {
    list(synthetic_trial(1e4 * scale), ~subgroup, control = split_control(reweight = TRUE))
  },
  "10,000 strata of 10" = function(scale) {
    trial <- grouped(1e4 * scale, 10)
    trial$subgroup <- trial$group %% 5
    list(trial, ~subgroup, design = design_complete(~group))
  },
  "100,000 clusters of 4" = function(scale) {
    trial <- grouped(4e4 * scale, 4)
    trial$subgroup <- trial$group %% 5
    trial$z <- trial$z[4 * trial$group + 1]
    list(trial, ~subgroup, design = design_complete(clusters = ~group))
  },
  "1,000 subgroups of 100" = function(scale) list(grouped(1e4 * scale, 100), ~ factor(group))
)

heading("Growth of `adasplit()`", "Full size (s)", "A tenth (s)", "Ratio")
for (name in names(cases)) {
  times <- vapply(c(10, 1), function(scale) {
    arguments <- c(list(y ~ z), cases[[name]](scale), covariates = covariates_up_to(5))
    seconds(do.call(adasplit, arguments), 5, 6)
  }, 0)
  report(name, times[1], times[2], times[1] / times[2], "about 10")
}
