#' Simulate a synthetic trial
#'
#' Each unit is treated with probability 1/2, and `y = mu + (z - 1/2) * tau + noise`. `mu` is linear
#' in `x1` to `x5`, with slopes drawn anew for each trial from N(1, 1). The five subgroups are the
#' quintiles of `x1`. Covariates are uniform from -1/2 to 1/2 unless stated.
#'
#' | Scenario | Covariates | `tau`, times `effect` |
#' |---|---|---|
#' | `"paper"` | 5, of which two are binary | `0.5 + x1 + ... + x5` |
#' | `"constant"` | 5 | 0.4 |
#' | `"wide"` | 20 | 0.4 |
#' | `"flip"` | 5 | `0.4 + 2 * x2` in subgroups 2 and 4, else `0.4 - 2 * x2` |
#' | `"partial"` | 5 | `0.6 + 2 * x2` in subgroups 4 and 5, else 0 |
#' | `"illustration"` | `x1`, uniform from 0 to 5 | `x1` |
#'
#' `"paper"` and `"illustration"` are from Zhang and Gao (2025). In the first, `x4` and `x5` are 1/2
#' with probability 1/4 and 3/4, and otherwise -1/2. The illustration has one subgroup, and its
#' controls have mean 0.
#'
#' @param n The number of units.
#' @param scenario See the table.
#' @param effect A factor on the effect; 0 makes every null true.
#' @param sd The standard deviation of the normal noise.
#' @param seed A whole number, which leaves R's generator untouched, or `NULL` to use it.
#' @return A data frame of `y`, `z`, `subgroup`, the covariates and the true effect `tau`, which an
#'   analysis should not use. Its attribute `"mu"` is the true expected outcome.
#' @examples
#' head(simulate_trial(seed = 1))
#' @export
simulate_trial <- function(n = 500, scenario = "paper", effect = 1, sd = 1, seed = NULL) {
  n <- check_whole(n, "n", 5, limits$rows)
  scenarios <- c("paper", "constant", "wide", "flip", "partial", "illustration")
  scenario <- check_choice(scenario, "scenario", scenarios)
  check_number(effect, "effect")
  check_number(sd, "sd", 0)
  with_optional_seed(seed, {
    x <- simulate_covariates(n, scenario)
    count <- if (scenario == "illustration") 1 else 5
    group <- ceiling(count * rank(x$x1, ties.method = "first") / n)
    tau <- effect * scenario_effect(scenario, x, group)
    mu <- if (scenario == "illustration") {
      tau / 2
    } else {
      Reduce(`+`, Map(function(column, b) b * (column + 0.5), x[1:5], stats::rnorm(5, 1)))
    }
    z <- stats::rbinom(n, 1, 0.5)
    y <- mu + (z - 0.5) * tau + stats::rnorm(n, sd = sd)
    subgroup <- structure(as.integer(group), levels = paste0("G", seq_len(count)), class = "factor")
    trial <- list2DF(c(list(y = y, z = z, subgroup = subgroup), x, list(tau = tau)))
    structure(trial, mu = mu, synthetic = TRUE)
  })
}

simulate_covariates <- function(n, scenario) {
  if (scenario == "illustration") {
    return(list(x1 = stats::runif(n, 0, 5)))
  }
  names <- paste0("x", seq_len(if (scenario == "wide") 20 else 5))
  x <- lapply(stats::setNames(nm = names), function(name) stats::runif(n, -0.5, 0.5))
  if (scenario == "paper") {
    x$x4 <- (x$x4 > 0.25) - 0.5
    x$x5 <- (x$x5 > -0.25) - 0.5
  }
  x
}

scenario_effect <- function(scenario, x, group) {
  switch(scenario,
    paper = 0.5 + Reduce(`+`, x),
    flip = 0.4 + ifelse(group %in% c(2, 4), 2, -2) * x$x2,
    partial = (group >= 4) * (0.6 + 2 * x$x2),
    illustration = x$x1,
    rep(0.4, length(group))
  )
}
