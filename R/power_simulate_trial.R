#' Simulate a synthetic trial
#'
#' Each patient is treated with probability 1/2, and `y = mu + (z - 1/2) * tau + noise`. `mu` is
#' linear in `x1` to `x5`, with slopes drawn anew for each trial from N(1, 1). Unless stated, the
#' subgroups are the quintiles of `x1`, and the covariates are uniform from -1/2 to 1/2.
#'
#' | Scenario | Covariates | `tau`, times `effect` |
#' |---|---|---|
#' | `"paper"` | 5, of which two are binary | `0.5 + x1 + ... + x5` |
#' | `"constant"` | 5 | 0.4 |
#' | `"wide"` | 20 | 0.4 |
#' | `"flip"` | 5 | `0.4 + 2 * x2` in subgroups 2 and 4, else `0.4 - 2 * x2` |
#' | `"partial"` | 5 | `0.6 + 2 * x2` in subgroups 4 and 5, else 0 |
#' | `"step"` | 10 | 1 where `x2 > 0.2`, else 0 |
#' | `"u"` | 5 | `4.2 * x2^2` |
#' | `"corner"` | 5 | 1.2 where `x2` and `x3` are both positive, else 0 |
#' | `"own_slope"` | 6 | 0.3 plus twice `x2` in subgroup 1, `x3` in subgroup 2, and so on |
#' | `"one_constant"` | 5 | 0.2, in one subgroup |
#' | `"one_step"` | 5 | 0.5 where `x2 > 0.2`, else 0, in one subgroup |
#' | `"one_slope"` | 5 | `0.1 + x2`, in one subgroup |
#' | `"two_opposite"` | 5 | `0.2 + 1.3 * x2` in subgroup 1 of two, else `0.2 - 1.3 * x2` |
#' | `"illustration"` | `x1`, uniform from 0 to 5 | `x1` |
#'
#' `"paper"` and `"illustration"` are from Zhang and Gao (2025). In the first, `x4` and `x5` are 1/2
#' with probability 1/4 and 3/4, and otherwise -1/2. The illustration has one subgroup, and its
#' controls have mean 0.
#'
#' @param n The number of patients.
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
  # These abbreviations were released, before "corner" made them ambiguous.
  if (isTRUE(scenario %in% c("c", "co"))) {
    scenario <- "constant"
  }
  scenario <- check_choice(scenario, "scenario", scenarios)
  check_number(effect, "effect")
  check_number(sd, "sd", 0)
  with_optional_seed(seed, {
    x <- simulate_covariates(n, scenario)
    count <- switch(sub("_.*", "", scenario), illustration = , one = 1, two = 2, 5)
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

scenarios <- c(
  "paper", "constant", "wide", "flip", "partial", "illustration", "step", "u", "corner",
  "own_slope", "one_constant", "one_step", "one_slope", "two_opposite"
)

simulate_covariates <- function(n, scenario) {
  if (scenario == "illustration") {
    return(list(x1 = stats::runif(n, 0, 5)))
  }
  names <- paste0("x", seq_len(switch(scenario, wide = 20, step = 10, own_slope = 6, 5)))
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
    step = as.double(x$x2 > 0.2),
    u = 4.2 * x$x2^2,
    corner = 1.2 * (x$x2 > 0 & x$x3 > 0),
    own_slope = 0.3 + 2 * do.call(cbind, x)[cbind(seq_along(group), group + 1)],
    one_constant = rep(0.2, length(group)),
    one_step = 0.5 * (x$x2 > 0.2),
    one_slope = 0.1 + x$x2,
    two_opposite = 0.2 + ifelse(group == 1, 1.3, -1.3) * x$x2,
    rep(0.4, length(group))
  )
}
