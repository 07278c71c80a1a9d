# What a user should know about a finished analysis.

# `given` has the arguments as the user gave them.
give_notices <- function(analysis, run, trials, given) {
  settings <- analysis$settings
  rows <- c(analysis$rows, list(row = seq_along(run$rows$term), inflation = run$rows$inflation))
  rows$frozen <- !rows$row %in% run$tests$row[run$tests$assignments > 1]
  for (trial in analysis$trials) {
    lacking <- describe_partial_terms(trial)
    if (!is.null(lacking)) inform(lacking)
  }
  if (is.null(given$multiplicity)) {
    inform_of_default_adjustment(settings, trials[[1]])
  }
  give_replay_notices(run$cautions, trials[[1]], settings)
  warn_of_thin_subgroups(rows, settings)
  lapply(trials, inform_of_degenerate_input)
  method <- method_of(settings)
  if (method$splits && !method$learns(list(family = rows))) {
    inform(
      sprintf("%s could reveal nobody, so this is the adjusted test.", capitalise(method$words)),
      "It reveals identical rows, clusters and pairs only whole, and here they are too large."
    )
  }
  give_cautions(analysis, rows, run$cautions, given)
}

inform_of_default_adjustment <- function(settings, trial) {
  count <- length(trial$partitions[[1]]$label)
  # Only borrowing falls back on Holm for one term whose subgroups can be re-drawn apart.
  if (method_of(settings)$by_direction && length(trial$partitions) == 1 &&
        settings$multiplicity == "holm") {
    inform(sprintf("Using Holm's adjustment, because %s.", too_many_to_borrow))
  }
  # By the count alone, so that it invites no choice after seeing the results.
  if (settings$multiplicity == "fisher" && count > 6) {
    inform(
      sprintf("Fisher's closed test, the default, is weak if few of %d subgroups respond.", count),
      "`multiplicity = \"gamma\"` is not. Fix the adjustment in your plan, before unblinding."
    )
  }
}

give_replay_notices <- function(cautions, trial, settings) {
  if (any(cautions$unlikely == 1)) {
    warn(
      "The stated design would hardly have given these treatments.",
      "Check its settings, its order, and that no randomized patient was dropped."
    )
  }
  if (any(cautions$repetitive == 1)) {
    warn(
      "The design is nearly deterministic here: few distinct draws exist, so no p-value is small."
    )
  }
  if (length(trial$unadjusted_factors) > 0 && settings$interval == "large_sample") {
    inform(sprintf(
      "The intervals ignore the design's balance on %s, so they are conservative. %s",
      enumerate(backtick(trial$unadjusted_factors)), "Adding these to `covariates` narrows them."
    ))
  }
}

warn_of_thin_subgroups <- function(rows, settings) {
  unestimated <- is.na(rows$std.error)
  name <- function(problem, chosen) if (any(chosen)) sprintf(problem, list_subgroups(rows, chosen))
  if (any(rows$frozen, unestimated)) {
    warn(
      "Some subgroups have too little data.",
      name("No treatment can be re-drawn in %s, so the p-value is 1.", rows$frozen),
      name("The estimate or its error is NA for %s.", unestimated),
      if (any(unestimated) && !is.null(settings$horizon)) {
        "If follow-up there ends before the `horizon`, choose an earlier one."
      }
    )
  }
}

list_subgroups <- function(rows, chosen) enumerate(quote_values(rows$label[chosen]), 5)

# These are valid, but more often a slip than meant.
inform_of_degenerate_input <- function(trial) {
  if (is.null(trial$event) && min(trial$y) == max(trial$y)) {
    inform(sprintf("The outcome `%s` is %s for every patient.", trial$outcome, trial$y[1]))
  }
  for (partition in trial$partitions) {
    if (length(partition$cells) > 0 && length(partition$label) == 1) {
      inform(sprintf("`%s` puts every patient in one subgroup.", partition$name))
    }
  }
}
