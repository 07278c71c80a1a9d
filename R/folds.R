#' What the test did with each patient
#'
#' @param fit A result of [rt_subgroup()], [adasplit()] or [subgroup_report()].
#' @return A data frame with one row per analysed patient. What a method does not compute is `NA`.
#' \describe{
#'   \item{`row`}{The row number in `data`.}
#'   \item{`subgroup`}{The subgroup's label.}
#'   \item{`fold`}{`"nuisance"` if its treatment was revealed to learn from, or `"inference"` if it
#'     was tested.}
#'   \item{`step`}{When it was revealed, from 0.}
#'   \item{`mu`, `residual`}{The fitted outcome, and the outcome less that.}
#'   \item{`tau`}{The working score by which a split sorted the patients. **It is no estimate of
#'     the effect**; [predict()][coef.adasplit_result] gives one. Under `"borrow"`, the score that
#'     the other subgroups predict.}
#'   \item{`posterior`}{The model's probability that it was treated, given its outcome.}
#'   \item{`certainty`}{`abs(2 * posterior - 1)`.}
#'   \item{`weight`, `mirror.weight`}{Under `"borrow"` only: its weights in the test behind the raw
#'     p-value, each with a mean of 1 in the subgroup. See `vignette("methods")`.}
#' }
#' Overlapping subgroups have a set of rows for each `partition`, and several treated arms one for
#' each `arm`. A two-sided `"adasplit"`,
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
  patients_of(analysis)
  local_plain_numbers()
  units <- if (analysis$format < 2) analysis$folds else make_folds(analysis)
  shown <- units$subgroup %in% analysis$rows$label
  if (all(shown)) units else units[shown, ]
}

patients_of <- function(analysis) {
  if (is_pooled(analysis)) {
    abort("A report of imputations has no folds, since it made no randomization test.")
  }
  if (is.null(analysis$units)) {
    abort(
      "This report keeps no patient's data.",
      "Make it again with `subgroup_report()`, and leave `keep_patients` as `TRUE`."
    )
  }
  analysis$units
}

# What folds() needs, as the engine gave it: laying it out would cost more than many an analysis.
keep_units <- function(run, trial, comparison) {
  # A search's subgroup has `members` whom its test leaves out.
  codes <- lapply(trial$terms, function(term) {
    if (is.null(term$members)) term$code else term$members
  })
  list(rows = trial$rows, codes = codes, details = run[[paste0("units", comparison)]])
}

make_folds <- function(analysis) {
  directions <- directions_of(analysis$settings$alternative)
  pieces <- expand.grid(
    direction = if (method_of(analysis$settings)$by_direction) directions else directions[1],
    term = seq_along(analysis$trial$terms), comparison = seq_along(analysis$comparisons),
    stringsAsFactors = FALSE
  )
  stack_rows(.mapply(function(direction, term, comparison) {
    units <- fold_units(analysis, direction, term, comparison)
    trial <- analysis$comparisons[[comparison]]
    keys <- list(
      partition = trial$terms[[term]]$name, direction = direction,
      arm = trial$arms[["treated"]]
    )
    several <- vapply(pieces[c("term", "direction", "comparison")], function(x) {
      any(x != x[1])
    }, TRUE)
    c(units, lapply(keys[several], rep, length(units$row)))
  }, pieces, NULL))
}

fold_units <- function(analysis, direction, term, comparison) {
  kept <- analysis$units[[comparison]]
  code <- kept$codes[[term]]
  detail <- function(name, absent = rep(NA_real_, length(code))) {
    values <- kept$details[[paste0(direction, ".", name, term)]]
    if (is.null(values)) absent else values
  }
  family <- analysis$family
  labels <- family$label[family$comparison == comparison & family$term == term]
  units <- list(
    row = kept$rows, subgroup = c(NA, labels)[code + 1L],
    fold = c("nuisance", "inference")[1L + is.na(detail("step"))],
    step = as.integer(detail("step")), mu = kept$details[[paste0("mu", term)]], tau = detail("tau"),
    posterior = detail("posterior"), certainty = abs(2 * detail("posterior") - 1),
    residual = kept$details[[paste0("residual", term)]]
  )
  units$weight <- detail("weight", NULL)
  units$mirror.weight <- detail("mirror_weight", NULL)
  if (all(code > 0)) units else lapply(units, `[`, code > 0)
}
