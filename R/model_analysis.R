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
    with_blind_scores(with_unequal_attendance(trial, model), model, settings$null, tick)
  })
  job$request$shrink <- FALSE
  # A search draws its picture from the outcome, which must then speak of the visit.
  scores <- job$comparisons[[1]]$scores[[1]]
  if (!is.null(job$candidates) && model$adapter$repeated && !anyNA(scores)) {
    job$comparisons[[1]][c("y", "kind")] <- list(scores, "numeric")
  }
  job
}

# The engine's run, with the model's estimates.
conclude_model <- function(run, comparisons, settings, tick) {
  found <- estimate_by_model(comparisons, isTRUE(settings$report), tick)
  run <- with_estimates(run, found, comparisons, settings)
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
  c(adapter[c("words", "called", "errors", "tested", "repeated")], list(
    formula = deparse1(stats::formula(adapter$terms)), at = model$at$words, strata = strata,
    covariates = named(setdiff(model$covariates, c(model$strata, in_time))),
    crossed = named(setdiff(crossed_with_treatment(model), in_time)),
    id = if (anyDuplicated(model$part$patient)) paste(names(model$ids), collapse = " and "),
    weighted = !is.null(model$part$weights) && !isTRUE(model$blind_weights),
    subset = if (length(model$rows) < model$data_rows) c(length(model$rows), model$data_rows),
    changes = changes
  ))
}
