# How often 95% intervals cover the true difference, in synthetic trials of 4 subgroups.

library(adasplit)
future::plan("multisession")

replicates <- 300

# One subgroup: the `treated` and `controls` clusters in each of its `blocks`, and the `sizes` that
# a cluster may have. Where sizes vary, larger clusters have lower outcomes.
layout <- function(treated, controls, blocks = 1, sizes = 1, coins = FALSE) {
  counts <- cbind(rep(treated, blocks), rep(controls, blocks))
  list(counts = counts, sizes = sizes, coins = coins, stratified = nrow(counts) > 1)
}

layouts <- list(
  "Complete, 50 against 50" = layout(50, 50),
  "Complete, 20 against 100" = layout(20, 100),
  "Bernoulli, 1:1" = layout(50, 50, coins = TRUE),
  "Bernoulli, 1:5" = layout(20, 100, coins = TRUE),
  "Strata, 4 against 20" = layout(4, 20, blocks = 5),
  "Pairs" = layout(1, 1, blocks = 50),
  "Strata, 1 against 9" = layout(1, 9, blocks = 12),
  "1 against 29, beside 5 against 5" = layout(c(1, 5), c(29, 5)),
  "Clusters of 4" = layout(12, 12, sizes = 4),
  "Clusters of 1 to 4, 1:5" = layout(8, 40, sizes = 1:4),
  "Clusters of 1 to 4 in blocks, 2 against 10" = layout(2, 10, blocks = 10, sizes = 1:4),
  "Clusters of 1 to 8 in pairs" = layout(1, 1, blocks = 12, sizes = 1:8)
)

generate <- function(layout) {
  counts <- layout$counts[rep(seq_len(nrow(layout$counts)), 4), , drop = FALSE]
  block <- rep(seq_len(nrow(counts)), rowSums(counts))
  z <- rep(rep(1:0, nrow(counts)), t(counts))
  if (layout$coins) z <- rbinom(length(z), 1, mean(z))
  size <- layout$sizes[sample.int(length(layout$sizes), length(z), replace = TRUE)]
  shared <- rnorm(nrow(counts), sd = 0.5 * layout$stratified)[block] +
    rnorm(length(z), sd = 0.5 * any(size > 1)) - 2 * size / max(size)
  cluster <- rep(seq_along(z), size)
  x <- replicate(5, rnorm(length(cluster)), simplify = FALSE)
  list2DF(c(stats::setNames(x, paste0("x", 1:5)), list(
    cluster = cluster, z = z[cluster], block = block[cluster],
    subgroup = (block[cluster] - 1) %/% nrow(layout$counts),
    latent = 0.7 * x[[1]] + 0.5 * x[[2]] + shared[cluster] + rnorm(length(cluster))
  )))
}

# `draw` takes a trial with each unit's `rank` in the population, from 0 to 1.
outcome <- function(truth, draw) list(truth = truth, draw = draw)
risks <- function(treated, control) {
  outcome(treated - control, function(d) as.double(d$rank < ifelse(d$z == 1, treated, control)))
}
outcomes <- list(
  "Continuous" = outcome(1, function(d) d$latent + d$z * (1 + 0.5 * d$x3)),
  "Risk 50%" = risks(0.5, 0.5),
  "Risk 5%" = risks(0.05, 0.05),
  "Risk 2%" = risks(0.02, 0.02),
  "Risks 15%, 5%" = risks(0.15, 0.05),
  "Survival" = outcome(0, function(d) {
    time <- exp(0.7 * qnorm(d$rank))
    end <- runif(nrow(d), 1, 6)
    survival::Surv(pmin(time, end), time <= end)
  })
)

# Counts of intervals, by a column without covariates and one with them.
assess <- function(layout, outcome, population) {
  trial <- generate(layout)
  trial$rank <- (findInterval(trial$latent, population) + 0.5) / (length(population) + 1)
  trial$y <- outcome$draw(trial)
  clusters <- if (max(layout$sizes) > 1) ~cluster
  design <- if (layout$coins) {
    design_bernoulli(layout$counts[1] / sum(layout$counts))
  } else {
    design_complete(if (layout$stratified) ~block, clusters)
  }
  timed <- inherits(trial$y, "Surv")
  vapply(list(NULL, ~ x1 + x2 + x3 + x4 + x5), function(covariates) {
    fit <- suppressMessages(suppressWarnings(rt_subgroup(
      y ~ z, trial, ~subgroup, covariates,
      design = design, horizon = if (timed) 1.5, draws = 1, threads = 1
    )))
    binary <- !timed && all(trial$y %in% 0:1)
    c(
      given = sum(!is.na(fit$conf.low)), missing = sum(is.na(fit$conf.low)),
      covered = sum(fit$conf.low <= outcome$truth & outcome$truth <= fit$conf.high, na.rm = TRUE),
      outside = binary * sum(abs(c(fit$estimate, fit$conf.low, fit$conf.high)) > 1, na.rm = TRUE)
    )
  }, numeric(4))
}

counts <- lapply(layouts, function(layout) {
  set.seed(1)
  population <- sort(unlist(replicate(500, generate(layout)$latent, simplify = FALSE)))
  lapply(outcomes, function(outcome) {
    each <- future.apply::future_replicate(
      replicates, assess(layout, outcome, population), future.seed = 1
    )
    rowSums(each, dims = 2)
  })
})

tabulate_cells <- function(cell) t(sapply(counts, sapply, cell))
percent <- function(shares) paste(sprintf("%.1f", 100 * shares), collapse = " / ")
coverage <- function(n) n["covered", ] / n["given", ]
print(knitr::kable(
  tabulate_cells(function(n) percent(coverage(n))),
  caption = sprintf("Coverage in percent of %d intervals, plain / adjusted", 4 * replicates)
))

missing <- tabulate_cells(function(n) max(n["missing", ]) / (4 * replicates))
if (any(missing > 0)) {
  missing <- missing[rowSums(missing) > 0, colSums(missing) > 0, drop = FALSE]
  print(knitr::kable(100 * missing, digits = 1, caption = "Intervals that are missing, in percent"))
}
cat(sprintf(
  "\nLowest coverage: %s%%. Risk differences or limits outside [-1, 1]: %d.\n",
  percent(min(tabulate_cells(function(n) min(coverage(n))))),
  sum(tabulate_cells(function(n) sum(n["outside", ])))
))
