# The endpoints that have readers of their own, from R's real trials and from synthetic ones.

cgd_patients <- function() {
  patients <- survival::cgd[!duplicated(survival::cgd$id, fromLast = TRUE), ]
  patients$infections <- c(tapply(survival::cgd$status, survival::cgd$id, sum))
  transform(patients, years = patients$tstop / 365.25)
}

pbc_trial <- function() {
  trial <- survival::pbc[1:312, ]
  trial$end <- factor(trial$status, 0:2, c("censored", "transplant", "death"))
  trial$z <- 2 - trial$trt
  trial
}

by_patient_id <- design_complete(clusters = ~id)

# Synthetic patients whose events `ratio` multiplies, with a prognostic `x` and unequal follow-up.
endpoint_trial <- function(n, ratio = 1, z = sample(rep_len(0:1, n))) {
  x <- stats::rnorm(n)
  rate <- exp(x) * ratio^z
  years <- stats::runif(n, 0.3, 2)
  times <- cbind(years, stats::rexp(n, rate), stats::rexp(n, 0.3))
  data.frame(
    id = seq_len(n), z = z, x = x, g = gl(2, 1, n), years = years,
    events = stats::rpois(n, rate * years), time = apply(times, 1, min),
    end = factor(apply(times, 1, which.min), 1:3, c("censored", "relapse", "death")),
    grade = ordered(findInterval(2 * x + log(ratio) * z + stats::rlogis(n), -2:2))
  )
}

as_intervals <- function(trial) {
  rows <- trial[rep(seq_len(nrow(trial)), trial$events + 1), ]
  rows$recurred <- duplicated(rows$id, fromLast = TRUE)
  rows$stop <- rows$years * ifelse(rows$recurred, stats::runif(nrow(rows)), 1)
  rows <- rows[order(rows$id, rows$stop), ]
  rows$start <- ifelse(duplicated(rows$id), c(0, rows$stop[-nrow(rows)]), 0)
  rows
}

# For each, the arguments of rt_subgroup(). "Greater" is fewer events where there is a time.
endpoint_calls <- function(trial) {
  list(
    rates = list(events ~ z + offset(log(years)), trial, alternative = "less"),
    recurrent = list(
      Surv(start, stop, recurred) ~ z, as_intervals(trial),
      design = by_patient_id, alternative = "greater"
    ),
    risks = list(
      Surv(time, end) ~ z, trial, cause = "relapse", horizon = 0.8, alternative = "greater"
    ),
    odds = list(grade ~ z, trial, measure = "odds_ratio", alternative = "less")
  )
}
