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
  analysis <- analysis_of(fit)
  units <- if (analysis$format < 2) analysis$folds else make_folds(analysis)
  shown <- units$subgroup %in% fit$subgroup
  if (all(shown)) units else units[shown, ]
}

# What folds() needs, as the engine gave it: laying it out would cost more than many an analysis.
keep_units <- function(run, trial) {
  by_unit <- grepl("(mu|residual|step|tau|posterior|weight)[0-9]+$", names(run), perl = TRUE)
  list(rows = trial$rows, codes = lapply(trial$partitions, `[[`, "code"), details = run[by_unit])
}

make_folds <- function(analysis) {
  settings <- analysis$settings
  trial <- analysis$trial
  rows <- analysis$units$rows
  run <- analysis$units$details
  directions <- directions_of(settings$alternative)
  if (settings$method %in% c("adjusted", "unadjusted", "scan")) {
    directions <- directions[1]
  }
  unknown <- rep(NA_real_, length(rows))
  stack_splits(trial, directions, function(index, direction) {
    partition <- trial$partitions[[index]]
    code <- analysis$units$codes[[index]]
    detail <- function(name, absent = unknown) {
      values <- run[[paste0(direction, ".", name, index)]]
      if (is.null(values)) absent else values
    }
    units <- list(
      row = rows, subgroup = c(NA, partition$label)[code + 1L],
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
    if (partition$missing > 0) lapply(units, `[`, code > 0) else units
  })
}
