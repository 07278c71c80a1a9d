# A result is a data frame with the rest in its attribute "analysis"; see docs/stored-results.md.

result_format <- 1L

# A list that users may store, led by what check_format() reads.
stamped <- function(...) {
  list(format = result_format, version = unname(getNamespaceVersion("adasplit")), ...)
}

result_columns <- c(
  "subgroup", "n", "n.treated", "n.inference", "estimate", "std.error", "conf.low", "conf.high",
  "statistic", "p.value", "adj.p.value", "rejected"
)

# `runs` has the engine's arrays for each partition of the trial.
new_result <- function(runs, trial, settings) {
  gather <- function(name) unlist(lapply(runs, `[[`, name))
  directions <- directions_of(settings$alternative)
  table <- lapply(stats::setNames(nm = result_columns), gather)
  table$subgroup <- unlist(lapply(trial$partitions, `[[`, "label"))
  counts <- c("n", "n.treated", "n.inference")
  table[counts] <- lapply(table[counts], as.integer)
  if (length(runs) > 1) {
    raw <- lapply(paste0(directions, ".p.value"), gather)
    table$adj.p.value <- adjust_p_values(raw, settings$multiplicity)
  }
  table$rejected <- table$adj.p.value <= settings$alpha
  tests <- stack_rows(lapply(directions, describe_tests, gather, table$subgroup))
  warn_of_thin_subgroups(table, tests, settings)
  inform_of_degenerate_input(table, trial, settings)

  analysis <- stamped(
    settings = settings,
    trial = describe_trial(trial),
    tests = tests,
    folds = make_folds(runs, trial, settings),
    convergence = stack_splits(runs, trial, directions, describe_convergence)
  )
  structure(list2DF(table), analysis = analysis, class = c("adasplit_result", "data.frame"))
}

directions_of <- function(alternative) {
  if (alternative == "two.sided") c("greater", "less") else alternative
}

describe_trial <- function(trial) {
  encodings <- Filter(function(encoding) !isTRUE(encoding$identifier), trial$recipe$encodings)
  list(
    outcome = trial$outcome, treatment = trial$treatment, arms = trial$arms,
    covariates = vapply(encodings, `[[`, "", "name"),
    total = trial$total, analysed = length(trial$rows), treated = as.integer(sum(trial$z)),
    missing = trial$missing, idle = vapply(trial$partitions, count_idle_units, 0L, trial),
    freedom = unlist(lapply(trial$partitions, count_freedom, trial)),
    partitions = lapply(trial$partitions, `[`, c("name", "label", "cells"))
  )
}

# Units whose stratum has one arm in their subgroup.
count_idle_units <- function(partition, trial) {
  if (is.null(trial$stratum)) {
    return(0L)
  }
  cell <- cross_codes(list(partition$code, trial$stratum))
  sizes <- tabulate(cell)
  treated <- tabulate(cell[trial$z == 1], length(sizes))
  sum(sizes[treated == 0 | treated == sizes])
}

describe_tests <- function(direction, gather, labels) {
  field <- function(name) gather(paste0(direction, ".", name))
  shares <- field("shares")
  list(
    subgroup = labels, direction = rep(direction, length(labels)),
    statistic = field("statistic"), p.value = field("p.value"),
    assignments = field("assignments"), exact = field("exact") == 1,
    lower = field("lower"), upper = field("upper"),
    shares = unname(split(shares, rep(seq_along(labels), each = length(shares) / length(labels))))
  )
}

describe_convergence <- function(run, partition, direction) {
  change <- run[[paste0(direction, ".change")]]
  revealed <- as.integer(run[[paste0(direction, ".revealed")]])
  list(step = seq_along(change), revealed = revealed, change = change)
}

# One table from the splits of every partition and direction, with columns to tell several apart.
stack_splits <- function(runs, trial, directions, describe_split) {
  pieces <- Map(function(run, partition) {
    lapply(directions, function(direction) {
      piece <- describe_split(run, partition, direction)
      piece$partition <- if (length(runs) > 1) rep(partition$name, length(piece[[1]]))
      piece$direction <- if (length(directions) > 1) rep(direction, length(piece[[1]]))
      piece
    })
  }, runs, trial$partitions)
  stack_rows(unlist(pieces, recursive = FALSE))
}

# Like rbind() on lists of columns, but fast and without row names.
stack_rows <- function(pieces) {
  if (length(pieces) == 1) {
    return(list2DF(as.list(pieces[[1]])))
  }
  list2DF(lapply(stats::setNames(nm = names(pieces[[1]])), function(name) {
    do.call(c, lapply(unname(pieces), `[[`, name))
  }))
}
