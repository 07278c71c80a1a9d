# The outcomes of synthetic trials. Nothing here uses the package.

graded <- function(cuts) {
  function(latent, ...) ordered(findInterval(latent, cuts), levels = 0:length(cuts))
}

# Half of the patients have a rival event by time 2, if there is one.
timed <- function(rate, clock = identity, rival = FALSE) {
  function(latent, dropout, luck) {
    time <- -pnorm(latent, lower.tail = FALSE, log.p = TRUE) / rate
    other <- if (rival) qexp(luck, 0.35) else Inf
    first <- clock(pmin(time, other))
    end <- clock(pmin(dropout, 2))
    status <- (first <= end) * (1 + (other < time))
    survival::Surv(pmin(first, end), if (rival) factor(status, 0:2) else status)
  }
}

half_years <- function(time) ceiling(2 * time) / 2

timed_forms <- function(...) {
  list(
    plain = timed(0.7, ...), timed = timed(0.7, ...), rare = timed(0.05, ...),
    tied = timed(0.7, half_years, ...), skewed = timed(0.7, function(time) time^3, ...)
  )
}

# Overdispersed, since patients' rates vary about as much as their mean, and more with `power`.
counted <- function(rate, power = 1, sign = 1) {
  function(latent, dropout, luck) {
    years <- pmin(dropout, 2)
    cbind(qpois(luck, rate * years * log1p(exp(2 * sign * latent))^power), years, luck)
  }
}

counted_forms <- function(...) {
  list(
    plain = counted(0.7, ...), timed = counted(0.7, ...), rare = counted(0.04, ...),
    skewed = counted(0.4, power = 2, ...)
  )
}

# As if everyone were followed to the end.
plain_counts <- function(form) function(latent, dropout, luck) form(latent, Inf, luck)[, 1]

log_rank_score <- function(y) {
  time <- y[, 1]
  jumps <- (y[, 2] == 1) / rank(-time, "keep", "max")
  hazard <- cumsum(replace(jumps, is.na(jumps), 0)[order(time)])
  hazard[rank(time, "keep", "max")] - (y[, 2] == 1)
}

excess_count <- function(y) y[, 1] - y[, 2] * mean(y[, 1], na.rm = TRUE) / mean(y[, 2])

failed_early <- function(y) y[, 2] == 1 & y[, 1] <= 1

any_counted <- function(y) mean(y[, 1] > 0)

with_years <- function(trial) {
  trial$years <- trial$y[, 2]
  trial$y <- trial$y[, 1]
  trial
}

with_intervals <- function(trial) {
  rows <- intervals_at_risk(trial$y)
  list2DF(c(lapply(trial[names(trial) != "y"], `[`, rows[, "id"]), as.data.frame(rows)))
}

# An endpoint is a measure of an outcome.
# * `value` gives its true effect, and `tested` the average that a studentized test is about, by
#   the kind of score.
# * `forms` turn a patient's latent value, which is near a standard normal, their time of dropout
#   and a uniform draw into an outcome. A higher latent value makes it "greater". A kind of data
#   applies if its form is here.
# * `events` gives the share of patients with an event, if few events make a row sparse.
# * `score` gives what a vector as `mu` predicts.
# * `unpack` makes the columns that `formula` names, and `arguments` go with it.
# * An `additive` one can have a constant added. A `modelled` one assumes a model unless `robust`.
#   One that is `by_patient` has several rows for each.
endpoint <- function(value, tested, forms, events, score = as.double, formula = y ~ arm,
                     unpack = identity, arguments = list(), additive = FALSE, modelled = FALSE,
                     by_patient = FALSE) {
  if (is.function(tested)) tested <- list(raw = tested, rank = tested)
  as.list(environment())
}

numeric_endpoint <- function(value, forms, ..., crowded = 0.5) {
  events <- function(y) if (mean(y == 0) > crowded) mean(y != 0) else Inf
  endpoint(value, list(raw = mean_difference, rank = win_probability), forms, events, ...)
}

binary_endpoint <- function(value) {
  above <- function(cut) function(latent, ...) as.double(latent > cut)
  forms <- list(plain = above(0.3), rare = above(1.7), frequent = above(-1.3))
  endpoint(value, mean_difference, forms, function(y) min(mean(y), 1 - mean(y)))
}

ordinal_endpoint <- function(value) {
  forms <- list(
    plain = graded(seq(-1.5, 1.5, 0.6)), tied = graded(c(-1, 1)),
    skewed = graded(c(0, 0.7, 1.2, 1.6, 2)), rare = graded(c(1.5, 2))
  )
  events <- function(y) if (mean(y == 0) > 0.8) mean(y != 0) else Inf
  endpoint(value, win_probability, forms, events, function(y) rank(y, "keep") / length(y))
}

timed_endpoint <- function(value, rival = FALSE, horizon = NULL, tested = cause_ratio,
                           score = log_rank_score, ...) {
  endpoint(
    value, tested, timed_forms(rival = rival), function(y) mean(failed_early(y)), score,
    arguments = list(horizon = horizon, cause = if (rival) "1"), ...
  )
}

risk_endpoint <- function(value, rival = FALSE) {
  timed_endpoint(value, rival, 1, risk_difference, function(y) 1 - failed_early(y))
}

endpoints <- list(
  "numeric:difference" = numeric_endpoint(mean_difference, additive = TRUE, list(
    plain = function(latent, ...) latent,
    tied = function(latent, ...) qnbinom(pnorm(pmin(latent, 6)), size = 0.5, mu = 1.5),
    skewed = function(latent, ...) exp(latent),
    gamma = function(latent, ...) qgamma(pnorm(pmin(latent, 6)), 0.7),
    rare = function(latent, ...) (latent > 1.5) * round(2 * latent)
  )),
  "numeric:rate_ratio" = numeric_endpoint(
    mean_ratio, lapply(counted_forms()[c("plain", "rare", "skewed")], plain_counts), crowded = 0
  ),
  "binary:difference" = binary_endpoint(mean_difference),
  "binary:odds_ratio" = binary_endpoint(odds_ratio),
  "binary:risk_ratio" = binary_endpoint(mean_ratio),
  "binary:rate_ratio" = binary_endpoint(mean_ratio),
  "ordinal:win_probability" = ordinal_endpoint(win_probability),
  "ordinal:win_odds" = ordinal_endpoint(win_odds),
  "ordinal:odds_ratio" = ordinal_endpoint(common_odds),
  "survival:rmst" = timed_endpoint(rmst_difference, horizon = 1),
  "survival:hazard_ratio" = timed_endpoint(cause_ratio, modelled = TRUE),
  "survival:difference" = risk_endpoint(risk_difference),
  "survival:risk_ratio" = risk_endpoint(risk_ratio),
  "competing:hazard_ratio" = timed_endpoint(cause_ratio, rival = TRUE, modelled = TRUE),
  "competing:difference" = risk_endpoint(risk_difference, rival = TRUE),
  "competing:risk_ratio" = risk_endpoint(risk_ratio, rival = TRUE),
  "count:rate_ratio" = endpoint(
    rate_ratio, rate_ratio, counted_forms(), any_counted, excess_count,
    y ~ arm + offset(log(years)), with_years
  ),
  "recurrent:hazard_ratio" = endpoint(
    recurrence_ratio, recurrence_ratio, counted_forms(sign = -1), any_counted,
    function(y) -excess_count(y), Surv(start, end, recurred) ~ arm, with_intervals,
    by_patient = TRUE
  )
)
