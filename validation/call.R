# From a cell to a call of the package, and the package's word on whether it is allowed.

# The covariates hold what the replayed designs balance.
fitted_by <- function(mu) {
  function(...) list(covariates = ~ x + trend + site, mu = mu)
}

mu_arguments <- list(
  none = function(...) list(),
  linear = fitted_by(learner_linear()),
  logistic = fitted_by(learner_logistic()),
  boost = fitted_by(learner_boost(trees = 10)),
  "function" = fitted_by(function(x, y) stats::lm.fit(cbind(1, x), y)$fitted.values),
  vector = function(trial) fitted_by(trial$fitted)()
)

treated_arms <- list(two = "A", three = c("A", "B"), pooled = list("A", "B", Any = c("A", "B")))

# Whether there is such a trial, and such a call. The rest is for the package to refuse.
cell_exists <- function(cell) {
  model <- endpoints[[cell$endpoint]]
  all(
    data_kinds[[cell$data]]$form %in% names(model$forms),
    cell$robust == "no" | model$modelled,
    cell$model != "mmrm" || requireNamespace("mmrm", quietly = TRUE),
    cell$call == "report" | cell$shrink == "no" & cell$trend == "no",
    # Rare counts are sometimes all 0 or 1, which the package then rightly takes as binary.
    cell$mu != "logistic" | outcome_in(cell$endpoint) != "numeric",
    !(model$by_patient && trial_layouts[[cell$design]]$clustered)
  )
}

# All that a cell's trials share, with no effect yet.
cell_setting <- function(cell) {
  cell <- as.list(cell)
  model <- endpoints[[cell$endpoint]]
  kind <- data_kinds[[cell$data]]
  if (cell$size != "own") kind$n <- as.integer(cell$size)
  count <- length(kind$levels)
  sign <- if (cell$alternative == "less") -1 else 1
  added <- -0.5 * sign * (cell$null == "shifted")
  rows <- if (cell$terms == "disjoint") count else length(unlist(term_shares(kind)))
  list(
    cell = cell, model = model, kind = kind, form = model$forms[[kind$form]],
    layout = trial_layouts[[cell$design]], sign = sign, added = added,
    margin = added - sign * (cell$truth == "margin") * if (kind$form == "rare") 0.05 else 0.4,
    share = if (cell$design == "minimization") 0.5 else kind$share,
    # The fewest draws with which Holm's first threshold can be met, so that no check is idle.
    draws = 40 * rows * length(treated_arms[[cell$arms]]) - 1, memory = new.env(),
    effect = list(
      base = seq(-0.3, 0.3, length.out = count), shift = numeric(count), spread = rep(1, count),
      null = rep("sharp", count)
    )
  )
}

call_arguments <- function(setting, trial) {
  cell <- setting$cell
  formula <- setting$model$formula
  if (cell$strata == "yes") formula <- update(formula, . ~ . + strata(site))
  arguments <- list(
    formula, trial$data,
    subgroups = if (cell$terms == "disjoint") ~g else ~ g + a + b, design = trial$design,
    treated = if (cell$call == "report") treated_arms[[cell$arms]] else "A",
    reference = "C", method = cell$method, multiplicity = cell$adjustment,
    alternative = cell$alternative, studentize = cell$studentize == "yes", scores = cell$scores,
    null = setting$margin, interval = cell$interval, draws = setting$draws, threads = 1,
    measure = measure_in(cell$endpoint), robust = cell$robust == "yes", progress = FALSE
  )
  if (cell$draws == "auto" && setting$draws > 1) arguments$draws <- "auto"
  # A change of spread is a zero average effect only along columns that predict nothing.
  if (cell$call == "simultaneous" && cell$truth == "average") arguments$candidates <- ~ g + b + set
  if (cell$shrink == "yes") arguments$shrink <- TRUE
  c(arguments, mu_arguments[[cell$mu]](trial$data), setting$model$arguments)
}

# Refusals that are worded in R, before the engine is asked. The last is of coins that fell as they
# hardly ever do. Any other error is a fault.
is_refusal <- function(error) {
  inherits(error, "adasplit_refusal") || inherits(error, "adasplit_error") && grepl(
    "takes only two arms|which needs `Surv|A logistic `mu` needs|for a curve|cannot explain",
    conditionMessage(error)
  )
}

first_line <- function(condition) sub("\n.*", "", conditionMessage(condition))

describe_error <- function(condition) paste("error:", first_line(condition))

# The `fit` of one trial, or its `refusal`, and the classes of the conditions that it `raised`.
fit_trial <- function(setting) {
  arguments <- with_model(call_arguments(setting, draw_trial(setting)), setting$cell)
  if (setting$cell$imputed == "yes") arguments <- with_imputations(arguments, setting$cell)
  analysis <- switch(setting$cell$call,
    report = subgroup_report, result = rt_subgroup, search = search_trial,
    shortcut = both_ways, simultaneous = whole_search_trial, curve = curve_trial
  )
  raised <- character()
  tryCatch(
    withCallingHandlers(
      list(fit = do.call(analysis, arguments), raised = raised),
      adasplit_warning = function(warning) {
        raised <<- c(raised, class(warning)[1])
        invokeRestart("muffleWarning")
      },
      adasplit_message = function(message) invokeRestart("muffleMessage")
    ),
    error = function(error) {
      if (!is_refusal(error)) stop(error)
      list(refusal = first_line(error), raised = "adasplit_refusal")
    }
  )
}

# Why a cell is not run, or NULL if it is. An argument that the method ignores is no combination.
ask_engine <- function(cell) {
  if (!cell_exists(as.list(cell))) {
    return("No such trial or call exists.")
  }
  setting <- cell_setting(cell)
  if (cell[["call"]] != "curve") setting$kind$n <- min(setting$kind$n, 120)
  setting$draws <- 1
  answer <- tryCatch(withr::with_seed(1, fit_trial(setting)), error = function(error) {
    list(refusal = describe_error(error))
  })
  if ("adasplit_unused" %in% answer$raised) "The method ignores an argument." else answer$refusal
}
