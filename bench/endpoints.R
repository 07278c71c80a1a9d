# Reports on each kind of outcome beside one on a hazard ratio, and the cost of shrinkage.

source("bench/timing.R")

endpoint_trial <- function(n) {
  set.seed(1)
  trial <- data.frame(id = seq_len(n), z = sample(n) %% 2, years = runif(n, 0.5, 2))
  trial[paste0("g", 1:10)] <- lapply(rep(2:3, 5), function(count) factor(sample(count, n, TRUE)))
  times <- cbind(trial$years, rexp(n, 0.4), rexp(n, 0.2))
  cbind(
    trial,
    time = do.call(pmin, data.frame(times)), end = factor(max.col(-times)),
    events = rpois(n, rexp(n) * trial$years / 2), grade = ordered(sample(7, n, TRUE))
  )
}

in_intervals <- function(trial) {
  rows <- trial[rep(trial$id, trial$events + 1), ]
  turn <- sequence(trial$events + 1)
  step <- rows$years / (rows$events + 1)
  cbind(rows, start = (turn - 1) * step, stop = turn * step, recurred = turn <= rows$events)
}

calls <- function(n) {
  trial <- endpoint_trial(n)
  competing <- list(Surv(time, end) ~ z, trial, cause = "2")
  list(
    "Hazard ratio" = list(Surv(time, end == 2) ~ z, trial),
    "Rate ratio" = list(events ~ z + offset(log(years)), trial),
    "Recurrent events" = list(
      Surv(start, stop, recurred) ~ z, in_intervals(trial), design = design_complete(NULL, ~id)
    ),
    "Risk by a time" = list(Surv(time, end == 2) ~ z, trial, measure = "difference", horizon = 1),
    "Cause-specific hazard ratio" = competing,
    "Cumulative incidence" = c(competing, measure = "risk_ratio", horizon = 1),
    "Common odds ratio" = list(grade ~ z, trial, measure = "odds_ratio")
  )
}

time_report <- function(call, terms = 3, ...) {
  call <- c(call, subgroups = reformulate(paste0("g", seq_len(terms))), seed = 1, ...)
  seconds(do.call(subgroup_report, call), 3)
}

small <- vapply(calls(1e4), time_report, 0)
large <- vapply(calls(1e5), time_report, 0)
heading("100,000 patients, three terms", "Time (s)", "Hazard ratio (s)", "Ratio")
report(names(large)[-1], large[-1], large[1], large[-1] / large[1], "at most 2")
heading("Ten times the patients", "100,000 (s)", "10,000 (s)", "Ratio")
report(names(large), large, small, large / small, "at most 15")

heading("Shrinkage of 25 rows, with Holm's adjustment", "With (s)", "Without (s)", "Ratio")
for (n in c(1000, 20000)) {
  times <- vapply(c(TRUE, FALSE), function(shrink) {
    time_report(calls(n)[[1]], 10, multiplicity = "holm", shrink = shrink)
  }, 0)
  report(paste(n, "patients"), times[1], times[2], times[1] / times[2], "at most 3")
}
