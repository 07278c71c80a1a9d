#' What the test did with each unit
#'
#' @param fit A result of [rt_subgroup()] or [adasplit()].
#' @return A data frame with one row per analysed unit. What a method does not compute is `NA`.
#' \describe{
#'   \item{`row`}{The row number in `data`.}
#'   \item{`subgroup`}{The subgroup's label.}
#'   \item{`fold`}{`"nuisance"` if its treatment was revealed to learn from, or `"inference"` if it
#'     was tested.}
#'   \item{`step`}{When it was revealed, from 0.}
#'   \item{`mu`, `residual`}{The fitted outcome, and the outcome less that.}
#'   \item{`tau`}{The fitted effect. Under `"borrow"`, the effect that the other subgroups predict.}
#'   \item{`posterior`}{The model's probability that it was treated, given its outcome.}
#'   \item{`certainty`}{`abs(2 * posterior - 1)`.}
#'   \item{`weight`, `mirror.weight`}{Under `"borrow"` only: its weights in the test behind the raw
#'     p-value, each with a mean of 1 in the subgroup. See `vignette("choosing-a-method")`.}
#' }
#' Overlapping subgroups have one set of rows for each `partition`. A two-sided `"adasplit"`,
#' `"random_split"` or `"borrow"` has one for each `direction`. For a survival outcome, `mu` and
#' `tau` are on the scale of the log-rank score.
#' @examples
#' synthetic <- simulate_trial(seed = 1)
#' fit <- adasplit(y ~ z, synthetic, ~ subgroup, ~ x1 + x2 + x3 + x4 + x5, seed = 1)
#' head(folds(fit))
#' with(folds(fit), table(subgroup, fold))
#' @export
folds <- function(fit) {
  units <- analysis_of(fit)$folds
  shown <- units$subgroup %in% fit$subgroup
  if (all(shown)) units else units[shown, ]
}

make_folds <- function(run, trial, settings) {
  directions <- directions_of(settings$alternative)
  if (settings$method %in% c("adjusted", "unadjusted", "scan")) {
    directions <- directions[1]
  }
  unknown <- rep(NA_real_, length(trial$rows))
  stack_splits(trial, directions, function(index, direction) {
    partition <- trial$partitions[[index]]
    detail <- function(name, absent = unknown) {
      values <- run[[paste0(direction, ".", name, index)]]
      if (is.null(values)) absent else values
    }
    units <- list(
      row = trial$rows, subgroup = c(NA, partition$label)[partition$code + 1L],
      fold = c("nuisance", "inference")[1L + is.na(detail("step"))],
      step = as.integer(detail("step")), mu = run[[paste0("mu", index)]], tau = detail("tau"),
      posterior = detail("posterior"), certainty = detail("posterior"),
      residual = run[[paste0("residual", index)]]
    )
    if (splits_sample(settings$method)) {
      units$certainty <- abs(2 * units$posterior - 1)
    }
    units$weight <- detail("weight", NULL)
    units$mirror.weight <- detail("mirror_weight", NULL)
    if (partition$missing > 0) lapply(units, `[`, partition$code > 0) else units
  })
}
