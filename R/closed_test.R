#' Closed testing of independent p-values
#'
#' A hypothesis is rejected when every set of hypotheses that holds it is rejected by a combination
#' test, which controls the family-wise error rate.
#'
#' The p-values must be independent, as those of disjoint subgroups are. That excludes overlapping
#' subgroups, clusters that span subgroups and the methods that borrow; for those, use the
#' `adj.p.value` that [rt_subgroup()] returns.
#'
#' @param p P-values, none missing.
#' @param method `"fisher"` is best where most hypotheses are false. `"simes"` is best where few
#'   are, and equals `p.adjust(p, "hommel")`. `"gamma"` is close to the better of the two
#'   either way. For a set of `L` p-values it adds up their upper gamma quantiles of shape
#'   `1 / (2 * L)`, and refers the sum to a gamma distribution of shape 1/2.
#' @return The adjusted p-values, with the names of `p`.
#' @examples
#' closed_test(c(young = 0.01, middle = 0.04, old = 0.30))
#' @export
closed_test <- function(p, method = c("fisher", "simes", "gamma")) {
  method <- check_choice(method, "method", c("fisher", "simes", "gamma"))
  if (missing(p)) {
    abort("`p` is needed: the p-values to adjust.")
  }
  if (!is.numeric(p) || length(p) > limits$subgroups) {
    abort_argument("p", sprintf("at most %s p-values", format_count(limits$subgroups)), p)
  }
  wrong <- which(is.na(p) | p < 0 | p > 1)
  if (length(wrong) > 0) {
    abort(sprintf("`p` must lie from 0 to 1, but is %s at position %d.", p[wrong[1]], wrong[1]))
  }
  request <- list(task = "adjust",  multiplicity = method)
  adjusted <- if (length(p) == 0) numeric() else run_engine(request, list(p = p))$rows$adjusted
  stats::setNames(adjusted, names(p))
}
