#' Learners of the outcome and of the effect
#'
#' A learner fits `mu`, the expected outcome given the covariates, or `tau`, the expected effect.
#' A poor fit costs power, never validity.
#'
#' * `learner_linear()`: as `mu`, ridge regression on standardised covariates with a free
#'   intercept for each subgroup, its penalty chosen by generalised cross-validation. As `tau`,
#'   least squares.
#' * `learner_logistic()`: the same on the logit scale, for an outcome of zeros and ones. For `mu`
#'   only.
#' * `learner_boost()`: gradient-boosted trees on covariates cut into at most 64 bins. Each patient
#'   is predicted by trees that did not see it or its cluster, and growth stops when the held-out
#'   loss stops falling. It uses no random numbers.
#'
#' @param trees The most trees to grow.
#' @param depth The most splits from a tree's root to a leaf.
#' @param rate The learning rate.
#' @param min_leaf The fewest patients in a leaf.
#' @param folds The number of folds for cross-fitting.
#' @param patience Stop after this many trees without a better held-out loss.
#' @param loss `"auto"` is logistic loss for an outcome of zeros and ones, and squared loss
#'   otherwise. `tau` always uses squared loss.
#' @return A learner, for the `mu` or `tau` argument of [rt_subgroup()] and [bar_learner()].
#' @examples
#' trial <- simulate_trial(seed = 1)
#' rt_subgroup(y ~ z, trial, ~ subgroup, ~ x1 + x2 + x3 + x4 + x5, mu = learner_boost(), seed = 1)
#' @name learners
NULL

#' @rdname learners
#' @export
learner_linear <- function() new_learner("linear")

#' @rdname learners
#' @export
learner_logistic <- function() new_learner("logistic")

#' @rdname learners
#' @export
learner_boost <- function(trees = 500, depth = 3, rate = 0.1, min_leaf = 20, folds = 5,
                          patience = 20, loss = c("auto", "squared", "logistic")) {
  if (!is_number(rate) || rate <= 0 || rate > 1) {
    abort_argument("rate", "a number above 0 and at most 1", rate)
  }
  new_learner(
    "boost",
    trees = check_whole(trees, "trees", 1, 10000),
    depth = check_whole(depth, "depth", 1, 10),
    rate = as.double(rate),
    min_leaf = check_whole(min_leaf, "min_leaf"),
    folds = check_whole(folds, "folds", 2, 20),
    patience = check_whole(patience, "patience", 1, 10000),
    loss = check_choice(loss, "loss", c("auto", "squared", "logistic"))
  )
}

new_learner <- function(kind, ...) structure(list(kind = kind, ...), class = "adasplit_learner")

is_learner <- function(value) inherits(value, "adasplit_learner")

#' @export
print.adasplit_learner <- function(x, ...) {
  cat(strwrap(as_call_text(paste0("learner_", x$kind), x[-1]), exdent = 2), sep = "\n")
  invisible(x)
}

needs_binary_outcome <- function(learner) "logistic" %in% c(learner$kind, learner$loss)

check_tau <- function(tau) {
  check_made_by(tau, "tau", "adasplit_learner", c("learner_linear()", "learner_boost()"))
  if (needs_binary_outcome(tau)) {
    abort(
      "`tau` cannot be logistic, because an effect is not a probability.",
      "Use `learner_linear()` or `learner_boost()`."
    )
  }
  tau
}
