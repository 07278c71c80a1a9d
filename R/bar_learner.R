#' Estimate the treatment effect from some treatments and all outcomes
#'
#' BaR-learner (Zhang and Gao 2025) fits the conditional average effect on the patients whose
#' treatments are revealed, imputes the other treatments from their residuals, and refits on
#' everyone. [adasplit()] runs it at every step; this function runs it once, on patients of your
#' choice. Do not choose them by their outcomes, which biases the effect.
#'
#' The imputation takes the residuals to be normal. Where they are far from it, as for a rare event,
#' it would overstate the effect by half or more. It is then left out, with a message.
#'
#' @inheritParams rt_subgroup
#' @param revealed The patients whose treatments may be used: a logical vector with one value per
#'   row of `data`, row numbers, or a one-sided formula that gives the logical vector. Revealing a
#'   patient reveals its cluster. Under [design_bernoulli()], the other treatments may be `NA`.
#' @param tau The [learner][learners] of the effect.
#' @param control From [split_control()], of which `lambda`, `passes`, `variance` and `reweight`
#'   apply.
#' @param ... Not used.
#' @return An object of class `adasplit_bar`. `predict()` gives the fitted effect for each row of
#'   `newdata`, or of `data`, with `NA` for rows that were left out. `coef()` gives the intercept
#'   and slopes of a linear effect in the covariates' own units; a redundant column has 0, as
#'   does a factor's alphabetically first level.
#' @examples
#' synthetic <- simulate_trial(seed = 1)
#' fit <- bar_learner(y ~ z, synthetic, ~ x1 + x2 + x3 + x4 + x5, revealed = 1:250)
#' coef(fit)
#' cor(predict(fit), synthetic$tau)
#' @export
bar_learner <- function(formula, data, covariates = NULL, revealed, design = design_complete(),
                        mu = learner_linear(), tau = learner_linear(), control = split_control(),
                        ..., treated = NULL, threads = NULL) {
  check_no_dots(...)
  force_arguments()
  check_made_by(control, "control", "adasplit_control", "split_control()")
  unused <- setdiff(changed_settings(control), bar_settings)
  warn_unused(sprintf("control$%s", unused), "`bar_learner()`")
  check_trial_arguments(formula, data)
  if (missing(revealed)) {
    abort("`revealed` is needed: say which patients' treatments may be used.")
  }
  if (!is.null(check_design(design)$replay)) {
    abort("`bar_learner()` takes no replayed design.", "Use `design_bernoulli()` with its ratio.")
  }
  revealed <- read_revealed(revealed, data)
  given <- list(covariates = covariates, design = design, treated = treated)
  trial <- read_trial(formula, data, given, blinded = !revealed)
  revealed <- revealed[trial$rows]
  if (!any(revealed)) {
    abort("`revealed` holds no analysed patient, so there is nothing to learn from.")
  }
  check_mu(mu, trial)
  settings <- list(threads = check_threads(threads), control = unclass(control))
  settings$tau <- unclass(check_tau(tau))
  run <- run_on_comparisons("learn", list(trial), settings, mu, list(revealed = revealed))
  if (run$fit$imputed == 0) {
    inform(
      "The residuals are far from normal, where imputed treatments would bias the effect.",
      "It is fitted on the revealed patients alone, as with `split_control(lambda = 0)`."
    )
  }
  model <- run$model
  by_row <- function(values) replace(rep(NA_real_, trial$data_rows), trial$rows, values)
  fit <- stamped(
    kind = tau$kind, model = model, columns = names(trial$x), recipe = trial$recipe,
    fitted = by_row(predict_effect(model, trial$x, length(trial$rows))),
    posterior = by_row(run$units$posterior), revealed = sum(revealed), units = length(revealed),
    synthetic = is_synthetic(data)
  )
  structure(fit, class = "adasplit_bar")
}

bar_settings <- c("lambda", "passes", "variance", "reweight")

read_revealed <- function(revealed, data) {
  if (inherits(revealed, "formula")) {
    check_one_sided(revealed, "revealed", "~ revealed")
    revealed <- term_reader(data)(revealed[[2]], environment(revealed), "revealed")
  }
  is_flags <- length(revealed) == nrow(data) && all(revealed %in% 0:1)
  if ((is.logical(revealed) || is.numeric(revealed)) && is_flags) {
    revealed == 1
  } else if (is.numeric(revealed) && all(revealed %in% seq_len(nrow(data)))) {
    seq_len(nrow(data)) %in% revealed
  } else {
    expected <- sprintf("row numbers, or TRUE or FALSE for each of %s", count_of(nrow(data), "row"))
    abort_argument("revealed", expected, revealed)
  }
}

predict_effect <- function(model, columns, rows) {
  request <- list(task = "predict", rows = rows, columns = length(columns))
  if (rows == 0) numeric() else run_engine(request, c(model, numbered(columns, "x")))$units$tau
}

#' @rdname bar_learner
#' @param object A result of `bar_learner()`.
#' @param newdata A data frame with the covariates.
#' @export
predict.adasplit_bar <- function(object, newdata = NULL, ...) {
  check_no_dots(...)
  check_format(object)
  if (is.null(newdata)) {
    return(object$fitted)
  }
  predict_new_data(object$model, newdata, list(object$recipe))
}

# The `recipes` make the model's columns.
predict_new_data <- function(model, newdata, recipes) {
  if (!is.data.frame(newdata)) {
    abort_argument("newdata", "a data frame", newdata)
  }
  columns <- unlist(lapply(recipes, covariates_for_new_data, newdata), recursive = FALSE)
  predict_effect(model, as.list(columns), nrow(newdata))
}

model_coefficients <- function(fit, linear = length(fit$model$nodes) == 0) {
  if (!linear || length(fit$model$coefficients) != length(fit$columns) + 1) {
    abort("A boosted effect has no coefficients.", "Use `predict()`.")
  }
  stats::setNames(fit$model$coefficients, c("(Intercept)", fit$columns))
}

#' @rdname bar_learner
#' @export
coef.adasplit_bar <- function(object, ...) {
  check_no_dots(...)
  model_coefficients(object, check_format(object)$kind == "linear")
}

#' @export
print.adasplit_bar <- function(x, digits = 3, ...) {
  write_wrapped(c(
    if (x$synthetic) synthetic_notice,
    sprintf(
      "BaR-learner, %s: %s of %s revealed", if (x$kind == "linear") "linear" else "boosted",
      format_count(x$revealed), count_of(x$units, "treatment")
    ),
    if (x$kind == "linear") "Coefficients:" else "Fitted effects:"
  ))
  print(if (x$kind == "linear") stats::coef(x) else summary(x$fitted), digits = digits, ...)
  invisible(x)
}
