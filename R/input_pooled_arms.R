# Several arms as one. Such a `treated` is a list of one element, named by its label.

is_pool <- function(treated) is.list(treated) && any(lengths(treated) > 1)

has_pooled_arms <- function(analysis) {
  any(vapply(analysis$comparisons, function(trial) length(trial[["pooled_arms"]]) > 1, TRUE))
}

# Each element of a list that pools arms, as the `treated` of its own comparison.
split_pools <- function(treated) {
  labels <- names(treated)[nzchar(names(treated))]
  if (anyDuplicated(labels) || anyDuplicated(lapply(treated, function(arms) sort(paste(arms))))) {
    abort("`treated` has two blocks with the same name or the same arms.")
  }
  lapply(seq_along(treated), function(at) treated[at])
}

check_pooled_arms <- function(blocks, given) {
  if (!is_pool(given$treated)) {
    return()
  }
  if (is.null(given$reference) || any(lengths(blocks) > 1)) {
    abort(
      "Pooled arms need a `reference`, and several blocks need `subgroup_report()`.",
      "Write, say, `treated = list(Any = c(\"low\", \"high\")), reference = \"placebo\"`."
    )
  }
  check_replayable(given$design, FALSE)
  if (!is.null(given$design$prob) && length(blocks) > 1) {
    abort(
      "One `prob` cannot be the chance of both a pooled arm and another block.",
      "Use `design_complete()`, with a stratum for each set of chances."
    )
  }
}

# The `values` of the treatment with the pooled arms made one, that arm as `treated`, its `label`,
# and the names of the `arms` in it.
pool_arms <- function(values, pool, reference, term, data) {
  known <- list_treatments(values, term, data)
  name <- term_name(term)
  chosen <- sort(unique(vapply(as.list(pool[[1]]), find_arm, 0L, known, name)))
  if (length(chosen) == 0 || find_arm(reference, known, name, "reference") %in% chosen) {
    abort("Each block of `treated` must hold arms, and not the `reference`.")
  }
  values[values %in% known$values[chosen]] <- known$values[chosen[1]]
  label <- c(names(pool)[nzchar(names(pool))], paste(known$names[chosen], collapse = " + "))[1]
  first <- known$values[chosen[1]]
  list(values = values, treated = first, label = label, arms = known$names[chosen])
}

describe_pools <- function(comparisons, names) {
  arms <- lapply(comparisons, `[[`, "pooled_arms")
  pooled <- lengths(arms) > 1
  sprintf("%s pools the arms %s.", names[pooled], vapply(arms[pooled], enumerate, "", Inf))
}
