# The methods and adjustments, and the arguments that each method reads.

test_methods <- c("adjusted", "unadjusted", "random_split", "adasplit", "borrow", "scan")

splits_sample <- function(method) method %in% c("random_split", "adasplit")

adjustments <- c("fisher", "simes", "holm", "BH", "none", "gamma", "union")

alternatives <- c("greater", "less", "two.sided")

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
