# A report's estimates and interaction tests, for each measure and design, in synthetic trials of
# 4 subgroups of 100 units. Binary and survival outcomes have about 20 events a subgroup.

library(adasplit)
future::plan("multisession")

replicates <- 300
units <- 400

# The subgroups differ in prognosis and share one marginal effect, `truth`. `draw` turns uniform
# ranks into outcomes, so the truth holds exactly however well the covariates predict those ranks.
risks <- c(0.16, 0.2, 0.26, 0.3)
binary <- function(treat) function(u, z, g) as.double(u < ifelse(z == 1, treat(risks[g]), risks[g]))
timed <- function(rates) {
  function(u, z, g) {
    time <- -log(1 - u) / rates[cbind(g, z + 1)]
    end <- runif(length(u), 0.5, 1.5)
    survival::Surv(pmin(time, end), time <= end)
  }
}
hazards <- -log(1 - risks)
restricted_mean <- function(rate) (1 - exp(-rate)) / rate
longer_lived <- vapply(hazards, function(rate) {
  uniroot(function(new) restricted_mean(new) - restricted_mean(rate) - 0.03, c(0.01, 1))$root
}, 0)
cuts <- function(g) c(-Inf, c(-1, -0.3, 0.3, 1.2) - 0.3 * (g - 2), Inf)
win_chance <- function(shift, g) {
  control <- diff(pnorm(cuts(g)))
  sum(diff(pnorm(cuts(g) - shift)) * (cumsum(control) - control / 2))
}
shifts <- vapply(1:4, function(g) uniroot(function(s) win_chance(s, g) - 0.6, 0:1)$root, 0)
graded <- function(u, z, g) ordered(findInterval(qnorm(u) + z * shifts[g] + 0.3 * (g - 2), cuts(2)))

new_scenario <- function(measure, truth, draw) list(measure = measure, truth = truth, draw = draw)
scenarios <- list(
  "Risk ratio" = new_scenario("risk_ratio", 0.7, binary(function(risk) 0.7 * risk)),
  "Odds ratio" = new_scenario(
    "odds_ratio", 0.65, binary(function(risk) plogis(qlogis(risk) + log(0.65)))
  ),
  "Hazard ratio" = new_scenario("hazard_ratio", 0.7, timed(cbind(hazards, 0.7 * hazards))),
  "Win odds" = new_scenario("win_odds", 1.5, graded),
  "Win probability" = new_scenario("win_probability", 0.6, graded),
  "Mean difference" = new_scenario("difference", 0.5, function(u, z, g) g + qgamma(u, 2) + z / 2),
  "Risk difference" = new_scenario("difference", -0.06, binary(function(risk) risk - 0.06)),
  "RMST difference" = new_scenario("rmst", 0.03, timed(cbind(hazards, longer_lived)))
)

shuffled <- function(within) {
  ave(within, within, FUN = function(stratum) sample(rep_len(0:1, length(stratum))))
}
minimized <- design_minimization(~ site + g, order = ~entry)
blocked <- design_blocks(4, order = ~entry, strata = ~site)

# `shared` names the column whose units have part of their prognosis in common.
new_plan <- function(design, shared, assign) list(design = design, shared = shared, assign = assign)
plans <- list(
  "Complete" = new_plan(design_complete(), "site", function(d) sample(rep(0:1, units / 2))),
  "Bernoulli, 0.3 to 0.7" = new_plan(design_bernoulli(~e), "site", function(d) {
    rbinom(units, 1, d$e)
  }),
  "Strata" = new_plan(design_complete(~site), "site", function(d) shuffled(d$site)),
  "Pairs" = new_plan(design_complete(~pair), "pair", function(d) shuffled(d$pair)),
  "Clusters" = new_plan(design_complete(NULL, ~cluster), "cluster", function(d) {
    sample(rep(0:1, 50))[d$cluster]
  }),
  "Paired clusters" = new_plan(design_complete(~match, ~cluster), "cluster", function(d) {
    shuffled(rep(1:50, each = 2))[d$cluster]
  }),
  "Minimization" = new_plan(minimized, "site", function(d) allocate(minimized, d)),
  "Permuted blocks" = new_plan(blocked, "site", function(d) allocate(blocked, d))
)

# `g` keeps pairs and clusters whole. The terms `a` to `d` cut across them, and carry no prognosis.
generate <- function(scenario, plan) {
  cluster <- rep(1:100, replicate(50, sample(list(c(4, 4), c(3, 5), c(2, 6)), 1)[[1]]))
  match <- (cluster + 1) %/% 2
  trial <- list2DF(list(
    cluster = cluster, match = match, pair = rep(1:200, each = 2), g = (match - 1) %% 4 + 1,
    site = sample(rep(1:5, 80)), entry = sample(units), x1 = rnorm(units), x2 = rnorm(units),
    x3 = rnorm(units)
  ))
  trial[c("a", "b", "c", "d")] <- lapply(c(2, 2, 2, 3), sample, units, replace = TRUE)
  trial$e <- 0.2 + 0.1 * trial$site
  trial$z <- as.double(plan$assign(trial))
  # Sites are drawn so that they cover the normal curve evenly, which keeps the truth exact.
  common <- if (plan$shared == "site") {
    qnorm((trial$site - runif(units)) / 5)
  } else {
    rnorm(units)[trial[[plan$shared]]]
  }
  latent <- 0.6 * trial$x1 + 0.3 * trial$x2 + 0.45 * common + sqrt(0.3475) * rnorm(units)
  trial$y <- scenario$draw(pnorm(latent), trial$z, trial$g)
  trial
}

# One trial's sums, without and with covariates. Ratios are compared on the log scale.
assess <- function(scenario, plan) {
  trial <- generate(scenario, plan)
  scale <- if (grepl("ratio|odds", scenario$measure)) log else identity
  replayed <- !is.null(plan$design$order)
  covariates <- if (replayed) ~ x1 + x2 + x3 + factor(site) else ~ x1 + x2 + x3
  vapply(list(NULL, covariates), function(covariates) {
    report <- suppressMessages(suppressWarnings(subgroup_report(
      y ~ z, trial, ~ g + a + b + c + d, covariates, plan$design,
      measure = scenario$measure, horizon = if (scenario$measure == "rmst") 1,
      multiplicity = "none", draws = 1, threads = 1
    )))
    rows <- as.data.frame(report)[2:5, ]
    rows <- rows[!is.na(rows$conf.low), ]
    error <- scale(rows$estimate) - scale(scenario$truth)
    tests <- report$p.interaction[!duplicated(report$term)][-1]
    c(
      intervals = nrow(rows), error = sum(error), squares = sum(error^2),
      width = sum(scale(rows$conf.high) - scale(rows$conf.low)),
      covered = sum(rows$conf.low <= scenario$truth & scenario$truth <= rows$conf.high),
      tests = sum(!is.na(tests)), rejected = sum(tests <= 0.05, na.rm = TRUE)
    )
  }, numeric(7))
}

# The workers would not find what the functions inside these lists use.
definitions <- as.list(globalenv())
sums <- lapply(scenarios, function(scenario) {
  lapply(plans, function(plan) {
    each <- future.apply::future_replicate(
      replicates, assess(scenario, plan),
      future.seed = 1, future.globals = definitions, future.packages = "adasplit"
    )
    rowSums(each, dims = 2)
  })
})

both <- function(values, format = "%.1f") paste(sprintf(format, values), collapse = " / ")
print(knitr::kable(
  t(sapply(sums, function(by_plan) {
    n <- Reduce(`+`, by_plan)
    intervals <- n["intervals", ]
    c(
      "Bias" = both(round(n["error", ] / intervals, 3) + 0, "%.3f"),
      "Root mean squared error" = both(sqrt(n["squares", ] / intervals), "%.3f"),
      "Adjusted width" = sprintf("%.0f%%", 100 * exp(diff(log(n["width", ] / intervals)))),
      "Missing" = sprintf("%.1f%%", 100 - 25 * min(intervals) / replicates / length(plans))
    )
  })),
  caption = "Estimates over all designs, plain / adjusted; ratios on the log scale"
))

print_rates <- function(count, of, caption) {
  rates <- sapply(sums, sapply, function(n) both(100 * n[count, ] / n[of, ]))
  print(knitr::kable(rates, caption = paste0(caption, ", plain / adjusted")))
}
print_rates("covered", "intervals", sprintf("Coverage in percent of %d intervals", 4 * replicates))
print_rates("rejected", "tests", sprintf("Interactions in percent of %d tests", 5 * replicates))
