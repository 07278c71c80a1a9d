# How often plain and studentized tests reject a zero average effect, in synthetic trials, and how
# often their intervals cover it. The treated arm is the smaller one and has the larger spread.

library(adasplit)
future::plan("multisession")

# A layout is of one subgroup. Independent ones are analysed `together`, which saves time.
layout <- function(controls, units = 200, stratum = NULL, width = 1, blocks = NULL, coins = FALSE,
                   covariates = 0, noise = rnorm, scores = "raw", together = 100, tests = 10000) {
  clusters <- units / width
  step <- if (is.null(stratum)) 1 + controls else stratum
  clusters <- step * ceiling(clusters / step)
  design <- if (!is.null(blocks)) {
    design_blocks(blocks, ~entry, ~site, c(1, controls))
  } else if (coins) {
    design_bernoulli(1 / (1 + controls))
  } else {
    design_complete(if (!is.null(stratum)) ~stratum, if (width > 1) ~cluster)
  }
  list(
    design = design, clusters = clusters, controls = controls, stratum = stratum, width = width,
    blocks = blocks, coins = coins, covariates = covariates, noise = noise, scores = scores,
    together = together, tests = tests
  )
}

assign_arms <- function(layout) {
  count <- layout$together * layout$clusters
  trial <- data.frame(
    cluster = seq_len(count), entry = sample(count), site = sample(8, count, TRUE),
    subgroup = gl(layout$together, layout$clusters),
    stratum = (seq_len(count) - 1) %/% c(layout$stratum, layout$clusters)[1] + 1
  )
  # Clusters are exchangeable within a stratum, so a fixed pattern is as good as a shuffle.
  trial$z <- if (layout$coins || !is.null(layout$blocks)) {
    allocate(layout$design, trial)
  } else {
    rep_len(c(1, rep(0, layout$controls)), count)
  }
  trial
}

generate <- function(layout, spread) {
  trial <- assign_arms(layout)
  trial$shared <- if (layout$width > 1) rnorm(nrow(trial), sd = 0.5) else 0
  sizes <- if (layout$width > 1) 1 + rpois(nrow(trial), layout$width - 1) else 1
  trial <- list2DF(lapply(trial, rep, rep_len(sizes, nrow(trial))))
  trial$x <- matrix(rnorm(nrow(trial) * max(1, layout$covariates)), nrow(trial))
  baseline <- if (!is.null(layout$blocks)) {
    2 * rnorm(8)[trial$site] + 6 * trial$entry / nrow(trial)
  } else if (!is.null(layout$stratum)) {
    2 * rnorm(max(trial$stratum))[trial$stratum]
  } else {
    2 * trial$x[, 1] * (layout$covariates > 0)
  }
  trial$y <- baseline + (trial$shared + layout$noise(nrow(trial))) * ifelse(trial$z == 1, spread, 1)
  trial
}

analyse <- function(trial, layout, ...) {
  suppressMessages(suppressWarnings(rt_subgroup(
    y ~ z, trial, ~subgroup, if (layout$covariates > 0) ~x,
    design = layout$design, alternative = "two.sided", scores = layout$scores,
    multiplicity = "none", draws = 399, threads = 1, ...
  )))
}

# The mean of some rates over all tests of a layout.
rates <- function(layout, measure) {
  rowMeans(future.apply::future_sapply(
    seq_len(layout$tests / layout$together), function(i) measure(), future.seed = 1
  ))
}

# A two-sided p-value of at most 0.1 is a one-sided rejection at 0.05.
rejections <- function(trial, layout, ...) {
  force(trial)
  seed <- sample(1e6, 1)
  unlist(lapply(c(plain = FALSE, studentized = TRUE), function(studentize) {
    fit <- analyse(trial, layout, studentize = studentize, seed = seed, ...)
    rejected <- fit$p.value <= 0.1
    c(
      up = mean(rejected & fit$statistic > 0), down = mean(rejected & fit$statistic < 0),
      both = mean(fit$p.value <= 0.05)
    )
  }))
}

# With symmetric noise the two directions have one level, so they are averaged.
describe_level <- function(rate, symmetric = TRUE) {
  side <- function(test) (if (symmetric) mean else max)(rate[paste0(test, c(".up", ".down"))])
  sprintf("%.3f / %.3f (%.3f)", side("plain"), side("studentized"), rate[["studentized.both"]])
}

show <- function(table, caption) print(knitr::kable(table, digits = 3, caption = caption))

layouts <- list(
  "1:1" = layout(1),
  "1:2" = layout(2),
  "1:5" = layout(5),
  "1:5, coins" = layout(5, coins = TRUE),
  "1:5, 10 covariates" = layout(5, covariates = 10, together = 1, tests = 3000),
  "1:5, strata of 48" = layout(5, stratum = 48),
  "1:5, strata of 6" = layout(5, stratum = 6),
  "1:2, strata of 3" = layout(2, stratum = 3),
  "1:3, blocks of 4 or 8, replayed" = layout(3, blocks = c(4, 8), together = 4, tests = 4000),
  "1:1, 60 clusters" = layout(1, 240, width = 4),
  "1:2, 60 clusters" = layout(2, 240, width = 4),
  "1:5, 60 clusters" = layout(5, 240, width = 4),
  "1:5, 120 clusters" = layout(5, 480, width = 4),
  "1:5, skewed, worse side" = layout(5, noise = function(n) rexp(n) - 1),
  "1:1, ranks" = layout(1, scores = "rank"),
  "1:5, ranks" = layout(5, scores = "rank")
)
level <- sapply(c("Spreads 2:1" = 2, "Spreads 3:1" = 3), function(spread) {
  vapply(layouts, function(layout) {
    rate <- rates(layout, function() rejections(generate(layout, spread), layout))
    describe_level(rate, identical(layout$noise, rnorm))
  }, "")
})
show(level, "One-sided level at 0.05 from 200 units: plain / studentized (and two-sided)")

# The arms have one hazard. `dropout` has the rates of censoring among treated and controls.
censored <- function(layout, dropout) {
  trial <- assign_arms(layout)
  trial$x <- rnorm(nrow(trial))
  time <- rexp(nrow(trial), exp(trial$x))
  end <- pmin(3, rexp(nrow(trial), ifelse(trial$z == 1, dropout[1], dropout[2])))
  trial$y <- survival::Surv(pmin(time, end), time <= end)
  trial
}

survival_layouts <- list(
  "1:1" = layout(1, tests = 5000), "1:3" = layout(3, tests = 5000),
  "1:3, a covariate" = layout(3, covariates = 1, tests = 5000)
)
dropouts <- list("Controls drop out" = c(0.1, 2), "Treated drop out" = c(2, 0.1))
level <- sapply(dropouts, function(dropout) {
  vapply(survival_layouts, function(layout) {
    rate <- rates(layout, function() rejections(censored(layout, dropout), layout, horizon = 0.2))
    describe_level(rate, symmetric = FALSE)
  }, "")
})
show(level, "Survival, in the worse direction: plain / studentized (and two-sided)")

interval_layouts <- list(
  "1:1" = layout(1, tests = 4000), "1:2" = layout(2, tests = 4000),
  "1:5" = layout(5, tests = 4000), "1:5, strata of 6" = layout(5, stratum = 6, tests = 4000)
)
coverage <- sapply(interval_layouts, function(layout) {
  rates(layout, function() {
    trial <- transform(generate(layout, 3), y = y + z)
    covers <- function(...) with(analyse(trial, layout, ...), mean(conf.low <= 1 & 1 <= conf.high))
    c(
      "Large-sample" = covers(), Plain = covers(interval = "randomization"),
      Studentized = covers(interval = "randomization", studentize = TRUE)
    )
  })
})
show(t(coverage), "Coverage of the average effect by 95% intervals, with spreads 3:1")
