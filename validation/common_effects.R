# Outcomes whose effect is the same for every patient on their measure's scale, although prognosis
# varies greatly. Nothing here uses the package.

# Each takes a patient's prognosis, which is about as spread as a standard normal, and their
# treatment. It gives the outcome as the endpoint's `forms` do.

halved_risk <- function(prognosis, z) 0.9 * plogis(prognosis) * 0.5^z

lowered_risk <- function(prognosis, z) 0.3 + 0.65 * plogis(1.5 * prognosis) - 0.25 * z

happens <- function(risk) {
  function(prognosis, z) rbinom(length(z), 1, risk(prognosis, z))
}

ended <- function(time, rival) {
  end <- runif(length(time), 1, 4)
  other <- if (rival) rexp(length(time), 0.2) else Inf
  status <- (pmin(time, other) <= end) * (1 + (other < time))
  survival::Surv(pmin(time, other, end), if (rival) factor(status, 0:2) else status)
}

lowered_hazard <- function(rival = FALSE) {
  function(prognosis, z) ended(rexp(length(z), exp(prognosis) * 0.4^z), rival)
}

# The event falls evenly over the time to the horizon, so one difference in risks is also one in
# restricted means. A rival event takes only some of the others.
by_time_one <- function(risk, rival = FALSE) {
  function(prognosis, z) {
    event <- happens(risk)(prognosis, z)
    other <- rival & !event & runif(length(z)) < 0.2
    status <- event + 2 * other
    time <- ifelse(status > 0, runif(length(z)), 2)
    survival::Surv(time, if (rival) factor(status, 0:2) else status)
  }
}

halved_rate <- function(prognosis, z, years = runif(length(z), 1, 2)) {
  n <- length(z)
  cbind(rpois(n, years * exp(0.7 * prognosis) * 0.5^z * rgamma(n, 3, 3)), years, runif(n))
}

raised_grade <- function(cuts) {
  function(prognosis, z) graded(cuts)(prognosis + z + rlogis(length(z), scale = 0.6))
}

# Few grades would tie the best and the worst patients, whose chance of a win then truly differs.
raised_wins <- raised_grade(-5:6)

common_effects <- list(
  "numeric:difference" = function(prognosis, z) prognosis + 0.8 * z + rnorm(length(z)),
  "numeric:rate_ratio" = function(prognosis, z) halved_rate(prognosis, z, 1.5)[, 1],
  "binary:difference" = happens(lowered_risk),
  "binary:odds_ratio" = happens(function(prognosis, z) plogis(prognosis - z)),
  "binary:risk_ratio" = happens(halved_risk),
  "binary:rate_ratio" = happens(halved_risk),
  "ordinal:win_probability" = raised_wins,
  "ordinal:win_odds" = raised_wins,
  "ordinal:odds_ratio" = raised_grade(-2:3),
  "survival:rmst" = by_time_one(lowered_risk),
  "survival:hazard_ratio" = lowered_hazard(),
  "survival:difference" = by_time_one(lowered_risk),
  "survival:risk_ratio" = by_time_one(halved_risk),
  "competing:hazard_ratio" = lowered_hazard(rival = TRUE),
  "competing:difference" = by_time_one(lowered_risk, rival = TRUE),
  "competing:risk_ratio" = by_time_one(halved_risk, rival = TRUE),
  "count:rate_ratio" = halved_rate,
  "recurrent:hazard_ratio" = halved_rate
)
