# A result is a data frame with the rest in its attribute "analysis"; see docs/stored-results.md.

result_format <- 2L

# A list that users may store, led by what check_format() reads.
stamped <- function(...) {
  list(format = result_format, version = unname(getNamespaceVersion("adasplit")), ...)
}

result_columns <- c(
  "subgroup", "n", "n.treated", "n.inference", "estimate", "std.error", "conf.low", "conf.high",
  "statistic", "p.value", "adj.p.value", "rejected"
)

# `run` has the engine's arrays.
new_result <- function(run, trial, settings, data) {
  directions <- directions_of(settings$alternative)
  labels <- subgroup_labels(trial)
  table <- c(list(subgroup = labels), run[result_columns[2:11]])
  table[2:4] <- lapply(table[2:4], as.integer)
  table$rejected <- table$adj.p.value <= settings$alpha
  analysis <- stamped(
    settings = settings,
    trial = describe_trial(trial, run),
    tests = stack_rows(lapply(directions, describe_tests, run, labels)),
    events = if (!anyNA(run$events.treated)) {
      list(subgroup = labels, treated = run$events.treated, control = run$events.control)
    },
    responders = if (settings$method == "scan") describe_responders(run, trial, settings, data),
    units = keep_units(run, trial),
    convergence = stack_splits(trial, directions, describe_convergence, run)
  )
  structure(list2DF(table), analysis = analysis, class = c("adasplit_result", "data.frame"))
}

subgroup_labels <- function(trial) unlist(lapply(trial$partitions, `[[`, "label"))

# For each subgroup, the number of its partition.
partition_numbers <- function(partitions) {
  rep(seq_along(partitions), lengths(lapply(partitions, `[[`, "label")))
}

directions_of <- function(alternative) {
  if (alternative == "two.sided") c("greater", "less") else alternative
}

describe_trial <- function(trial, run) {
  encodings <- Filter(function(encoding) !isTRUE(encoding$identifier), trial$recipe$encodings)
  numbers <- partition_numbers(trial$partitions)
  list(
    outcome = trial$outcome, treatment = trial$treatment, arms = trial$arms,
    covariates = vapply(encodings, `[[`, "", "name"),
    total = trial$total, analysed = length(trial$rows), treated = as.integer(sum(trial$z)),
    missing = trial$missing, freedom = unlist(lapply(trial$partitions, count_freedom, trial)),
    other_arms = trial$other_arms, hazard_strata = trial$hazard_strata,
    idle = tabulate(rep(numbers, run$idle[seq_along(numbers)]), length(trial$partitions)),
    partitions = lapply(trial$partitions, `[`, c("name", "label", "cells", "missing"))
  )
}

describe_tests <- function(direction, run, labels) {
  field <- function(name) run[[paste0(direction, ".", name)]]
  shares <- field("shares")
  bins <- length(shares) / length(labels)
  list(
    subgroup = labels, direction = rep(direction, length(labels)),
    statistic = field("statistic"), p.value = field("p.value"),
    assignments = field("assignments"), exact = field("exact") == 1,
    lower = field("lower"), upper = field("upper"),
    shares = lapply(seq_along(labels) - 1, function(before) shares[before * bins + seq_len(bins)])
  )
}

describe_convergence <- function(index, direction, run) {
  change <- as.double(run[[paste0(direction, ".change", index)]])
  revealed <- as.integer(run[[paste0(direction, ".revealed", index)]])
  list(step = seq_along(change), revealed = revealed, change = change)
}

# One table from the splits of every partition and direction, with columns to tell several apart.
stack_splits <- function(trial, directions, describe_split, ...) {
  several <- length(trial$partitions) > 1
  pieces <- lapply(seq_along(trial$partitions), function(index) {
    lapply(directions, function(direction) {
      piece <- describe_split(index, direction, ...)
      piece$partition <- if (several) rep(trial$partitions[[index]]$name, length(piece[[1]]))
      piece$direction <- if (length(directions) > 1) rep(direction, length(piece[[1]]))
      piece
    })
  })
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
