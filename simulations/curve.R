# The band, the error and the tests of effect_curve(), in synthetic trials of 1,000 patients. The
# marker is log-normal and strongly prognostic.
#
# Rscript simulations/curve.R [trials in each cell] [pattern of the measures' names]

library(adasplit)
library(survival)

arguments <- replace(c("400", "."), seq_along(commandArgs(TRUE)), commandArgs(TRUE))
n <- 1000

# Each gives an effect in standard units from the marker.
shapes <- list(
  flat = function(x) 0.3 + 0 * x, straight = function(x) 0.35 * (x - 0.5),
  bending = function(x) 0.7 * exp(-log(x)^2 / 0.6) - 0.1
)

follow <- function(rate) {
  times <- cbind(rexp(n, rate), runif(n, 1, 6))
  Surv(pmin(times[, 1], times[, 2]), times[, 1] < times[, 2])
}

# `draw` takes each patient's prognosis and their effect, which is 0 for a control. `truth` is on
# the scale of the link, and `peer` fits a regression on that scale.
measure <- function(name, draw, link = log, truth = function(lean, effect) effect, peer = NULL,
                    horizon = NULL) {
  as.list(environment())
}

binary <- function(risk) function(lean, effect) rbinom(n, 1, risk(lean, effect))

graded <- function(lean, effect) ordered(findInterval(rlogis(n, lean + effect), -2:2))

timed <- function(lean, effect) follow(0.4 * exp(lean - effect))

lowered <- function(lean, effect) -effect

linear <- function(formula, data) lm(formula, data)

general <- function(family) function(formula, data) glm(formula, family, data)

measures <- list(
  means = measure("difference", function(lean, effect) {
    rexp(n) + lean + effect
  }, identity, peer = linear),
  risks = measure("difference", binary(function(lean, effect) {
    0.1 + 0.4 * plogis(2 * lean) + effect / 4
  }), identity, function(lean, effect) effect / 4, linear),
  risk_ratio = measure("risk_ratio", binary(function(lean, effect) {
    0.6 * plogis(2 * lean) * exp(-effect)
  }), truth = lowered, peer = general(poisson)),
  odds_ratio = measure("odds_ratio", binary(function(lean, effect) {
    plogis(2 * lean - 0.5 + effect)
  }), peer = general(binomial)),
  rare = measure("odds_ratio", binary(function(lean, effect) {
    plogis(lean - 3 + effect)
  }), peer = general(binomial)),
  rate_ratio = measure("rate_ratio", function(lean, effect) {
    rnbinom(n, 1, mu = exp(lean - effect))
  }, truth = lowered, peer = general(poisson)),
  hazard_ratio = measure("hazard_ratio", timed, truth = lowered, peer = coxph),
  common_odds = measure("odds_ratio", graded),
  win_odds = measure("win_odds", function(lean, effect) {
    ordered(round(10 * rnorm(n, lean + effect)))
  }, truth = function(lean, effect) qlogis(pnorm(effect / sqrt(2)))),
  # Those who fail before the horizon lose half of it on average.
  rmst = measure("rmst", function(lean, effect) {
    early <- runif(n) < 0.5 - 0.3 * plogis(2 * lean) - effect / 8
    Surv(ifelse(early, runif(n), runif(n, 1, 3)), early | runif(n) < 0.5)
  }, identity, function(lean, effect) effect / 16, horizon = 1),
  risk_by_a_time = measure("risk_ratio", function(lean, effect) {
    follow(-log(1 - 0.6 * plogis(2 * lean) * exp(-effect)))
  }, truth = lowered, horizon = 1)
)

by_spline <- function(measure, trial, values) {
  basis <- splines::ns(trial$x, 3)
  fit <- measure$peer(y ~ z * basis, c(trial, list(basis = basis)))
  drop(cbind(1, predict(basis, values)) %*% coef(fit)[grep("^z", names(coef(fit)))])
}

# Each holds 40% of the patients, or fewer at the ends, and stands at its median.
by_windows <- function(measure, trial, values) {
  windows <- vapply(0:10 / 10, function(centre) {
    inside <- trial[abs(rank(trial$x) / n - centre) <= 0.2, ]
    c(median(inside$x), coef(measure$peer(y ~ z, inside))[["z"]])
  }, numeric(2))
  approx(windows[1, ], windows[2, ], values, rule = 2)$y
}

one_trial <- function(measure, shape) {
  trial <- data.frame(x = pmin(exp(rnorm(n, sd = 0.6)), 5), z = sample(n) %% 2)
  trial$y <- measure$draw(log(trial$x), trial$z * shape(trial$x))
  curve <- suppressWarnings(effect_curve(
    y ~ z, trial, ~x,
    measure = measure$name, horizon = measure$horizon, threads = 1
  ))
  truth <- measure$truth(log(curve$value), shape(curve$value))
  # Errors are averaged over the patients, not over the axis.
  weights <- dlnorm(curve$value, sdlog = 0.6)
  error <- function(fitted) weighted.mean((fitted - truth)^2, weights)
  of_peer <- function(fit) {
    if (is.null(measure$peer)) NA else error(suppressWarnings(fit(measure, trial, curve$value)))
  }
  c(
    band = all(measure$link(curve$band.low) <= truth & truth <= measure$link(curve$band.high)),
    unlist(glance(curve)[c("p.heterogeneity", "p.trend")]) <= 0.05,
    ours = error(measure$link(curve$estimate)), spline = of_peer(by_spline),
    windows = of_peer(by_windows)
  )
}

cat("| Measure | Band: flat, straight, bending | Flat: both tests | Error over each peer's |\n")
for (name in grep(arguments[2], names(measures), value = TRUE)) {
  set.seed(1)
  means <- vapply(shapes, function(shape) {
    rowMeans(replicate(as.integer(arguments[1]), one_trial(measures[[name]], shape)))
  }, numeric(6))
  ratios <- sqrt(mean(means["ours", ]) / rowMeans(means[c("spline", "windows"), ]))
  shown <- function(values) toString(sprintf("%.3f", values))
  cat("|", name, "|", shown(means["band", ]), "|", shown(means[2:3, 1]), "|", shown(ratios), "|\n")
}
