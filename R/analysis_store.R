# One stored analysis, of which a result and a report are views; see docs/stored-results.md.

result_format <- 4L

# A list that users may store, led by what check_format() reads.
stamped <- function(...) {
  list(format = result_format, version = unname(getNamespaceVersion("adasplit")), ...)
}

# `run` has the engine's tables, and `comparisons` the value of read_trial() for each.
new_analysis <- function(run, comparisons, settings, data) {
  rows <- describe_rows(run, comparisons, settings)
  tested <- !is.null(run$tests)
  analysis <- stamped(
    settings = settings,
    comparisons = Map(describe_comparison, comparisons, seq_along(comparisons), list(run)),
    rows = rows, tests = if (tested) describe_tests(run$tests), remarks = run$remarks,
    interactions = if (!is.null(run$interactions)) list2DF(run$interactions),
    units = if (tested) Map(keep_units, list(run), comparisons, seq_along(comparisons)),
    responders = if (method_of(settings)$responders) {
      describe_responders(run, comparisons, rows, data)
    },
    convergence = describe_convergence(run$refits, comparisons, settings)
  )
  if (has_pooled_arms(analysis)) {
    analysis$treated <- length(unique(unlist(lapply(comparisons, function(trial) {
      trial$rows[trial$z == 1]
    }))))
  }
  analysis$search <- comparisons[[1]][["search"]]
  analysis$curve <- comparisons[[1]][["curve"]]
  analysis
}

subgroup_labels <- function(trial) unlist(lapply(trial$terms, `[[`, "label"))

# A report's rows start each comparison with the whole trial, which is term 0.
describe_rows <- function(run, comparisons, settings) {
  rows <- run$rows
  counts <- c("comparison", "term", by_arm("n"), by_arm("events"), "n.inference")
  rows[counts] <- lapply(rows[counts], as.integer)
  overall <- isTRUE(settings$report)
  each <- function(name, whole) {
    unlist(lapply(comparisons, function(trial) c(if (overall) whole, lapply(trial$terms, name))))
  }
  rows$label <- each(function(term) term$label, "Overall")
  rows$missing <- each(function(term) rep(term$missing, length(term$label)), 0L)
  if (overall) {
    rows$level <- each(function(term) term$level, "All")
    rows$compared <- rows$compared == 1
  }
  if (length(comparisons) > 1) {
    rows$arm <- vapply(comparisons, function(trial) trial$arms[["treated"]], "")[rows$comparison]
    rows$label <- paste0(rows$arm, ": ", rows$label)
  }
  rows$exact <- !is.null(run$tests) & !seq_along(rows$term) %in% run$tests$row[run$tests$exact == 0]
  rows$rejected <- rows$adj.p.value <= settings$alpha
  rows$rejected[rows$term > 0 & is.na(rows$rejected)] <- FALSE
  list2DF(rows)
}

describe_comparison <- function(trial, comparison, run) {
  encodings <- Filter(function(encoding) !isTRUE(encoding$identifier), trial$recipe$encodings)
  own <- run$rows$comparison == comparison
  kept <- c(
    "outcome", "treatment", "arms", "total", "data_rows", "missing", "other_arms", "grades",
    "exposure", "cause", "competing", "censoring", "lost_intervals", "lost_intervals_by_arm",
    "left_out", "unequal_loss", "coding", "clusters", "cluster_name", "pooled_arms"
  )
  c(trial[intersect(kept, names(trial))], list(
    covariates = vapply(encodings, `[[`, "", "name"), hazard_strata = trial$hazard_strata,
    analysed = length(trial$rows), treated = as.integer(sum(trial$z)),
    freedom = unlist(lapply(trial$terms, count_freedom, trial)),
    overall_freedom = count_freedom(whole_trial_term(length(trial$rows)), trial),
    idle = tabulate(rep(run$rows$term[own], run$rows$idle[own]), length(trial$terms)),
    terms = lapply(trial$terms, function(term) {
      by_arm <- list(missing_by_arm = count_by_arm(trial$z[term$code == 0]))
      c(term[c("name", "label", "cells", "missing", "columns")], by_arm)
    })
  ))
}

describe_tests <- function(tests) {
  bins <- length(tests$shares) / length(tests$row)
  shares <- tests$shares
  tests$shares <- lapply(seq_along(tests$row) - 1, function(before) shares[before * bins + 1:bins])
  tests$exact <- tests$exact == 1
  list2DF(tests)
}

describe_convergence <- function(refits, comparisons, settings) {
  table <- lapply(list(step = refits$step, revealed = refits$revealed), as.integer)
  table$change <- as.double(refits$change)
  terms <- vapply(comparisons[[1]]$terms, `[[`, "", "name")
  table$partition <- if (length(terms) > 1) terms[refits$term]
  table$direction <- if (settings$alternative == "two.sided") as.character(refits$direction)
  list2DF(table)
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
