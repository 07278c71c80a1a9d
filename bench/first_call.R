# What a script pays: the first report of a new R process, beside a later one and beside peers.
# The synthetic trial has 25 subgroups and a hazard ratio, after Wolbers et al. (arXiv:2407.11729).

source("bench/timing.R")
library(survival)

terms <- paste0("x", 1:10)

# A quarter of the patients have an event, and the whole trial has a z of about 3.
forest_trial <- function(n, count = 10) {
  set.seed(1)
  shares <- list(
    c(5, 5), c(4, 6), c(2, 8), c(3, 3, 4), c(3, 3, 6, 8), c(4, 6), c(4, 6), c(2, 3, 5), c(2, 8),
    c(2, 3, 5)
  )
  trial <- lapply(rep_len(shares, count), function(share) {
    factor(sample(letters[seq_along(share)], n, TRUE, share))
  })
  trial <- data.frame(stats::setNames(trial, paste0("x", seq_len(count))), z = sample(n) %% 2)
  times <- cbind(rexp(n, 0.35 * exp(-12 / sqrt(n) * trial$z)), runif(n, 0.5, 1.5))
  cbind(trial, time = pmin(times[, 1], times[, 2]), event = times[, 1] < times[, 2])
}

ours <- function(trial, count = 10, ...) {
  subgroups <- reformulate(paste0("x", seq_len(count)))
  adasplit::subgroup_report(Surv(time, event) ~ z, trial, subgroups, seed = 1, ...)
}

# The same estimates and tests of interaction, with no randomization test.
cox_loop <- function(trial) {
  summary(coxph(Surv(time, event) ~ z, trial))
  for (term in terms) {
    for (rows in split(trial, trial[[term]])) summary(coxph(Surv(time, event) ~ z, rows))
    summary(coxph(reformulate(paste("z *", term), "Surv(time, event)"), trial))
  }
}

by_tern <- function(trial) {
  variables <- list(tte = "time", is_event = "event", arm = "z", subgroups = paste0("x", 1:10))
  trial$z <- factor(trial$z)
  rows <- tern::extract_survival_subgroups(variables, trial)
  tern::tabulate_survival_subgroups(rtables::basic_table(), rows, time_unit = "years")
}

# Seconds for one call in a new process. Attaching the package is not timed; starting Java is.
first_call <- function(package, call, trial, ...) {
  callr::r(function(package, call, trial, ...) {
    suppressMessages(lapply(c("survival", package), library, character.only = TRUE))
    system.time(suppressWarnings(call(trial, ...)))[["elapsed"]]
  }, list(package, call, trial, ...))
}

compare <- function(what, time, peer, target) report(what, time, peer, time / peer, target)

trial <- forest_trial(1000)
has_tern <- nzchar(system.file(package = "tern"))
# In turns, so that a change in the machine's load falls on all.
times <- apply(replicate(5, c(
  first_call("adasplit", ours, trial, draws = "auto"), seconds(cox_loop(trial), 3, 1),
  if (has_tern) first_call("tern", by_tern, trial) else NA
)), 1, stats::median)

heading("A report of 25 subgroups", "Time (s)", "Peer (s)", "Ratio")
compare("1,000 patients, first call, against a warm loop", times[1], times[2], "at most 9")
if (has_tern) compare("The same, against tern's first", times[1], times[3], "under 1")
compare("A later one", seconds(ours(trial, draws = "auto")), times[2], "at most 2")
large <- forest_trial(20000)
loop <- seconds(cox_loop(large), 3, 0)
compare("20,000 patients, first", first_call("adasplit", ours, large, draws = "auto"), loop, "")
compare("20,000 patients, later", seconds(ours(large, draws = "auto"), 3, 1), loop, "at most 1")

heading("Tests in five subgroups of 100,000 patients", "coin (s)", "adasplit (s)", "Times as fast")
huge <- synthetic_trial(1e5)
test <- function(trial) adasplit::rt_subgroup(y ~ z, trial, ~subgroup, seed = 1)
by_coin <- function(trial) {
  for (rows in split(trial, trial$subgroup)) {
    draws <- coin::approximate(nresample = 10000)
    coin::pvalue(coin::oneway_test(y ~ factor(z), rows, alternative = "less", distribution = draws))
  }
}
peer <- first_call("coin", by_coin, huge)
compare("First calls", peer, stats::median(replicate(3, first_call("adasplit", test, huge))), "")
compare("A later one", peer, seconds(test(huge)), "")

heading("Ten times as much", "Time (s)", "A tenth (s)", "Ratio")
wide <- forest_trial(1000, 100)
shrunk <- function(count) seconds(ours(wide, count, shrink = TRUE, multiplicity = "holm"), 3, 1)
compare("Shrinkage of 250 rows", shrunk(100), shrunk(10), "at most 15")
one <- suppressWarnings(ours(trial, draws = 200))
printing <- function(count) {
  joined <- do.call(rbind, stats::setNames(rep(list(one), count), seq_len(count)))
  seconds(utils::capture.output(print(joined)), 3, 0)
}
compare("Printing 30 joined reports", printing(30), printing(3), "at most 12")
searching <- function(levels) {
  trial$site <- factor(seq_len(1000) %% levels)
  seconds(runs = 3, warm = 1, find_subgroup(
    Surv(time, event) ~ z, trial, reformulate(c(terms, "site")),
    alternative = "fewer_events", measure = "hazard_ratio", seed = 1
  ))
}
compare("A search with a candidate of 300 levels", searching(300), searching(30), "at most 15")
