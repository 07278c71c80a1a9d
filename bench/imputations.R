# A report of twenty imputations, beside the same fits, pooling and tests of interaction by mice.

source("bench/timing.R")

set.seed(1)
n <- 1000
terms <- paste0("g", 1:4)
trial <- data.frame(z = sample(n) %% 2, x = rnorm(n))
trial[terms] <- lapply(rep(2:3, 2), function(count) factor(sample(count, n, TRUE)))
trial <- transform(trial, y = x + rnorm(n), event = rbinom(n, 1, plogis(x)))
trial[runif(n) < 0.2, c("y", "event")] <- NA
imputed <- mice::mice(trial, m = 20, maxit = 1, printFlag = FALSE)

by_hand <- function(fit) {
  sets <- mice::complete(imputed, "all")
  summary(mice::pool(lapply(sets, fit)), conf.int = TRUE)
  for (term in terms) {
    for (level in levels(trial[[term]])) {
      fits <- lapply(sets, function(set) fit(set[set[[term]] == level, ]))
      summary(mice::pool(fits), conf.int = TRUE)
    }
    mice::D1(lapply(sets, fit, paste("z *", term)), lapply(sets, fit, term))
  }
}

fitters <- list(
  lm = function(data, more = NULL) lm(reformulate(c("z", "x", more), "y"), data),
  glm = function(data, more = NULL) glm(reformulate(c("z", "x", more), "event"), binomial, data)
)

heading("Twenty imputations in ten subgroups", "Report (s)", "By hand (s)", "Ratio")
# The first includes starting Java.
for (name in names(fitters)) {
  fit <- fitters[[name]](trial)
  ours <- seconds(subgroup_report(fit, imputed, reformulate(terms)), 1, warm = 0)
  peer <- seconds(by_hand(fitters[[name]]), 1, warm = 0)
  report(name, ours, peer, ours / peer, "at most 1")
}
