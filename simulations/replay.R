# Power under replayed designs, in synthetic trials of 200 patients with a strong time trend,
# prognostic factors and missing outcomes. Each is also analysed as if completely randomized.

library(adasplit)
future::plan("multisession")

designs <- list(
  "Minimization" = design_minimization(~ site + stage + sex, ~entry),
  "Blocks of 4 or 6" = design_blocks(c(4, 6), ~entry, ~ site + stage),
  "Blocks of 6, 2:1" = design_blocks(6, ~entry, ~site, c(2, 1))
)

# `effects` are those of the subgroups, which no design balances.
generate <- function(design, effects, n = 200) {
  trial <- data.frame(
    entry = sample(n), site = factor(sample(4, n, TRUE)), stage = sample(3, n, TRUE),
    sex = rbinom(n, 1, 0.5), subgroup = factor(sample(length(effects), n, TRUE))
  )
  trial$z <- allocate(design, trial)
  trial$tau <- effects[trial$subgroup]
  trial$y <- 4 * trial$entry / n + c(-1, 0, 0, 2)[trial$site] + trial$stage + trial$sex +
    trial$z * trial$tau + rnorm(n)
  trial$y[runif(n) < 0.05 * trial$stage] <- NA
  trial
}

simulate <- function(design, effects, reps, methods) {
  suppressWarnings(rt_power(
    function() generate(design, effects), methods = methods, draws = 399, reps = reps, seed = 1
  ))
}

show <- function(table, caption) print(knitr::kable(t(table), digits = 3, caption = caption))

power <- sapply(designs, function(design) {
  analyses <- function(covariates) {
    list(list(design = design, covariates = covariates), list(covariates = covariates))
  }
  methods <- c(analyses(NULL), analyses(~ site + stage + sex + entry))
  names(methods) <- c("Replayed", "As complete", "Replayed, adjusted", "As complete, adjusted")
  stats::setNames(simulate(design, 0.4, 1000, methods)$power, names(methods))
})
show(power, "Power for an effect of 0.4 in the whole trial (1,000 trials)")
