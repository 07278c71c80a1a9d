# Where a model is right, the power of its randomization test beside that of its own, and the
# coverage of its interval. The synthetic trials have 200 patients.
#
# Rscript simulations/models.R [trials for each model] [pattern of the models' names]

library(adasplit)
library(survival)

arguments <- c("1000", ".")
arguments[seq_along(commandArgs(TRUE))] <- commandArgs(TRUE)
n <- 200

with_outcome <- function(outcome) function(trial, lean) cbind(trial, y = outcome(lean))

graded <- function(lean) ordered(findInterval(rlogis(n, lean), -1:2))

censored <- function(trial, lean) {
  times <- cbind(rexp(n, exp(lean)), runif(n, 0, 3))
  cbind(trial, time = pmin(times[, 1], times[, 2]), died = times[, 1] < times[, 2])
}

# Three visits, with an effect that grows. Patients leave after a low value.
visited <- function(trial, lean) {
  values <- outer(lean, 1:3 / 3) + sqrt(0.6) * rnorm(n) + sqrt(0.4) * rnorm(3 * n)
  stays <- matrix(runif(2 * n), n) > plogis(-2 - values[, 1:2])
  rows <- cbind(trial, y = c(values), week = rep(1:3, each = n), visit = relevel(gl(3, n), "3"))
  rows[c(rep(TRUE, n), stays[, 1], stays[, 1] & stays[, 2]), ]
}

model <- function(effect, draw, fit, link = exp, at = NULL) as.list(environment())

models <- list(
  lm = model(0.35, with_outcome(function(lean) rnorm(n, lean)), link = identity, function(data) {
    lm(y ~ z + x, data)
  }),
  glm = model(0.8, with_outcome(function(lean) rbinom(n, 1, plogis(lean - 0.7))), function(data) {
    glm(y ~ z + x, binomial, data)
  }),
  glm.nb = model(0.42, with_outcome(function(lean) rnbinom(n, 2, mu = exp(lean))), function(data) {
    MASS::glm.nb(y ~ z + x, data)
  }),
  polr = model(0.65, with_outcome(graded), function(data) MASS::polr(y ~ z + x, data)),
  coxph = model(0.42, censored, function(data) coxph(Surv(time, died) ~ z + x, data)),
  gls = model(0.38, visited, link = identity, at = list(visit = "3"), function(data) {
    nlme::gls(
      y ~ (z + x) * visit, data, nlme::corSymm(form = ~ week | id),
      nlme::varIdent(form = ~ 1 | visit)
    )
  })
)

# The model's own test is the one that its interval inverts.
one_trial <- function(model) {
  trial <- data.frame(id = seq_len(n), z = sample(n) %% 2, x = rnorm(n))
  data <- model$draw(trial, 0.7 * trial$x + model$effect * trial$z)
  row <- suppressMessages(suppressWarnings(rt_subgroup(
    model$fit(data), data,
    alternative = "two.sided", studentize = TRUE, draws = 1999, at = model$at, threads = 1
  )))
  truth <- model$link(model$effect)
  c(
    own = row$conf.low > model$link(0), ours = row$p.value <= 0.05,
    coverage = row$conf.low < truth && truth < row$conf.high
  )
}

cat("| Model | Its own test | Randomization test | Loss (standard error) | Coverage |\n")
for (name in grep(arguments[2], names(models), value = TRUE)) {
  set.seed(1)
  seen <- replicate(as.integer(arguments[1]), one_trial(models[[name]]))
  loss <- seen["own", ] - seen["ours", ]
  cat(sprintf(
    "| `%s` | %.3f | %.3f | %.3f (%.3f) | %.3f |\n", name, mean(seen["own", ]),
    mean(seen["ours", ]), mean(loss), sd(loss) / sqrt(length(loss)), mean(seen["coverage", ])
  ))
}
