# What printouts, notes and methods paragraphs say of a fitted model. Each is NULL without one.

model_header <- function(settings) {
  model <- settings$model
  if (!is.null(model)) {
    at <- if (!is.null(model$at)) paste(", at", model$at)
    c(paste0("Model: ", model$formula, ", by ", model$called, at), describe_subset(settings))
  }
}

describe_subset <- function(settings) {
  subset <- settings$model[["subset"]]
  if (!is.null(subset)) {
    sprintf(
      "Only the model's subset counts: %s, in %s of %s rows.", subset$words,
      format_count(subset$kept), format_count(subset$total)
    )
  }
}

# "hazard ratio from a Cox model ..., stratified by site, conditional on age"
describe_model_estimand <- function(analysis) {
  settings <- analysis$settings
  model <- settings$model
  measure <- measure_of(settings)
  listed <- function(words, names) {
    if (length(names) > 0) paste(words, enumerate(label_of(names, analysis), Inf))
  }
  paste(collapse = ", ", c(
    paste(c(measure$estimand, sprintf("at %s", model$at)), collapse = " "),
    if (model$repeated && is.null(model$at)) "common to all visits",
    if (identical(measure$joint, "minus")) "treated minus control",
    paste0("from a ", if (model$weighted) "weighted ", model$words),
    if (model$errors == "robust standard errors") "with robust errors",
    listed("with the offset", model$offset), listed("stratified by", model$strata),
    listed(if (measure$ratio) "conditional on" else "adjusted for", model$covariates),
    listed("and averaged over the patients'", model$crossed)
  ))
}

describe_model_estimates <- function(analysis) {
  model <- analysis$settings$model
  c(
    sprintf("Each estimate is the %s.", describe_model_estimand(analysis)),
    sprintf(
      "The model (%s) was fitted by %s to each subgroup, without any term that was constant there.",
      model$formula, model$called
    ),
    if (analysis$trial$other_arms > 0 && is.null(analysis$search)) "Each fit used all the arms.",
    if (has_pooled_arms(analysis)) "For a pooled block, its arms were first recoded as one.",
    if (isTRUE(model$clustered)) {
      sprintf(
        "A subgroup of under %d clusters had a small-sample error and a t quantile.", many_clusters
      )
    },
    if (model$repeated || length(model$crossed) > 0) {
      paste(
        "Least-squares means average each numeric term over the subgroup. Levels weigh alike,",
        "or by their shares where they are crossed with the treatment."
      )
    },
    if (!is.null(model$id)) sprintf("Patients were identified by %s.", model$id)
  )
}

describe_model_scores <- function(analysis) {
  model <- analysis$settings$model
  c(
    sprintf(
      "The test summed each patient's %s in the same model, fitted %swithout the treatment%s.",
      if (!is.null(model$at) && method_of(analysis$settings)$weights) {
        "residual at that visit"
      } else {
        "score"
      },
      if (is.null(analysis$search)) "to the subgroup " else "",
      if (model$weighted) " or the weights" else ""
    ),
    "It is exact whether or not the model is right (Gail, Tan and Piantadosi 1988).",
    describe_dropout(analysis$settings), describe_plain_tests(analysis)
  )
}

describe_dropout <- function(settings) {
  if (isTRUE(settings$model$repeated) && is.null(settings$imputations)) {
    at_visit <- !is.null(settings$model[["at"]])
    passing <- ", and an effect at another visit can then pass for one at this"
    paste(
      "The estimates take values to be missing at random, and the covariance to be right. So do",
      sprintf("the tests if treatment changes who drops out%s.", if (at_visit) passing else "")
    )
  }
}

describe_plain_tests <- function(analysis, names = analysis$family$label, rows = analysis$family) {
  plain <- has_remark(analysis, "without_model", rows)
  if (any(plain)) {
    sprintf(
      "For %s the test is unadjusted, since the model failed without the treatment.",
      enumerate(names[plain], 5)
    )
  }
}

# One sentence for each reason. `names` are those of the `rows`.
describe_reasons <- function(rows, names) {
  reasons <- rows[["reason"]]
  vapply(unique(reasons[!is.na(reasons)]), function(reason) {
    sprintf("Not estimable for %s: %s.", enumerate(names[reasons %in% reason], 5), reason)
  }, "", USE.NAMES = FALSE)
}

model_interaction_words <- "a Wald test of the levels' estimates"
