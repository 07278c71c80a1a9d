# The methods paragraph of a result or a report. Each sentence is true of the call that was made.

methods_paragraph <- function(x, analysis) {
  paste(collapse = " ", c(
    if (analysis$settings$synthetic) "The data are synthetic.",
    describe_scope(x, analysis),
    describe_estimates(analysis),
    describe_intervals(analysis),
    if (!is.null(analysis$settings$risk_horizon)) describe_absolute(analysis),
    if (is_pooled(analysis)) describe_pooled_tests(analysis) else describe_tests_run(analysis),
    describe_adjustment(analysis),
    if (!is.null(analysis$interactions)) describe_interaction_test(analysis$settings),
    expected_by_chance(sum(!is.na(analysis$interactions$p.value))),
    if (isTRUE(analysis$settings$shrink)) shrinkage_sentences,
    sprintf("We used the R package adasplit, version %s.", analysis$version)
  ))
}

describe_scope <- function(x, analysis) {
  comparisons <- analysis$comparisons
  terms <- variable_names(x, analysis)
  scope <- if (inherits(x, "adasplit_report")) {
    "overall and in subgroups"
  } else if (length(analysis$trial$terms[[1]]$cells) == 0) {
    "in the whole trial"
  } else {
    "in subgroups"
  }
  treated <- vapply(comparisons, arm_name, "", "treated")
  treated <- current_names(treated, analysis$rows$comparison, treated_names(x, analysis))
  several <- length(comparisons) > 1
  counts <- Map(function(trial, arm, comparison) {
    compared <- trial$total - trial$other_arms
    c(
      sprintf(
        "%s analysed %s of %s%s.", if (several) paste0("For ", arm, ", we") else "We",
        format_count(trial$analysed), count_of(compared, row_noun(trial)),
        if (trial$other_arms > 0) " in the two arms compared" else ""
      ),
      describe_who_counted(trial), describe_unequal_losses(analysis, comparison),
      describe_partial_terms(with_labels(trial, analysis, terms), identity),
      describe_idle(trial, analysis$settings, terms)
    )
  }, comparisons, treated, seq_along(comparisons))
  c(
    sprintf(
      "We compared %s%s with %s on %s, %s%s.",
      if (several) "each of " else "", enumerate(treated, Inf), arm_name(analysis$trial, "control"),
      outcome_name(analysis), scope,
      if (endsWith(scope, "subgroups")) paste(" defined by", enumerate(terms, Inf)) else ""
    ),
    describe_pools(comparisons, treated), sprintf("%s.", describe_reading(analysis$trial)),
    sprintf("The exposure was %s.", label_of(analysis$trial[["exposure"]], analysis)),
    describe_lost_intervals(
      analysis$trial[["lost_intervals"]], analysis$trial$lost_intervals_by_arm
    ),
    describe_subset(analysis$settings), unlist(counts, use.names = FALSE)
  )
}

describe_who_counted <- function(trial) {
  c(
    if (!is.null(trial[["clusters"]])) {
      sprintf("They came from %s%s.", count_clusters(trial), describe_by_arm(trial$clusters))
    },
    if (sum(trial$left_out) > 0) {
      sprintf(
        "We left out %s with missing values%s.", format_count(sum(trial$left_out)),
        describe_by_arm(trial$left_out)
      )
    }
  )
}

describe_estimates <- function(analysis) {
  settings <- analysis$settings
  if (!is.null(settings$model)) {
    return(describe_model_estimates(analysis))
  }
  measure <- measure_of(settings)
  strata <- label_of(analysis$trial$hazard_strata, analysis)
  c(
    paste0(
      "Each estimate is the ", describe_estimand(settings), " in the whole subgroup",
      if (!is.null(measure$source)) paste(", from", measure$source),
      if (measure$modelled && length(strata) > 0) paste(", stratified by", enumerate(strata, Inf)),
      "."
    ),
    if (crosses_strata(settings)) {
      "The estimates compare patients across the design's strata, and the tests within them."
    },
    if (settings$traits$weighted) {
      "Where the chance of treatment varied, we weighted patients by its inverse."
    },
    if (!has_covariates(analysis)) {
      "Estimates were not adjusted for covariates."
    } else {
      c(
        sprintf(
          "Estimates were adjusted for %s, %s.",
          enumerate(label_of(covariates_of(analysis), analysis), Inf), measure$adjustment
        ),
        if (measure$ratio) "The ratios stay marginal: they are not conditional on the covariates."
      )
    }
  )
}

describe_intervals <- function(analysis) {
  settings <- analysis$settings
  measure <- measure_of(settings)
  level <- describe_level(settings$conf_level)
  c(
    if (settings$interval == "randomization") {
      paste0(
        "The ", level, " confidence intervals invert the test, and are exact for a constant effect",
        if (tests_average(settings)) " and valid in large samples for the average", "."
      )
    } else {
      paste0(
        "The ", level, " confidence intervals rest on ",
        if (is.null(settings$model)) "large samples" else "the model",
        if (!is.null(measure$scale)) sprintf(", were computed on the %s scale", measure$scale),
        " and use ", describe_errors(analysis),
        if (has_sparse_intervals(analysis)) {
          paste(
            ", or a modified form of Newcombe's interval where events, or values away from a",
            "bound, were few"
          )
        },
        "."
      )
    },
    if (settings$traits$replayed && settings$interval == "large_sample") {
      "They ignore any balance that the design enforced."
    },
    describe_inverted_ranks(settings),
    "Intervals are two-sided and not adjusted for multiplicity."
  )
}

# Earlier releases did not record where Newcombe's interval was used.
has_sparse_intervals <- function(analysis) {
  measure_of(analysis$settings)$sparse &&
    (analysis$format < 4 || any(has_remark(analysis, "sparse", analysis$family)))
}

describe_errors <- function(analysis) {
  modelled <- has_remark(analysis, "model_based", analysis$family)
  own <- "the model's own standard errors, which assume proportional hazards"
  if (!is.null(analysis$settings$model)) {
    analysis$settings$model$errors
  } else if (analysis$format < 3 && measure_of(analysis$settings)$modelled) {
    "the model's own standard errors, or robust ones where the design or covariates need them"
  } else if (!any(modelled)) {
    "robust standard errors"
  } else if (all(modelled | is.na(analysis$family$std.error))) {
    own
  } else {
    paste0(own, ", or robust ones in the rows that needed weights or adjustment")
  }
}

describe_tests_run <- function(analysis) {
  settings <- analysis$settings
  method <- method_of(settings)
  c(
    sprintf(
      "We tested the null hypothesis that treatment %s, against the %s alternative that it %s.",
      describe_null(analysis),
      if (settings$alternative == "two.sided") "two-sided" else "one-sided",
      describe_alternative(analysis)
    ),
    sprintf(
      "Randomization tests re-drew the treatments under %s (%s, seed %d).",
      settings$design, describe_draws(analysis), settings$seed
    ),
    if (settings$traits$replayed) {
      sprintf(
        "Each draw assigned all %s again, and each subgroup's test used its own outcomes alone.",
        count_of(analysis$trial$total, "randomized patient")
      )
    },
    describe_statistic(analysis),
    if (measure_of(settings)$beyond) "The tests also used any follow-up past the horizon.",
    if (has_learned(analysis)) {
      method$describe(settings)
    } else if (method$weights) {
      sprintf("The method (%s) had nothing to learn from, so all counted alike.", method$words)
    }
  )
}

describe_statistic <- function(analysis) {
  settings <- analysis$settings
  scores <- outcome_of(settings)$scores
  strata <- label_of(analysis$trial$hazard_strata, analysis)
  within <- c("subgroups", sprintf("strata of %s", strata))
  c(
    if (!is.null(settings$model)) {
      describe_model_scores(analysis)
    } else {
      c(
        if (!is.null(scores)) sprintf(scores, enumerate(within, Inf)),
        describe_outcome_model(settings, label_of(covariates_of(analysis), analysis))
      )
    },
    if (settings$scores == "rank" && is.null(scores)) {
      "Residuals were replaced by their ranks within subgroups."
    },
    if (settings$studentize) {
      paste("The statistic was studentized on every draw,", describe_studentizing(analysis))
    }
  )
}

describe_studentizing <- function(analysis) {
  settings <- analysis$settings
  holds <- "so that in large samples each subgroup's own test also holds where %s."
  ranked <- settings$scores == "rank" || !is.null(analysis$trial$grades)
  if (tests_average(settings)) {
    sprintf(holds, "only its average effect is that of the null (Wu and Ding 2021)")
  } else if (ranked && analysis$format >= 3 && !settings$traits$custom) {
    sprintf(holds, "wins and losses merely balance (after Brunner and Munzel 2000)")
  } else {
    sprintf(
      "which makes the test less sensitive to unequal %s in arms of unequal size.",
      if (outcome_of(settings)$timed) "censoring" else "spreads"
    )
  }
}

describe_outcome_model <- function(settings, covariates) {
  models <- c(
    linear = "ridge regression", logistic = "logistic ridge regression",
    boost = "cross-fitted boosted trees", `function` = "a model of our own"
  )
  if (settings$mu$kind == "vector") {
    "Outcomes were adjusted by fitted values that we supplied."
  } else if (length(covariates) > 0) {
    sprintf(
      "Outcomes were adjusted by %s on %s, fitted without the treatment.",
      models[[settings$mu$kind]], enumerate(covariates, Inf)
    )
  }
}

describe_adjustment <- function(analysis) {
  settings <- analysis$settings
  family <- describe_family(analysis)
  two_sided <- settings$alternative == "two.sided" && !is_pooled(analysis)
  steps <- c(
    if (two_sided) "computed in each direction",
    if (is.null(family)) "not adjusted for multiplicity" else paste("adjusted by", family)
  )
  c(
    sprintf(
      "P-values were %s%s.", enumerate(steps), if (two_sided) ", with the smaller doubled" else ""
    ),
    if (!is.null(family) && settings$multiplicity == "union") {
      c(
        "That closed test is the package's own, and is not peer reviewed.",
        describe_union_null(settings)
      )
    },
    sprintf("The level of significance was %s.", format_number(settings$alpha)),
    if (!is.null(family) && any(analysis$family$term == 0)) {
      "The overall test stands outside that family, and was not adjusted."
    }
  )
}

shrinkage_sentences <- c(
  "Shrunken estimates are posterior means from a hierarchical model, in which a patient's effect",
  "is the overall one plus a deviation for their level of each variable. They affect no test.",
  "That model is the package's own, and is not peer reviewed."
)

describe_interaction_test <- function(settings) {
  model <- settings$model
  clustered <- settings$traits$clustered && !outcome_of(settings)$spells && is.null(model)
  test <- sprintf("a %s test for interaction", settings$interaction)
  if (!is.null(model)) test <- model_interaction_words
  c(
    sprintf(
      "For each variable, %s asked if its levels share one effect on %s%s.",
      if (is.null(settings$imputations)) test else pooled_interaction_words,
      if (measure_of(settings)$ratio) "the log scale" else "the scale of the estimates",
      if (clustered) ", allowing for the clusters" else ""
    ),
    sprintf(
      "It rests on %s, and is not adjusted for multiplicity.",
      if (is.null(model)) "large samples" else "the model"
    )
  )
}
