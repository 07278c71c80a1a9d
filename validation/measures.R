# The true value of each measure. Nothing here uses the package.

# Each takes both potential outcomes of a population, of which `share` would be treated. `site` is
# what `strata()` holds, or NULL.

mean_difference <- function(y1, y0, ...) mean(as.double(y1) - as.double(y0))

mean_ratio <- function(y1, y0, ...) mean(y1) / mean(y0)

odds_of <- function(chance) chance / (1 - chance)

odds_ratio <- function(y1, y0, ...) odds_of(mean(y1)) / odds_of(mean(y0))

rate_ratio <- function(y1, y0, ...) sum(y1[, 1]) / sum(y1[, 2]) * sum(y0[, 2]) / sum(y0[, 1])

win_probability <- function(y1, y0, ...) {
  n <- length(y1)
  (mean(rank(c(as.double(y1), as.double(y0)))[seq_len(n)]) - (n + 1) / 2) / n
}

win_odds <- function(y1, y0, ...) odds_of(win_probability(y1, y0))

# Where a model does not hold, its true value is the one that it would fit to the population.
common_odds <- function(y1, y0, site, share) {
  grades <- data.frame(
    y = ordered(rep(levels(y1), 2), levels(y1)), z = rep(1:0, each = nlevels(y1))
  )
  counts <- c(share * table(y1), (1 - share) * table(y0))
  cuts <- qlogis(cumsum(tapply(counts, grades$y, sum))[-nlevels(y1)] / length(y1))
  exp(coef(MASS::polr(y ~ z, grades, counts, c(0, cuts), control = list(reltol = 1e-13)))[[1]])
}

# `toler.inf` stills a false warning where the ratio is 1.
cox_ratio <- function(y1, y0, site, share, strata = rep(site, 2)) {
  z <- rep(c(1, 0), c(nrow(y1), nrow(y0)))
  fitter <- if (ncol(y1) == 2) survival::coxph.fit else survival::agreg.fit
  exp(fitter(
    cbind(z), rbind(unclass(y1), unclass(y0)), strata = strata, offset = numeric(length(z)),
    init = NULL, control = survival::coxph.control(toler.inf = 1e6),
    weights = ifelse(z == 1, share, 1 - share), method = "efron", rownames = NULL, resid = FALSE
  )$coefficients[[1]])
}

first_cause <- function(y) cbind(y[, 1], y[, 2] == 1)

cause_ratio <- function(y1, y0, ...) cox_ratio(first_cause(y1), first_cause(y0), ...)

# A row for each interval at risk, from each patient's count of events and length of follow-up.
# Their times are spread over it from a random point.
intervals_at_risk <- function(y) {
  count <- replace(y[, 1], is.na(y[, 1]), 0)
  id <- rep(seq_along(count), count + 1)
  turn <- sequence(count + 1)
  last <- turn > count[id]
  end <- y[id, 2] * ifelse(last, 1, (1000 * y[id, 3] + turn * sqrt(5)) %% 1)
  end <- end[order(id, end)]
  start <- ifelse(turn == 1, 0, c(0, end)[seq_along(end)])
  cbind(start, end, recurred = ifelse(is.na(y[id, 1]), NA, !last), id)
}

recurrence_ratio <- function(y1, y0, site, share) {
  rows <- lapply(list(y1, y0), intervals_at_risk)
  patients <- c(rows[[1]][, "id"], rows[[2]][, "id"])
  cox_ratio(rows[[1]][, 1:3], rows[[2]][, 1:3], NULL, share, strata = site[patients])
}

# The Kaplan-Meier curve of any cause just before each time, in order of time.
survival_curve <- function(y) {
  y <- unclass(y)[order(y[, 1], -y[, 2]), ]
  at_risk <- rev(seq_len(nrow(y)))
  before <- c(1, cumprod(1 - (y[, 2] > 0) / at_risk))[seq_len(nrow(y))]
  list(time = y[, 1], before = before, first_cause = (y[, 2] == 1) / at_risk)
}

restricted_mean <- function(y) {
  curve <- survival_curve(y)
  sum(diff(pmin(c(0, curve$time), 1)) * curve$before)
}

# Aalen and Johansen's, by time 1.
risk_of <- function(y) {
  curve <- survival_curve(y)
  sum((curve$before * curve$first_cause)[curve$time <= 1])
}

rmst_difference <- function(y1, y0, ...) restricted_mean(y1) - restricted_mean(y0)

risk_difference <- function(y1, y0, ...) risk_of(y1) - risk_of(y0)

risk_ratio <- function(y1, y0, ...) risk_of(y1) / risk_of(y0)
