# Where a fitted model joins the path of an analysis.

# Makes the `job` one for a model. Its estimates are not the engine's, so neither is its shrinkage.
prepare_model <- function(job, model, settings, tick, tested) {
  job$comparisons <- lapply(job$comparisons, function(trial) {
    if (length(trial$pooled_arms) > 1) {
      pooled <- model$part$patient %in% trial$source$rows[trial$z == 1]
      model <- with_pooled_arm(model, which(model$arm %in% model$arm[pooled]))
    }
    trial[c("model", "compared")] <- list(model, compare_arms(model, trial))
    if (!tested) {
      return(trial)
    }
    model$visit_alone <- method_of(settings)$weights && !is.null(model$at)
    with_blind_scores(with_unequal_attendance(trial, model), model, settings$null, tick)
  })
  job$request$shrink <- FALSE
  # A search draws its picture from the outcome, which must then speak of the visit.
  scores <- job$comparisons[[1]]$scores[[1]]
  if (!is.null(job$candidates) && model$adapter$repeated && !anyNA(scores)) {
    job$comparisons[[1]][c("y", "kind")] <- list(scores, "numeric")
  } else if (!is.null(job$candidates)) {
    job$comparisons[[1]]$x <- c(job$comparisons[[1]]$x, prognostic_columns(job$comparisons[[1]]))
  }
  job
}

# A search asks if the model's own ratio varies, so it must compare patients alike in these.
prognostic_columns <- function(trial) {
  part <- trial$model$part
  first <- order(unclass(as.matrix(part$y))[, 1])
  rows <- first[match(trial$source$rows, part$patient[first])]
  strata <- if (is.null(part$strata)) rep(1L, length(rows)) else part$strata[rows]
  large <- which(tabulate(strata) >= max(10, length(rows) / 200))
  columns <- cbind(trial$compared$control[rows, , drop = FALSE], outer(strata, large, `==`))
  Filter(function(column) any(column != column[1]), unname(matrix_columns(columns)))
}

# Where visits were missed, a patient's score isolates one visit only on average over the patients
# of its fit. Searches and unions pick among those, and would mistake other visits' effects for it.
# A common effect, too, looks larger in the score of a patient who came more often.
settings_at_visit <- function(settings, model, job) {
  visits <- tabulate(model$part$patient)
  if (!model$adapter$repeated || model$imputed || length(unique(visits[visits > 0])) == 1) {
    return(settings)
  }
  if (!is.null(job$candidates)) {
    abort(
      "A search cannot use repeated measures in which patients missed visits.",
      "It would take patterns of attendance for patterns of effect.",
      "Keep the rows of one visit, and give a formula or an `lm()` fit of them."
    )
  }
  if (is.null(model$at)) {
    return(settings)
  }
  if (identical(settings$multiplicity, "union")) {
    abort(
      "`multiplicity = \"union\"` cannot be used where patients missed visits.",
      "It would take other visits' effects for this one's. Leave `multiplicity` out."
    )
  }
  trial <- job$comparisons[[1]]
  overlap <- length(trial$terms) > 1 || !is.null(c(trial$cluster, trial$replay))
  if (overlap && is.null(settings$multiplicity)) settings$multiplicity <- "holm"
  settings
}

# The engine's run, with the model's estimates.
conclude_model <- function(run, comparisons, settings, tick) {
  found <- estimate_by_model(comparisons, isTRUE(settings$report), tick)
  run <- with_estimates(run, found, comparisons, settings)
  # After a competing event, Fine and Gray's times at risk are no follow-up.
  of_follow_up <- endsWith(as.character(run$remarks$remark), "leave_sooner")
  if (isTRUE(comparisons[[1]]$model$blind_weights)) {
    run$remarks <- lapply(run$remarks, `[`, !of_follow_up)
  }
  scored <- Filter(function(trial) !is.null(trial$scores), comparisons)
  plain <- which(as.logical(unlist(lapply(scored, function(trial) {
    failed <- function(term, scores) is.na(scores[match(seq_along(term$label), term$code)])
    overall <- if (isTRUE(settings$report)) anyNA(trial$scores[[length(trial$scores)]])
    c(overall, unlist(Map(failed, trial$terms, trial$scores[seq_along(trial$terms)])))
  }))))
  run$remarks <- Map(c, run$remarks, list(plain, rep("without_model", length(plain))))
  if (!is.null(run$rule)) {
    trial <- comparisons[[1]]
    trial$terms[[1]]$code <- as.integer(trial$also_estimated)
    in_rule <- estimate_by_model(list(trial), FALSE, tick)$rows
    run$rule <- c(shown_estimates(in_rule, run$scale, settings$conf_level), in_rule["std.error"])
  }
  run
}

# A function to call after each fit. A bar appears only if the work is slow.
count_fits <- function(comparisons, progress, frame = parent.frame()) {
  if (!progress) {
    return(function() NULL)
  }
  total <- 2 * sum(lengths(lapply(comparisons, subgroup_labels)) + 1)
  layout <- "adasplit {cli::pb_bar} {cli::pb_percent} fitting the model"
  bar <- cli::cli_progress_bar(
    total = total + 1, format = layout, auto_terminate = FALSE, current = FALSE, .envir = frame
  )
  function() cli::cli_progress_update(id = bar, .envir = frame)
}

# All that a result keeps of the model: words, and no part of the fit.
describe_model <- function(model) {
  adapter <- model$adapter
  named <- function(names) vapply(model$variables[names], term_name, "", USE.NAMES = FALSE)
  strata <- unlist(lapply(model$variables[model$strata], all.vars), use.names = FALSE)
  in_time <- if (adapter$repeated) model$at$holds
  changes <- adapter$changes
  changes[["modelled"]] <- TRUE
  c(adapter[c("words", "called", "errors", "repeated")], list(
    formula = deparse1(stats::formula(adapter$terms)), at = model$at$words, strata = strata,
    covariates = named(setdiff(model$covariates, c(model$strata, in_time))),
    crossed = named(setdiff(crossed_with_treatment(model), in_time)),
    id = if (anyDuplicated(model$part$patient)) paste(names(model$ids), collapse = " and "),
    doubt = model$doubt, clustered = !is.null(adapter$influence) && !is.null(model$part$cluster),
    offset = if (!is.null(model$part$offset)) deparse1(offset_term(model)),
    weighted = !is.null(model$part$weights) && !isTRUE(model$blind_weights),
    subset = if (length(model$rows) < model$data_rows) {
      words <- if (is.language(adapter$inputs$subset)) deparse1(adapter$inputs$subset) else "given"
      list(words = words, kept = length(model$rows), total = model$data_rows)
    },
    changes = changes
  ))
}
