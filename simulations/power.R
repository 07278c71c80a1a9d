# Power and family-wise error of every method on the same 1,000 synthetic trials a scenario.

library(adasplit)
future::plan("multisession")

methods <- c("unadjusted", "adjusted", "random_split", "adasplit", "borrow")

scenario <- function(...) function() simulate_trial(...)

# 6% events on average, a risk ratio of `ratio`, 18 covariates of which three carry risk.
rare_binary <- function(ratio) {
  function() {
    x <- matrix(runif(9000 * 18, -0.5, 0.5), 9000, dimnames = list(NULL, paste0("x", 1:18)))
    risk <- exp(rowSums(x[, 1:3]))
    risk <- 0.06 * 2 / (1 + ratio) * risk / mean(risk)
    z <- rbinom(9000, 1, 0.5)
    data.frame(
      x, z,
      y = 1 - rbinom(9000, 1, risk * ratio^z), tau = risk * (1 - ratio),
      subgroup = factor(ceiling(8 * rank(x[, 1]) / 9000))
    )
  }
}

# Only subgroups 4 and 5 respond, through a skewed or a binary outcome.
transformed <- function(transform) {
  function() {
    trial <- simulate_trial(scenario = "partial", effect = 2)
    trial$y <- transform(trial$y - attr(trial, "mu") + trial$x3)
    trial
  }
}

# Tests the true residuals, weighted by the positive part of the true effect.
as_oracle <- function(generate) {
  function() {
    trial <- generate()
    trial$y <- (trial$y - attr(trial, "mu")) * pmax(trial$tau, 0)
    trial
  }
}

scenarios <- list(
  "`paper`" = scenario(),
  "`paper`, sd = sqrt(2)" = scenario(sd = sqrt(2)),
  "`paper`, half the effect" = scenario(effect = 0.5),
  "`constant`" = scenario(scenario = "constant"),
  "`wide`" = scenario(scenario = "wide"),
  "`partial`" = scenario(scenario = "partial"),
  "`flip`" = scenario(scenario = "flip"),
  "Rare binary outcome" = rare_binary(0.75),
  "No effect" = scenario(effect = 0),
  "`partial`, log-normal outcome" = transformed(exp),
  "`partial`, binary outcome" = transformed(function(y) as.double(y > 1))
)
# Where a subgroup is null the oracle has no weights, and its p-value of 1 would sink the others.
with_oracle <- names(scenarios)[c(1:5, 7)]

run <- function(generate, methods) {
  rt_power(generate, draws = 1000, methods = methods, reps = 1000, seed = 1, progress = FALSE)
}
rates <- lapply(scenarios, run, methods)
oracle <- vapply(scenarios[with_oracle], function(s) run(as_oracle(s), "unadjusted")$power, 0)

tabulate_rate <- function(rate) {
  table <- t(vapply(rates, `[[`, numeric(length(methods)), rate))
  colnames(table) <- methods
  table[!is.na(table[, 1]), ]
}
options(knitr.kable.NA = "")
power <- tabulate_rate("power")
print(knitr::kable(cbind(power, oracle = oracle[rownames(power)]), digits = 3, caption = "Power"))
print(knitr::kable(tabulate_rate("fwer"), digits = 3, caption = "Family-wise error"))
cat("\nLargest standard error of a power:", round(max(tabulate_rate("power.se")), 3), "\n")
