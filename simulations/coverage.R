# How often 95% intervals cover the true effect: 500 synthetic trials of 4 subgroups for each row.

library(adasplit)
future::plan("multisession")

# `width` units a cluster, and blocks of `sets` times one treated and `controls` control clusters.
layout <- function(width = 1, sets = NULL, controls = 1, coins = FALSE) {
  list(width = width, sets = sets, controls = controls, coins = coins)
}

generate <- function(layout, outcome) {
  block <- if (is.null(layout$sets)) 1 else layout$sets * (1 + layout$controls)
  per_subgroup <- block * round(100 / layout$width / block)
  clusters <- 4 * per_subgroup
  stratum <- if (is.null(layout$sets)) rep(1, clusters) else (seq_len(clusters) - 1) %/% block
  arms <- rep_len(c(1, rep(0, layout$controls)), clusters)
  z <- if (layout$coins) rbinom(clusters, 1, mean(arms)) else ave(arms, stratum, FUN = sample)
  cluster <- rep(seq_len(clusters), each = layout$width)
  trial <- data.frame(
    cluster,
    z = z[cluster], stratum = stratum[cluster], subgroup = (cluster - 1) %/% per_subgroup,
    x = matrix(rnorm(5 * length(cluster)), ncol = 5)
  )
  shared <- rnorm(clusters, sd = 0.5)[cluster] + rnorm(clusters, sd = 0.5)[trial$stratum + 1]
  latent <- 0.7 * trial$x.1 + 0.5 * trial$x.2 + shared * (layout$width > 1 || block > 1) +
    rnorm(nrow(trial))
  trial$y <- switch(outcome,
    continuous = latent + trial$z * (1 + 0.5 * trial$x.3),
    binary = as.double(latent > 0),
    survival = survival::Surv(
      pmin(exp(latent / 2), censored <- runif(nrow(trial), 1, 6)), exp(latent / 2) <= censored
    )
  )
  trial
}

coverage <- function(layout, outcome) {
  clusters <- if (layout$width > 1) ~cluster
  design <- if (layout$coins) {
    design_bernoulli(1 / (1 + layout$controls), clusters)
  } else {
    design_complete(if (!is.null(layout$sets)) ~stratum, clusters)
  }
  truth <- if (outcome == "continuous") 1 else 0
  covered <- future.apply::future_replicate(500, future.seed = 1, {
    trial <- generate(layout, outcome)
    vapply(list(NULL, ~ x.1 + x.2 + x.3 + x.4 + x.5), function(covariates) {
      fit <- suppressWarnings(rt_subgroup(
        y ~ z, trial, ~subgroup, covariates,
        design = design, horizon = if (outcome == "survival") 1.5, draws = 1, threads = 1
      ))
      mean(fit$conf.low <= truth & truth <= fit$conf.high, na.rm = TRUE)
    }, 0)
  })
  paste(sprintf("%.1f", 100 * rowMeans(covered)), collapse = " / ")
}

layouts <- list(
  "Complete" = layout(),
  "Complete, 1:5" = layout(controls = 5),
  "Bernoulli" = layout(coins = TRUE),
  "Bernoulli, 1:5" = layout(controls = 5, coins = TRUE),
  "Strata of 20" = layout(sets = 10),
  "Strata of 24, 1:5" = layout(sets = 4, controls = 5),
  "Pairs" = layout(sets = 1),
  "Clusters of 4" = layout(width = 4),
  "Clusters of 2, 1:5" = layout(width = 2, controls = 5),
  "Paired clusters of 4" = layout(width = 4, sets = 1)
)
outcomes <- c("continuous", "binary", "survival")
table <- sapply(outcomes, function(outcome) vapply(layouts, coverage, "", outcome))
print(knitr::kable(table, caption = "Coverage in percent, unadjusted / adjusted"))
