#' Describe how the trial was randomized
#'
#' The design says what a test re-draws, so a p-value is only as valid as its design.
#'
#' `design_complete()` shuffles the treatments within each subgroup and stratum, keeping the
#' treated counts. It suits any allocation ratio, and is also valid for coin flips with a constant
#' probability. `design_bernoulli()` flips an independent coin for each patient or cluster.
#'
#' Where a cluster holds patients of several subgroups, the subgroups' treatments are not
#' independent. Each subgroup is then analysed by itself, by the `"adjusted"`, `"unadjusted"` or
#' `"scan"` method, and the adjustment is `"holm"` or `"union"`.
#'
#' @param strata A one-sided formula for the blocks or matched pairs within which treatment was
#'   randomized. Several variables are crossed. A stratum with one arm adds nothing and is no error.
#' @param clusters A one-sided formula for the groups that were randomized whole. Several variables
#'   are crossed.
#' @param prob The probability of treatment: a number, or a one-sided formula that gives one for
#'   each row.
#' @return A design, for the `design` argument of [rt_subgroup()].
#' @seealso [design_minimization()] for designs that are replayed, and `vignette("your-trial")`
#' @examples
#' design_complete(strata = ~ site)
#' design_complete(strata = ~ pair, clusters = ~ school)
#' design_bernoulli(prob = 2 / 3)
#' @name design
NULL

#' @rdname design
#' @export
design_complete <- function(strata = NULL, clusters = NULL) {
  force_arguments()
  new_design(strata = check_one_sided(strata, "strata", "~ site"), clusters = clusters)
}

#' @rdname design
#' @export
design_bernoulli <- function(prob = 0.5, clusters = NULL) {
  force_arguments()
  prob <- if (inherits(prob, "formula")) {
    check_one_sided(prob, "prob", "~ probability")
  } else {
    check_number(prob, "prob", 0, 1, open = TRUE)
  }
  new_design(prob = prob, clusters = clusters)
}

new_design <- function(strata = NULL, prob = NULL, clusters = NULL) {
  clusters <- check_one_sided(clusters, "clusters", "~ school")
  structure(list(strata = strata, clusters = clusters, prob = prob), class = "adasplit_design")
}

check_design <- function(design) {
  makers <- paste0("design_", c("complete", "bernoulli", "minimization", "blocks", "custom"), "()")
  check_made_by(design, "design", "adasplit_design", makers)
}

# What the words of a report depend on. `weighted` says that the chance of treatment can vary.
design_traits <- function(design) {
  custom <- identical(design$replay$kind, "custom")
  list(
    replayed = !is.null(design$replay), custom = custom, stratified = !is.null(design$strata),
    clustered = !is.null(design$clusters),
    strata = if (!is.null(design$strata)) {
      toString(vapply(parse_terms(design$strata, "strata")$variables, strata_code, ""))
    },
    weighted = custom || !is.null(design$strata) || inherits(design$prob, "formula")
  )
}

strata_code <- function(term) {
  if (is_call_to(term, "strata")) toString(as.list(term)[-1]) else deparse1(term, backtick = TRUE)
}

#' @export
format.adasplit_design <- function(x, ...) describe_design(x)

# With recurrent events, the `clusters` are patients.
describe_design <- function(x, clusters = "clusters") {
  if (!is.null(x$replay)) {
    return(format_replay(x))
  }
  named <- function(formula) deparse1(formula[[2]])
  paste0(
    if (is.null(x$prob)) "complete randomization" else "Bernoulli randomization",
    if (!is.null(x$clusters)) sprintf(" of %s (%s)", clusters, named(x$clusters)),
    if (!is.null(x$strata)) sprintf(" within strata (%s)", named(x$strata)),
    if (is.numeric(x$prob)) sprintf(" with probability %s", format_number(x$prob, digits = 3)),
    if (inherits(x$prob, "formula")) sprintf(" with unit probabilities (%s)", named(x$prob))
  )
}

#' @export
print.adasplit_design <- function(x, ...) {
  cat("Design: ", format(x), "\n", sep = "")
  invisible(x)
}
