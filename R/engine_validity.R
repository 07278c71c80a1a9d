# Which methods, adjustments and arguments apply to an analysis.

test_methods <- c("adjusted", "unadjusted", "random_split", "adasplit", "borrow")

splits_sample <- function(method) method %in% c("random_split", "adasplit")

# Refuses what has no guarantee on this trial, and returns the adjustment to use.
resolve_multiplicity <- function(multiplicity, method, trial) {
  if (!is.null(multiplicity)) {
    choices <- c("fisher", "simes", "holm", "BH", "none")
    multiplicity <- check_choice(multiplicity, "multiplicity", choices)
  }
  dependence <- subgroup_dependence(method, trial)
  if (is.null(multiplicity)) {
    if (identical(names(dependence), "size")) {
      inform(sprintf("Using Holm's adjustment, because %s.", dependence))
    }
    return(if (is.null(dependence)) "fisher" else "holm")
  }
  if (!is.null(dependence) && !multiplicity %in% c("holm", "none")) {
    abort(
      sprintf("`multiplicity = \"%s\"` cannot be used, because %s.", multiplicity, dependence),
      "Use \"holm\"."
    )
  }
  if (method == "borrow" && multiplicity == "BH") {
    abort(
      "`multiplicity = \"BH\"` has no guarantee for the p-values of `method = \"borrow\"`.",
      "Use \"fisher\", \"simes\" or \"holm\"."
    )
  }
  multiplicity
}

# Why only Holm's adjustment will do, or NULL.
subgroup_dependence <- function(method, trial) {
  spanned <- Filter(function(partition) clusters_span(partition, trial$cluster), trial$partitions)
  if (length(spanned) > 0 && !method %in% c("adjusted", "unadjusted")) {
    abort(
      sprintf(
        "`method = \"%s\"` is not valid here, because clusters span the subgroups of `%s`.",
        method, spanned[[1]]$name
      ),
      "One subgroup would give away the treatments of another. Use \"adjusted\" or \"unadjusted\"."
    )
  }
  if (length(spanned) > 0) {
    c(clusters = "clusters span the subgroups")
  } else if (length(trial$partitions) > 1) {
    c(overlap = "the subgroups overlap")
  } else if (method == "borrow" && length(trial$partitions[[1]]$label) > limits$closed_borrowing) {
    c(size = sprintf(
      "borrowing allows closed testing of at most %d subgroups", limits$closed_borrowing
    ))
  }
}

clusters_span <- function(partition, cluster) {
  !is.null(cluster) && any(partition$code != partition$code[match(cluster, cluster)])
}

# The arguments that were changed from their defaults although the method does not read them.
unused_arguments <- function(method, covariates = NULL, mu = learner_linear(),
                             tau = learner_linear(), control = split_control(), ...) {
  read <- switch(method,
    adasplit = names(control),
    random_split = c("max_nuisance", bar_settings)
  )
  c(
    if (method == "unadjusted" && !is.null(covariates)) "covariates",
    if (method == "unadjusted" && !identical(mu, learner_linear())) "mu",
    if (!splits_sample(method) && !identical(tau, learner_linear())) "tau",
    sprintf("control$%s", setdiff(changed_settings(control), read))
  )
}

warn_unused <- function(arguments, user) {
  if (length(arguments) > 0) {
    warn(
      sprintf("%s does not use %s.", user, enumerate(backtick(arguments), last = "or")),
      subclass = "adasplit_unused"
    )
  }
}
