# AdaSplit on a million units, in a heap of five times the covariate matrix.

options(java.parameters = sprintf("-Xmx%dk", 5 * 8 * 20 * 1e6 / 1024))
source("bench/timing.R")

covariates <- covariates_up_to(20)
small <- synthetic_trial(1e5, 20)
large <- synthetic_trial(1e6, 20)
at_small <- seconds(adasplit(y ~ z, small, ~subgroup, covariates))
at_large <- seconds(adasplit(y ~ z, large, ~subgroup, covariates), 3, 1)
peer <- seconds(lm(update(covariates, y ~ .), large), 3, 1)

heading("AdaSplit, n = 1,000,000, in an 800 MB heap", "adasplit (s)", "Peer (s)", "Ratio")
report("Against one `lm()`", at_large, peer, at_large / peer, "at most 25")
report("Against itself at 100,000", at_large, at_small, at_large / at_small, "at most 13")
