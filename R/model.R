# A fitted model in place of a formula. Its own package gives the estimates, and the engine tests
# the scores of the same model fitted without the treatment.

# What a class of model must supply. `adapt_<class>(fit)` in `model_<class>.R` makes one.
# - `refit` fits a `part`: the response `y`, a matrix `x` of full rank, the `patient` of each row,
#   and the rows of any `weights`, `offset`, `strata` and other `inputs`. If the part is `blind`,
#   nothing that the user's fit estimated may be used.
# - `scores` gives, by row of such a part, the slope of the likelihood toward a greater outcome or
#   a later event. A model of `repeated` measures gives `precisions` instead: by patient, the
#   inverse covariance of their rows.
# - `inputs` are more expressions to evaluate in the data. `identify` finds the patient among them.
# - `absorbs` says that it has no intercept, or one for each of its strata.
# - `failure` says why a fit cannot be trusted, and `doubt` why the user's intervals cannot.
# - `complete_freedom` is what mice::pool() takes where a fit's contrasts have no `freedom`.
# - `structured` says that its covariance over visits has a pattern, which may be wrong.
# - `overfits` is the power of n / (n - k) by which a small fit's variance is too low.
# - `influence` gives each row's part in the coefficients, if their errors allow for a `cluster`.
# - `response` makes its response one that an outcome reads, and `by_patient` that outcome's rows
#   into patients. `review` may change the model once its rows are known.
# - Two fits are the same if their sorted `residuals` agree within `tolerance`.
# - `words`, `called` and `errors` describe the model, its function and its standard errors.
#   `changes` replace words of the measure and of the outcome.
new_adapter <- function(words, called, measure, terms, refit, scores = NULL, precisions = NULL,
                        repeated = !is.null(precisions), inputs = list(), absorbs = FALSE,
                        identify = function(model, design) model$adapter$inputs[["id"]],
                        coefficients = stats::coef, covariance = stats::vcov,
                        freedom = function(fit, contrast) Inf, influence = NULL, overfits = 0,
                        structured = FALSE, complete_freedom = function(fit) fit$df.residual,
                        failure = function(fit, part) NULL, doubt = function(fit, model) NULL,
                        response = identity, by_patient = NULL,
                        review = function(model, design) model,
                        residuals = function(fit) fit$residuals, tolerance = 1e-3,
                        errors = "the model's own standard errors", changes = list()) {
  as.list(environment())
}

new_repeated_adapter <- function(words, called, terms, inputs, ...) {
  new_adapter(
    words, called, "difference", terms,
    inputs = inputs, response = function(y) as.double(unclass(y)), by_patient = mean_by_patient,
    ...,
    changes = list(
      title = "LS mean difference", estimand = "difference in least-squares means", points = FALSE,
      columns = c("lsmean", "mean", "n"), figures = c("seen", "lsmean"),
      fixed = "outcomes or visits attended"
    )
  )
}

not_converged <- "the fit did not converge"

is_model <- function(x) is.object(x) && (is.list(x) || isS4(x)) && !is.data.frame(x)

# By the exact class, since a subclass such as rlm or svyglm is fitted in another way.
adapter_for <- function(fit) {
  package <- topenv(environment())
  adapt <- get0(paste0("adapt_", class(fit)[1]), package, inherits = FALSE)
  if (is.null(adapt)) {
    known <- enumerate(sub("^adapt_", "", ls(package, pattern = "^adapt_")), Inf, "or")
    abort(
      sprintf("A model of class %s cannot be used here.", quote_values(class(fit)[1])),
      switch(class(fit)[1],
        coxph.penal = "It has a penalty, as from `pspline()`. For a curve, use `splines::ns()`.",
        lme = , lmerMod = , lmerModLmerTest = "For repeated measures, use `mmrm()` or `gls()`.",
        mira = , mipo = "Give `subgroup_report()` the fits of `with()`, and the `mids` as `data`.",
        sprintf("Give `outcome ~ treatment`, or a fit of class %s.", known)
      )
    )
  }
  adapt(fit)
}

need_package <- function(name, purpose) {
  if (!requireNamespace(name, quietly = TRUE)) {
    abort(sprintf("The package %s is needed %s.", name, purpose), "Install it, and try again.")
  }
}

# The arguments of a model's call that have a value for each row.
row_arguments <- function(fit, more = NULL) {
  given <- as.list(fit$call)
  given[intersect(c("subset", "weights", "offset", more), names(given))]
}

# The `adapter`, the `formula` of its outcome and treatment, and its rows as read_model_frame() and
# read_patients() give them. It is NULL for a formula.
read_model <- function(fit, data, given) {
  if (!is_model(fit)) {
    return(check_formula_arguments(given))
  }
  check_model_arguments(given)
  adapter <- adapter_for(fit)
  model <- read_model_frame(adapter, data)
  if (length(model$rows) < model$data_rows && !is.null(check_design(given$design)$replay)) {
    abort(
      "A replayed design needs every randomized patient, and the model's `subset` drops some.",
      "Set their outcome to `NA` instead, and fit it again."
    )
  }
  model$formula <- treatment_formula(model, given$treatment, given$treated)
  check_plain_text(model)
  check_text_comparisons(model)
  check_missing_codes(model)
  model$imputed <- !is.null(given$imputed)
  model$whole <- if (model$imputed) fit_part(adapter, model$part) else check_same_fit(fit, model)
  model <- read_patients(with_weighted_rows(model), given)
  model$before_subset <- patients_before_subset(model, data)
  model <- adapter$review(read_model_treatment(model, given$design), given$design)
  check_baseline_covariates(model)
  model$at <- read_visit(model, given$at)
  warn_of_baseline_visit(model)
  if (adapter$structured && !is.null(model$at)) warn_of_unlike_dropouts(model)
  doubt <- c(adapter$doubt(fit, model), doubt_on_design(model, given$design))
  model$doubt <- doubt[1]
  warn_of_undeclared_strata(model, given$design)
  if (length(doubt) > 0 && model$imputed) {
    abort(doubt, "With imputations, the p-values would be wrong too.")
  } else if (length(doubt) > 0) {
    warn(doubt, "The randomization p-values are not affected.", subclass = "adasplit_model")
  }
  model
}

check_model_arguments <- function(given) {
  defaults <- list(
    measure = NULL, cause = NULL, censoring = NULL, scores = NULL, robust = FALSE,
    mu = learner_linear()
  )
  changed <- c(
    Filter(function(name) !identical(given[[name]], defaults[[name]]), names(defaults)),
    if (identical(pmatch(given$interval, "randomization"), 1L)) "interval"
  )
  if (length(changed) > 0) {
    abort(
      sprintf("%s cannot be given with a model.", enumerate(backtick(changed))),
      "The model sets the measure, the adjustment and the intervals."
    )
  }
}

check_formula_arguments <- function(given) {
  for (name in intersect(model_arguments, names(Filter(Negate(is.null), given)))) {
    abort(sprintf("`%s` applies only to a fitted model.", name), advice_on_arguments(name))
  }
}

model_arguments <- c("treatment", "id", "at")

# The columns from which a method learns who gains: by default, the model's baseline ones.
learning_covariates <- function(model, given, settings) {
  method <- method_of(settings)
  if (!method$covariates) {
    abort("`method = \"unadjusted\"` cannot be used with a model.", "Give a formula instead.")
  }
  if (!is.null(given$covariates) && !method$weights && is.null(given$role)) {
    abort("`covariates` cannot adjust a fitted model.", "Put them in the model.")
  }
  if (!is.null(given$covariates) || !method$weights) {
    return(given$covariates)
  }
  constant <- function(name) !varies_within(plain_column(model$data[[name]]), model$owner)
  names <- Filter(constant, unique(unlist(model$uses[model$covariates])))
  if (length(names) > 0) stats::reformulate(backtick(names), env = baseenv())
}
