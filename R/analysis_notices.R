# What a user should know about a finished analysis.

# `given` has the arguments as the user gave them.
give_notices <- function(analysis, run, comparisons, given) {
  settings <- analysis$settings
  analysis$rows$row <- seq_len(nrow(analysis$rows))
  case <- c(analysis, list(
    family = analysis$rows, trial = analysis$comparisons[[1]], cautions = run$cautions,
    given = given
  ))
  for (trial in analysis$comparisons) {
    lacking <- describe_partial_terms(trial)
    if (!is.null(lacking)) inform(lacking)
  }
  if (is.null(given$multiplicity)) {
    inform_of_default_adjustment(settings, comparisons[[1]])
  }
  inform_of_ignored_balance(comparisons[[1]], settings)
  lapply(comparisons, inform_of_degenerate_input)
  method <- method_of(settings)
  if (method$splits && !method$learns(case)) {
    inform(
      sprintf("%s could reveal nobody, so this is the adjusted test.", capitalise(method$words)),
      "It reveals identical rows, clusters and pairs only whole, and here they are too large."
    )
  }
  # The default is the whole vector of choices.
  if (length(given$alternative) > 1) {
    inform_of_other_direction(case)
  }
  give_remarks(case)
}

inform_of_other_direction <- function(case) {
  rows <- has_remark(case, "other_direction")
  if (any(rows)) {
    where <- list_subgroups(case$rows, rows)
    inform(
      sprintf(
        "`alternative` was not given, so this tests only whether treatment %s.",
        describe_alternative(case)
      ),
      sprintf("The estimates point clearly in the other direction in %s.", where),
      "Large p-values there do not mean no effect. Set `alternative` as your analysis plan says;",
      "a direction that is chosen after seeing the results gives no valid p-value."
    )
  }
}

inform_of_default_adjustment <- function(settings, trial) {
  count <- length(trial$terms[[1]]$label)
  # Only borrowing falls back on Holm for one term whose subgroups can be re-drawn apart.
  if (method_of(settings)$by_direction && length(trial$terms) == 1 &&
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

inform_of_ignored_balance <- function(trial, settings) {
  if (length(trial$unadjusted_factors) > 0 && settings$interval == "large_sample") {
    inform(sprintf(
      "The intervals ignore the design's balance on %s, so they are conservative. %s",
      enumerate(backtick(trial$unadjusted_factors)), "Adjusting for these narrows them."
    ))
  }
}

list_subgroups <- function(rows, chosen) enumerate(quote_values(rows$label[chosen]), 5)

# These are valid, but more often a slip than meant.
inform_of_degenerate_input <- function(trial) {
  if (!outcome_table[[trial$kind]]$timed && min(trial$y) == max(trial$y)) {
    inform(sprintf("The outcome `%s` is %s for every patient.", trial$outcome, trial$y[1]))
  }
  for (term in trial$terms) {
    if (length(term$cells) > 0 && length(term$label) == 1) {
      inform(sprintf("`%s` puts every patient in one subgroup.", term$name))
    }
  }
}
