# Power of the adjustments, over 1,000 synthetic trials a cell. All tests are one-sided.

library(adasplit)
future::plan("multisession")

trials <- 1000

# The mean of `one()` over the trials. Each has its own seed, so the plan changes no figure.
average <- function(seed, one) {
  values <- future.apply::future_lapply(
    seq_len(trials), function(trial) suppressMessages(suppressWarnings(one(trial))),
    future.seed = seed, future.packages = "adasplit"
  )
  rowMeans(do.call(cbind, values))
}

show <- function(rows, caption) {
  print(knitr::kable(do.call(rbind, rows), digits = 3, caption = caption))
}

# Disjoint subgroups of 100 units, of which some respond with an expected z.
disjoint <- function(subgroups, responders, z) {
  average(1L, function(seed) {
    trial <- data.frame(g = gl(subgroups, 100), z = c(replicate(subgroups, sample(rep(0:1, 50)))))
    trial$y <- rnorm(nrow(trial)) + trial$z * (as.integer(trial$g) <= responders) * z / 5
    p <- rt_subgroup(y ~ z, trial, ~g, multiplicity = "none", seed = seed, threads = 1)$p.value
    vapply(c("fisher", "simes", "gamma"), function(method) {
      mean(closed_test(p, method)[seq_len(responders)] <= 0.05)
    }, 0)
  })
}

show(list(
  "5 of 5 respond, z = 2" = disjoint(5, 5, 2),
  "1 of 5, z = 3" = disjoint(5, 1, 3),
  "12 of 12, z = 2.3" = disjoint(12, 12, 2.3),
  "4 of 12, z = 3" = disjoint(12, 4, 3),
  "1 of 12, z = 3.5" = disjoint(12, 1, 3.5)
), "Disjoint subgroups: power for a responder, at level 0.05")

# 2,000 units and seven binary terms with a latent correlation of 0.15.
overlapping <- function(z, lone_marker = FALSE) {
  average(2L, function(seed) {
    latent <- sqrt(0.15) * rnorm(2000) + sqrt(0.85) * matrix(rnorm(7 * 2000), 2000)
    terms <- sweep(latent, 2, qnorm(c(0.5, 0.5, 0.4, 0.3, 0.3, 0.2, 0.1)), `<`)
    trial <- data.frame(g = terms, z = sample(rep(0:1, 1000)))
    responds <- if (lone_marker) terms[, 4] else rep(TRUE, 2000)
    trial$y <- rnorm(2000) + trial$z * responds * 2 * z / sqrt(sum(responds))
    # With these draws, Holm's first threshold of 0.025 / 14 is a possible p-value.
    fit <- rt_subgroup(
      y ~ z, trial, reformulate(paste0("g.", 1:7)),
      multiplicity = "union", draws = 2799, seed = seed, threads = 1
    )
    p <- cbind(none = fit$p.value, holm = p.adjust(fit$p.value, "holm"), union = fit$adj.p.value)
    # The marker's row is the second level of the fourth term.
    colMeans(p[if (lone_marker) 8 else 1:14, , drop = FALSE] <= 0.025 + 1e-12)
  })
}

show(list(
  "Constant effect, overall z = 3.24: share of rows" = overlapping(3.24),
  "The same, z = 4.5" = overlapping(4.5),
  "One marker's 30% respond, z = 3.5: that row" = overlapping(3.5, lone_marker = TRUE)
), "Overlapping subgroups: rejections at level 0.025")

cat("\nStandard errors are at most 0.016.\n")
