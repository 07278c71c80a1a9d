#' The effect that a split's data support
#'
#' AdaSplit sorts patients by a working score, `tau` in [folds()]. That score is fitted to patients
#' who were chosen by their outcomes, so it is no estimate of the effect: on a rare event it can be
#' as large as the risk where treatment does nothing. Once the test is done, the effect is therefore
#' fitted again from every patient's treatment, by the R-learner with the same `mu` and `tau`, on
#' the covariates and the subgroups. These functions and [responders()] give that model. It changes
#' no p-value.
#'
#' **It is exploratory**, and has no error bars: a slope may be noise. The effect is treated minus
#' control, on the scale of the outcome. For a time it is on the scale of the log-rank score, where
#' above 0 means later events; for a grade or a rate, on that of their scores.
#'
#' @param object A result or a report with `method = "adasplit"` or `"random_split"`, for one
#'   treated arm.
#' @param newdata A data frame with the covariates and the subgroups' variables. `NULL` gives the
#'   effect for each row of the analysed data, with `NA` for rows that were left out.
#' @param ... Not used.
#' @return `coef()`: the intercept and slopes of a linear effect, in the covariates' own units.
#'   `predict()`: the fitted effect for each row.
#' @examples
#' synthetic <- simulate_trial(seed = 1)
#' fit <- adasplit(y ~ z, synthetic, ~ subgroup, ~ x1 + x2 + x3 + x4 + x5, seed = 1)
#' coef(fit)
#' cor(predict(fit), synthetic$tau)
#' responders(fit)
#' @export
coef.adasplit_result <- function(object, ...) {
  check_no_dots(...)
  model_coefficients(refit_of(analysis_of(object, "object")))
}

#' @rdname coef.adasplit_result
#' @export
predict.adasplit_result <- function(object, newdata = NULL, ...) {
  check_no_dots(...)
  analysis <- analysis_of(object, "object")
  refit <- refit_of(analysis)
  if (is.null(newdata)) {
    units <- patients_of(analysis)[[1]]
    return(replace(rep(NA_real_, analysis$trial$data_rows), units$rows, units$effect))
  }
  caller <- parent.frame()
  predict_new_data(refit$model, newdata, lapply(refit$recipes, function(recipe) {
    recipe$encodings <- lapply(recipe$encodings, function(encoding) {
      replace(encoding, "call", list(parse_argument(encoding$call)))
    })
    c(recipe, env = caller)
  }))
}

#' @export
coef.adasplit_report <- coef.adasplit_result

#' @export
predict.adasplit_report <- predict.adasplit_result

refit_of <- function(analysis) {
  method <- analysis$settings$method
  if (!method_of(analysis$settings)$splits) {
    abort(
      sprintf("`method = \"%s\"` fits no model of the effect.", method),
      "`tidy()` gives each subgroup's estimate, and `adasplit()` fits such a model."
    )
  }
  if (is.null(analysis[["refit"]])) {
    abort(
      sprintf("This result of adasplit %s has no refitted effect.", analysis$version),
      "Run the analysis again."
    )
  }
  if (length(analysis$refit) > 1) {
    abort("This report has a model for each treated arm.", "Make it with one arm in `treated`.")
  }
  analysis$refit[[1]]
}

# The R-learner on the test's residuals and every treatment, with an effect for each subgroup.
refit_effect <- function(trial, details, settings, given) {
  groups <- subgroup_columns(trial, given$subgroups)
  residuals <- details[paste0("residual", seq_along(trial$terms))]
  known <- rowMeans(do.call(cbind, residuals), na.rm = TRUE)
  # In a report, a patient may be in no subgroup.
  plain <- c(trial[c("z", "stratum", "cluster", "prob", "rows")], list(
    kind = "numeric", y = replace(known, is.na(known), 0), x = c(trial$x, groups$columns),
    terms = list(whole_trial_term(length(known)))
  ))
  request <- list(
    threads = check_threads(given$threads), tau = settings$tau,
    control = unclass(split_control(passes = 1))
  )
  everyone <- list(revealed = rep(TRUE, length(known)))
  no_mu <- numeric(trial$data_rows)
  model <- run_on_comparisons("learn", list(plain), request, no_mu, everyone)$model
  model$coefficients[1] <- model$coefficients[1] + settings$null
  list(
    model = model, columns = names(plain$x), effect = predict_effect(model, plain$x, length(known)),
    recipes = lapply(list(trial$recipe, groups$recipe), plain_recipe)
  )
}

# The subgroups as covariates: one factor for each set of crossed variables.
subgroup_columns <- function(trial, subgroups) {
  read_term <- term_reader(trial$source$data)
  suppressMessages(suppressWarnings({
    parsed <- read_subgroups(subgroups, read_term)
    variables <- lapply(parsed$sets, function(set) {
      as.call(c(if (length(set) > 1) quote(interaction) else quote(factor), parsed$variables[set]))
    })
    # With as many subgroups as that, each one's own effect would be noise.
    count <- if (length(subgroup_labels(trial)) <= most_for_unions) length(variables) else 0
    terms <- list(
      variables = variables[seq_len(count)], terms = as.list(seq_len(count)),
      nesting = rep(list(FALSE), count), env = environment(subgroups), role = "covariates"
    )
    read_covariates(terms, trial$source$rows, read_term)
  }))
}

# A result keeps only plain values, so a recipe's terms become text. An identifier's values go.
plain_recipe <- function(recipe) {
  recipe[c("env", "variables")] <- NULL
  recipe$encodings <- lapply(recipe$encodings, function(encoding) {
    if (isTRUE(encoding$identifier)) encoding$levels <- character()
    replace(encoding, "call", deparse_exactly(encoding$call))
  })
  recipe
}

with_refits <- function(analysis, comparisons, given, data) {
  for (comparison in seq_along(comparisons)) {
    details <- analysis$units[[comparison]]$details
    refit <- refit_effect(comparisons[[comparison]], details, analysis$settings, given)
    analysis$units[[comparison]]$effect <- refit$effect
    analysis$refit[[comparison]] <- refit[names(refit) != "effect"]
  }
  analysis$responders <- describe_refit_responders(analysis$units, comparisons, analysis$rows, data)
  analysis
}

describe_refit_responders <- function(units, comparisons, rows, data) {
  stack_rows(lapply(seq_along(comparisons), function(comparison) {
    trial <- comparisons[[comparison]]
    own <- rows[rows$comparison == comparison & rows$term > 0, ]
    columns <- lapply(seq_along(trial$x), describe_column, trial, data)
    stack_rows(Map(function(label, direction, term, level) {
      members <- which(trial$terms[[term]]$code == level)
      effect <- units[[comparison]]$effect[members]
      found <- likely_gainers(effect, if (direction == "less") -1 else 1, columns, members)
      c(lapply(list(subgroup = label, direction = direction), rep, length(found$who)), found)
    }, own$label, own$direction, own$term, sequence(tabulate(own$term))))
  }))
}

# For the columns that follow the effect most closely, the side of the mean that gains more.
likely_gainers <- function(effect, sign, columns, members) {
  centred <- effect - mean(effect)
  correlations <- vapply(columns, function(column) {
    values <- column$values[members] - mean(column$values[members])
    sign * sum(values * centred) / sqrt(sum(values^2) * sum(centred^2))
  }, 0)
  varies <- diff(range(effect)) > 1e-9 * max(abs(effect))
  leading <- utils::head(order(-abs(correlations), na.last = NA), 10 * varies)
  found <- lapply(leading, function(at) {
    column <- columns[[at]]
    cut <- mean(column$values[members])
    above <- correlations[at] > 0
    inside <- (column$values[members] > cut) == above
    list(
      who = word_shape(if (above) "above" else "at_most", cut, NA, column, members),
      covariate = column$covariate, n = sum(inside), z = NA_real_, share = correlations[at]^2,
      effect = mean(effect[inside])
    )
  })
  alike <- list(
    who = "everyone alike", covariate = NA_character_, n = length(effect), z = NA_real_, share = 1,
    effect = mean(effect)
  )
  as.list(stack_rows(if (length(found) > 0) found else list(alike)))
}
