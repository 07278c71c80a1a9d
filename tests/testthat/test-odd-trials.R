# A small trial of any design and outcome, with ties, tiny cells and subgroups that cut clusters.
odd_trial <- function() {
  clusters <- sample(c(4, 9, 30), 1)
  cluster <- rep(seq_len(clusters), sample(sample(c(1, 4), 1), clusters, replace = TRUE))
  n <- length(cluster)
  by_cluster <- function(values) sample(values, clusters, replace = TRUE)[cluster]
  data.frame(
    cluster,
    z = sample(rep_len(0:1, clusters))[cluster], site = by_cluster(seq_len(sample(5, 1))),
    group = if (runif(1) < 0.5) by_cluster(letters[1:3]) else sample(letters[1:3], n, TRUE),
    x = sample(c(NA, 1:3), n, TRUE), y = round(rexp(n), sample(0:2, 1)), event = rbinom(n, 1, 0.7)
  )
}

test_that("odd trials give valid p-values whatever the row order, or a refusal of the method", {
  withr::local_seed(1)
  designs <- list(
    design_complete(), design_complete(~site), design_complete(~site, ~cluster),
    design_bernoulli(0.4, ~cluster)
  )
  for (case in 1:150) {
    trial <- odd_trial()
    arguments <- list(
      formula = sample(c(y ~ z, y > 1 ~ z, Surv(y, event) ~ z), 1)[[1]],
      subgroups = ~group, covariates = sample(list(NULL, ~x), 1)[[1]],
      method = sample(setdiff(test_methods, "random_split"), 1), design = sample(designs, 1)[[1]],
      mu = sample(list(learner_linear(), learner_boost(min_leaf = 1)), 1)[[1]],
      alternative = "two.sided", draws = 50, seed = 1
    )
    run <- function(data) {
      tryCatch(quietly(do.call(rt_subgroup, c(arguments, list(data = data)))), error = identity)
    }
    fit <- run(trial)
    if (inherits(fit, "error")) {
      expect_match(conditionMessage(fit), "clusters span the subgroups")
    } else {
      expect_true(all(fit$p.value > 0 & fit$p.value <= fit$adj.p.value & fit$adj.p.value <= 1))
      expect_equal(run(trial[order(trial$z, trial$y), ])$p.value, fit$p.value)
    }
  }
})
