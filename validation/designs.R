# The ways in which a trial is randomized. Each is a use of one of the `engine`'s designs.

# `make(setting, trial)` gives the design, and `align(design, trial)` the same once rows have moved.
# `set_aside` picks a third arm. A `replayed` design balances what its intervals cannot see.
# `by_patient` is the design where each patient has several rows.
trial_layout <- function(engine, make, clustered = FALSE, matched = FALSE, spanning = FALSE,
                         replayed = FALSE, set_aside = third_arm(design_complete()),
                         align = function(design, trial) design, by_patient = NULL) {
  as.list(environment())
}

third_arm <- function(design) function(trial, share) allocate(design, trial, share / (1 + share))

shuffled <- function(strata = NULL, clusters = NULL, ...) {
  design <- design_complete(strata, clusters)
  clustered <- !is.null(clusters)
  trial_layout(
    "complete", function(...) design, clustered,
    set_aside = third_arm(design), by_patient = design_complete(strata, ~id), ...
  )
}

permuted_blocks <- function(setting, trial) {
  whole <- round(1 / setting$kind$share)
  design_blocks(whole * if (whole == 2) 2:3 else 1:2, ~entry, ~centre, c(1, whole - 1))
}

# The trial draws one column of a list, as after constrained randomization.
listed_assignments <- function(setting, trial) {
  n <- nrow(trial)
  columns <- max(setting$draws + 1, 200)
  if (!identical(dim(setting$memory$list), as.integer(c(n, columns)))) {
    setting$memory$list <- replicate(columns, sample(n) <= setting$kind$share * n)
  }
  design_custom(setting$memory$list)
}

trial_layouts <- list(
  complete = shuffled(),
  strata = shuffled(~site),
  pairs = shuffled(~set, matched = TRUE),
  clusters = shuffled(NULL, ~cluster),
  paired_clusters = shuffled(~set, ~cluster, matched = TRUE),
  spanning_clusters = shuffled(NULL, ~cluster, spanning = TRUE),
  bernoulli = trial_layout(
    "bernoulli", function(...) design_bernoulli(~chance),
    by_patient = design_bernoulli(~chance, clusters = ~id),
    set_aside = function(trial, ...) rbinom(nrow(trial), 1, trial$chance / (1 + trial$chance))
  ),
  minimization = trial_layout(
    "minimization", function(...) design_minimization(~ site + g, ~entry), replayed = TRUE
  ),
  blocks = trial_layout("blocks", permuted_blocks, replayed = TRUE),
  custom = trial_layout("custom", listed_assignments, align = function(design, trial) {
    design_custom(design$replay$draw[as.integer(row.names(trial)), ])
  })
)
