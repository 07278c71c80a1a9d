# What a user should know about a finished analysis.

warn_of_thin_subgroups <- function(table, tests, settings) {
  frozen <- setdiff(table$subgroup, tests$subgroup[tests$assignments > 1])
  unestimated <- table$subgroup[is.na(table$std.error)]
  name <- function(problem, labels) {
    if (length(labels) > 0) sprintf(problem, enumerate(quote_values(labels), 5))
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
inform_of_degenerate_input <- function(table, trial, settings) {
  if (is.null(trial$event) && min(trial$y) == max(trial$y)) {
    inform(sprintf("The outcome `%s` is %s for every unit.", trial$outcome, trial$y[1]))
  }
  for (partition in trial$partitions) {
    if (length(partition$cells) > 0 && length(partition$label) == 1) {
      inform(sprintf("`%s` puts every unit in one subgroup.", partition$name))
    }
  }
  if (settings$method == "adasplit" && all(table$n.inference == table$n)) {
    inform(
      "AdaSplit could reveal no unit, so this is the adjusted test.",
      "It reveals identical rows, clusters and pairs only whole, and here they are too large."
    )
  }
}
