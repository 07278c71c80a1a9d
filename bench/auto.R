# `draws = "auto"`: its time beside coxph() and beside fixed draws, and its spread between seeds.

source("bench/timing.R")
library(survival)

# A synthetic survival trial, in which a quarter of the patients have an event. Each ten terms have
# 25 rows, and neighbours are correlated. The hazard ratio is tuned to give an overall z.
survival_trial <- function(n, z, terms = 10, seed = 1) {
  set.seed(seed)
  sizes <- list(c(5, 5), c(4, 6), c(2, 8), c(3, 3, 4), c(3, 3, 6, 8))[c(1:5, 2, 2, 4, 3, 4)]
  trial <- data.frame(arm = sample(n) %% 2)
  latent <- rnorm(n)
  for (term in seq_len(terms)) {
    latent <- 0.3 * latent + sqrt(0.91) * rnorm(n)
    parts <- sizes[[(term - 1) %% 10 + 1]]
    trial[[paste0("g", term)]] <- cut(pnorm(latent), c(0, cumsum(parts)) / sum(parts))
  }
  untreated <- rexp(n, exp(0.4 * (as.integer(trial$g6) - 1) - 0.2 * as.integer(trial$g4)))
  follow_up <- runif(n, 0.2, 0.5)
  with_ratio <- function(log_ratio) {
    time <- untreated * exp(-log_ratio * trial$arm)
    cbind(trial, time = pmin(time, follow_up), event = time <= follow_up)
  }
  overall_z <- function(log_ratio) {
    -coef(summary(coxph(Surv(time, event) ~ arm, with_ratio(log_ratio))))[, "z"]
  }
  with_ratio(if (z == 0) 0 else uniroot(function(value) overall_z(value) - z, c(-2, 1))$root)
}

terms_of <- function(trial) grep("^g", names(trial), value = TRUE)

auto_report <- function(trial, ...) {
  subgroup_report(Surv(time, event) ~ arm, trial, reformulate(terms_of(trial)), draws = "auto", ...)
}

cox_loop <- function(trial) {
  coxph(Surv(time, event) ~ arm, trial)
  for (term in terms_of(trial)) {
    trial$level <- trial[[term]]
    lapply(split(trial, trial$level), function(part) coxph(Surv(time, event) ~ arm, part))
    anova(coxph(Surv(time, event) ~ arm * level, trial))
  }
}

# The time depends on the p-values, so each figure is the mean over two trials.
over_trials <- function(analyse, n, z, terms = 10) {
  mean(vapply(1:2, function(seed) {
    trial <- survival_trial(n, z, terms, seed)
    seconds(analyse(trial), 1, if (seed == 1 && n * terms <= 1e4) 3 else 0)
  }, 0))
}

heading("A report of 25 rows", "\"auto\" (s)", "Peer (s)", "Ratio")
for (n in c(1000, 20000)) {
  for (z in c(0, 3)) {
    case <- sprintf("%d patients, %s", n, if (z == 0) "no effect" else "z = 3")
    ours <- over_trials(auto_report, n, z)
    peer <- over_trials(cox_loop, n, z)
    target <- paste("at most", if (n == 1000) 4 else 2)
    report(paste0(case, ", against `coxph()`"), ours, peer, ours / peer, target)
    thirty <- over_trials(auto_report, n, z, 30)
    report("The same with 30 terms, against 10", thirty, ours, thirty / ours, "at most 5")
  }
}

heading("The largest spread of an adjusted p-value, over 40 seeds", "SD", "Mean", "SD / mean")
adjusted <- do.call(rbind, lapply(1:2, function(seed) {
  trial <- survival_trial(1000, 3, seed = seed)
  suppressWarnings(sapply(1:40, function(seed) auto_report(trial, seed = seed)$adj.p.value[-1]))
}))
centre <- rowMeans(adjusted)
spread <- apply(adjusted, 1, sd)
for (band in list(list("Above 0.01", 0.01, 1, 0.07), list("0.04 to 0.06", 0.04, 0.06, 0.03))) {
  inside <- which(centre > band[[2]] & centre < band[[3]])
  worst <- inside[which.max((spread / centre)[inside])]
  ratio <- spread[worst] / centre[worst]
  report(band[[1]], spread[worst], centre[worst], ratio, paste("at most", band[[4]]))
}

heading("Against 10,000 draws", "\"auto\" (s)", "Fixed (s)", "Times as fast")
against_fixed <- function(case, trial, target, ...) {
  times <- vapply(list("auto", 10000), function(draws) {
    seconds(rt_subgroup(y ~ z, trial, ~subgroup, ..., draws = draws), 5, 5)
  }, 0)
  report(case, times[1], times[2], times[2] / times[1], target)
}
without_effect <- function(trial) replace(trial, "y", list(trial$y - trial$z * trial$tau))
trial <- transform(synthetic_trial(9000, 18), subgroup = cut(x1, 8))
against_fixed("The scan, 9,000 units", trial, "at least 2", covariates_up_to(18), "scan")
against_fixed("The same with no effect", without_effect(trial), "", covariates_up_to(18), "scan")
trial <- transform(synthetic_trial(1e5), site = factor(sample.int(100, 1e5, replace = TRUE)))
by_site <- design_complete(~site)
against_fixed("100,000 units in 100 strata", trial, "at least 2", design = by_site)
against_fixed("The same with no effect", without_effect(trial), "", design = by_site)
