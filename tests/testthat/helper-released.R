# Seeded analyses whose p-values were recorded from release 0.1.0, in fixtures/released.csv.

released_trial <- function() {
  withr::with_seed(1, {
    cluster <- rep(1:96, rep(c(2, 3, 4, 3), 24))
    n <- length(cluster)
    block <- (cluster - 1) %/% 8
    trial <- data.frame(
      cluster, block, pair = (seq_len(n) - 1) %/% 2, region = letters[1 + block %% 3],
      x1 = rnorm(n), x2 = runif(n), sex = sample(c("F", "M"), n, TRUE),
      e = runif(n, 0.3, 0.7), z = rbinom(n, 1, 0.4), z_pair = 0:1, z_cluster = cluster %% 2
    )
    trial$noise <- rnorm(n)
    trial$censored <- runif(n, 0.5, 3)
    trial
  })
}

released_designs <- list(
  complete = list("z", design_complete()),
  bernoulli = list("z", design_bernoulli(0.4)),
  unequal = list("z", design_bernoulli(~e)),
  strata = list("z", design_complete(~block)),
  pairs = list("z_pair", design_complete(~pair)),
  clusters = list("z_cluster", design_complete(clusters = ~cluster)),
  blocked_clusters = list("z_cluster", design_complete(~block, ~cluster))
)

released_families <- list(one = NULL, region = ~region, added = ~ region + sex + I(x2 > 0.5))

released_cases <- function() {
  cases <- expand.grid(
    method = c("adjusted", "unadjusted", "borrow", "random_split", "adasplit"),
    design = names(released_designs), family = names(released_families),
    outcome = c("numeric", "binary", "survival"), stringsAsFactors = FALSE
  )
  spanning <- grepl("clusters", cases$design) & cases$family == "added"
  # A random split of strata followed their numbering, which can follow the arms.
  numbered <- cases$method == "random_split" & grepl("strata|pairs|blocked", cases$design)
  cases <- cases[!numbered & (!spanning | grepl("adjusted", cases$method)), ]
  cases$alternative <- rep_len(c("greater", "two.sided", "less", "greater"), nrow(cases))
  cases
}

run_released_case <- function(case, trial, control) {
  design <- released_designs[[case$design]]
  trial$arm <- trial[[design[[1]]]]
  latent <- trial$x1 + trial$noise + 0.4 * trial$arm * (1 + trial$x2)
  trial$y <- switch(case$outcome,
    numeric = latent,
    binary = latent > 0.3,
    survival = survival::Surv(pmin(exp(latent), trial$censored), exp(latent) <= trial$censored)
  )
  fit <- quietly(rt_subgroup(
    y ~ arm, trial, released_families[[case$family]], ~ x1 + x2, case$method, design[[2]],
    case$alternative, draws = 2500, control = control, seed = 7
  ))
  as.data.frame(fit)[c("subgroup", "n.inference", "statistic", "p.value", "adj.p.value")]
}

run_released_cases <- function(control) {
  cases <- released_cases()
  trial <- released_trial()
  do.call(rbind, lapply(seq_len(nrow(cases)), function(index) {
    data.frame(case = index, run_released_case(cases[index, ], trial, control))
  }))
}

# Those of release 0.2.0, with their estimates, in fixtures/released-2.csv.

released_replays <- list(
  minimization = design_minimization(~ region + sex, ~entry),
  blocks = design_blocks(c(3, 6), ~entry, ~region, ratio = c(2, 1)),
  custom = design_custom(function(data) replicate(250, sample(rep_len(0:1, nrow(data)))))
)

later_analyses <- list(
  adasplit = list(rt_subgroup, method = "adasplit"),
  scan = list(rt_subgroup, method = "scan", alternative = "two.sided"),
  union = list(rt_subgroup, multiplicity = "union", studentize = TRUE),
  gamma = list(rt_subgroup, method = "borrow", multiplicity = "gamma"),
  own_mu = list(rt_subgroup, multiplicity = "union", mu = function(x, y) fitted(lm(y ~ x))),
  margin = list(rt_subgroup, null = 0.2, interval = "randomization"),
  report = list(subgroup_report),
  arms = list(subgroup_report, reference = 0)
)

later_cases <- function() {
  cases <- expand.grid(
    analysis = names(later_analyses), design = c(names(released_designs), names(released_replays)),
    outcome = c("numeric", "binary", "survival"), stringsAsFactors = FALSE
  )
  replayed <- cases$design %in% names(released_replays)
  cases <- cases[!(replayed & cases$analysis %in% c("adasplit", "gamma")), ]
  cases <- cases[cases$analysis != "arms" | grepl("complete|strata|clusters", cases$design), ]
  cases <- cases[cases$analysis != "margin" | cases$outcome == "numeric", ]
  cases$family <- rep_len(c("added", "region"), nrow(cases))
  cases$family[cases$analysis %in% c("adasplit", "gamma")] <- "region"
  cases
}

run_later_case <- function(case, trial) {
  trial$entry <- rank(trial$censored)
  design <- c(released_replays, lapply(released_designs, `[[`, 2))[[case$design]]
  column <- released_designs[[case$design]][[1]]
  trial$arm <- if (is.null(column)) allocate(design, trial, seed = 3) else trial[[column]]
  latent <- trial$x1 + trial$noise + 0.4 * trial$arm * (1 + trial$x2)
  if (case$analysis == "arms") {
    trial$arm <- trial$arm * (1 + trial$cluster %/% 2 %% 2)
  }
  trial$y <- switch(case$outcome,
    numeric = latent,
    binary = latent > 0.3,
    survival = survival::Surv(pmin(exp(latent), trial$censored), exp(latent) <= trial$censored)
  )
  analysis <- later_analyses[[case$analysis]]
  fit <- quietly(do.call(analysis[[1]], c(
    list(y ~ arm, trial, released_families[[case$family]], ~ x1 + x2), analysis[-1],
    list(design = design, draws = 1000, seed = 7)
  )))
  as.data.frame(fit)[c("estimate", "conf.low", "conf.high", "p.value", "adj.p.value")]
}

run_later_cases <- function() {
  cases <- later_cases()
  trial <- released_trial()
  do.call(rbind, lapply(seq_len(nrow(cases)), function(index) {
    data.frame(case = index, run_later_case(cases[index, ], trial))
  }))
}
