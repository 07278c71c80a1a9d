# What a user should know about a finished analysis.

# `asked` has the settings before the engine settled the open ones.
give_notices <- function(run, trial, settings, asked) {
  labels <- c(subgroup_labels(trial), if (isTRUE(settings$report)) "Overall")
  inform_of_partial_terms(trial)
  if (is.null(asked$multiplicity)) {
    inform_of_default_adjustment(settings, trial)
  }
  give_replay_notices(run, trial, settings)
  warn_of_thin_subgroups(run, labels, settings)
  inform_of_degenerate_input(run, trial, settings)
  give_cautions(run, settings, asked, labels)
}

inform_of_partial_terms <- function(trial) {
  lacking <- describe_partial_terms(trial)
  if (!is.null(lacking)) inform(lacking)
}

inform_of_default_adjustment <- function(settings, trial) {
  count <- length(trial$partitions[[1]]$label)
  if (settings$method == "borrow" && length(trial$partitions) == 1 &&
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

give_replay_notices <- function(run, trial, settings) {
  if (run$unlikely == 1) {
    warn(
      "The stated design would hardly have given these treatments.",
      "Check its settings, its order, and that no randomized unit was dropped."
    )
  }
  if (run$repetitive == 1) {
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

warn_of_thin_subgroups <- function(run, labels, settings) {
  counts <- run[paste0(directions_of(settings$alternative), ".assignments")]
  frozen <- labels[do.call(pmax, unname(counts)) <= 1]
  unestimated <- labels[is.na(run$std.error)]
  name <- function(problem, labels) {
    if (length(labels) > 0) sprintf(problem, list_subgroups(labels))
  }
  if (length(c(frozen, unestimated)) > 0) {
    warn(
      "Some subgroups have too little data.",
      name("No treatment can be re-drawn in %s, so the p-value is 1.", frozen),
      name("The estimate or its error is NA for %s.", unestimated),
      if (length(unestimated) > 0 && !is.null(settings$horizon)) {
        "If follow-up there ends before the `horizon`, choose an earlier one."
      }
    )
  }
}

# These are valid, but more often a slip than meant.
inform_of_degenerate_input <- function(run, trial, settings) {
  if (is.null(trial$event) && min(trial$y) == max(trial$y)) {
    inform(sprintf("The outcome `%s` is %s for every unit.", trial$outcome, trial$y[1]))
  }
  for (partition in trial$partitions) {
    if (length(partition$cells) > 0 && length(partition$label) == 1) {
      inform(sprintf("`%s` puts every unit in one subgroup.", partition$name))
    }
  }
  if (splits_sample(settings$method) && all(run$n.inference == run$n)) {
    inform(
      sprintf(
        "%s could reveal no unit, so this is the adjusted test.",
        if (settings$method == "adasplit") "AdaSplit" else "The random split"
      ),
      "It reveals identical rows, clusters and pairs only whole, and here they are too large."
    )
  }
}
