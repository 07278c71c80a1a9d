# A report of several imputations: the estimates of each, pooled. No randomization test is made,
# since an imputation has seen the treatments.

is_pooled <- function(analysis) !is.null(analysis$settings$imputations)

# As run_on_trial(), which it calls for each.
run_on_imputations <- function(entry, formula, data, given, settings) {
  check_imputed_arguments(given, settings)
  imputed <- read_imputations(data)
  sets <- imputed$sets
  fits <- fits_of_imputations(formula, imputed)
  for (formula_used in c(model_formulas(fits[[1]]), given$subgroups, given$covariates)) {
    check_inside_imputations(formula_used, sets[[1]])
  }
  main <- model_formulas(fits[[1]])[[1]]
  if (inherits(data, "mids")) warn_of_unused_predictors(data, main, given)
  if (is_model(fits[[1]])) check_fixed_subset(adapter_for(fits[[1]])$inputs$subset, sets)
  check_same_order(main[[2]], sets, environment(main))
  shown <- check_flag(given$progress, "progress")
  bar <- if (shown) cli::cli_progress_bar("adasplit", total = length(sets))
  own <- replace(given, c("imputed", "progress"), list(TRUE, FALSE))
  frame <- environment()
  each <- without_repeats(Map(function(fit, set) {
    if (shown) cli::cli_progress_update(id = bar, .envir = frame)
    run_on_trial(entry, fit, set, own, for_estimates_alone(settings))
  }, fits, sets))
  check_same_analyses(each)
  done <- each[[which.max(vapply(each, function(one) length(one$run$rows$term), 0L))]]
  done$settings[c("imputations", "multiplicity", "shrink")] <- list(
    length(sets), c(settings$multiplicity, "holm")[1], settings$shrink
  )
  codes <- lapply(each, function(one) lapply(one$comparisons[[1]]$terms, `[[`, "code"))
  done$settings$imputed_subgroups <- length(unique(codes)) > 1
  done$settings$counted <- !is.null(imputed$incomplete)
  done$settings$synthetic <- is_synthetic(labelled_set(data))
  done$given$multiplicity <- done$settings$multiplicity
  outcome <- all.vars(if (is_model(formula)) done$given$model$formula[[2]] else formula[[2]])
  everything <- c(sets, if (done$settings$counted) list(imputed$incomplete))
  guessed <- lapply(intersect(outcome, names(sets[[1]])), varies_between, sets = everything)
  guessed <- Reduce(`|`, guessed, logical(nrow(sets[[1]])))
  warn_of_imputed_share(guessed, anyNA(sets[[1]][intersect(outcome, names(sets[[1]]))]), done)
  done$run <- pool_runs(lapply(each, with_imputed_counts, guessed), done)
  done
}

warn_of_imputed_share <- function(guessed, lacking, done) {
  if (!any(guessed) && lacking) {
    warn(
      "No outcome was imputed, so those who lack one are left out.",
      "mice skips a column that others determine. Impute its parts, and derive it afterwards.",
      subclass = "adasplit_reading"
    )
  } else if (mean(guessed) > 0.6 && !done$settings$counted) {
    warn(
      "Most patients' outcomes differ between the data frames, which are pooled as imputations.",
      "If they are different endpoints or visits, analyse each by itself.",
      subclass = "adasplit_reading"
    )
  }
}

check_imputed_arguments <- function(given, settings) {
  asked <- c(
    draws = !isTRUE(given$draws == 10000), method = method_of(settings)$weights,
    multiplicity = !all(settings$multiplicity %in% c("holm", "none")),
    studentize = isTRUE(settings$studentize), scores = identical(settings$scores, "rank"),
    interval = settings$interval == "randomization", mu = !identical(given$mu, learner_linear())
  )
  if (any(asked)) {
    abort(
      sprintf("Imputed data cannot take this %s.", enumerate(backtick(names(which(asked))))),
      "An imputation has seen the treatments, so none can be re-drawn.",
      "The p-values come from Rubin's rules, and `multiplicity` may be \"holm\" or \"none\"."
    )
  }
}

# The formula or the model, for each imputation. One fit is a pattern for all.
fits_of_imputations <- function(formula, imputed) {
  sets <- imputed$sets
  if (inherits(formula, "mira")) {
    fits <- formula$analyses
    if (length(fits) != length(sets)) {
      abort(sprintf("There are %d fits for %d imputations.", length(fits), length(sets)))
    }
    check_fitted_to_one(fits[[1]], sets[1])
    return(fits)
  }
  if (is_model(formula)) {
    check_fitted_to_one(formula, Filter(Negate(is.null), append(sets, imputed["incomplete"], 1)))
  }
  rep(list(formula), length(sets))
}

model_formulas <- function(fit) {
  if (!is_model(fit)) {
    return(list(fit))
  }
  adapter <- adapter_for(fit)
  inputs <- call("~", as.call(c(quote(list), adapter$inputs)))
  list(adapter$terms, stats::as.formula(inputs, environment(adapter$terms)))
}

check_fixed_subset <- function(subset, sets) {
  for (name in Filter(function(name) any(varies_between(sets, name)), all.vars(subset))) {
    abort(
      sprintf("The model's `subset` uses `%s`, which was imputed.", name),
      "Fit it to all patients, and make that condition one of the `subgroups`."
    )
  }
}

check_fitted_to_one <- function(fit, sets) {
  adapter <- adapter_for(fit)
  for (set in sets) {
    again <- tryCatch(check_same_fit(fit, read_model_frame(adapter, set)), error = identity)
    if (!inherits(again, "error")) {
      return()
    }
  }
  abort(
    "The model cannot be reproduced from any of the imputations.",
    "Fit it to the first completed data frame, with all that it uses as columns."
  )
}

check_same_analyses <- function(each) {
  first <- each[[1]]
  for (at in seq_along(each)[-1]) {
    part <- function(one, name) lapply(one$comparisons, `[[`, name)
    same <- function(name) identical(part(each[[at]], name), part(first, name))
    if (!same("arms") || !same("other_arms") || same("rows") && !same("z")) {
      abort_other_patients(at, "has other treatments than the first")
    }
    if (!same("rows")) {
      counts <- vapply(list(first, each[[at]]), function(one) length(part(one, "rows")[[1]]), 0L)
      abort(
        sprintf("Imputations 1 and %d leave out different rows, where values are missing.", at),
        sprintf("They analyse %s patients.", paste(format_count(counts), collapse = " and ")),
        "Give only completed data frames, with the same values imputed in each."
      )
    }
    for (name in c("measure", "horizon")) {
      if (!identical(each[[at]]$settings[[name]], first$settings[[name]])) {
        abort(sprintf("The default `%s` differs between the imputations.", name), "Give it.")
      }
    }
  }
}

# `guessed` marks the rows of the data whose outcome was imputed.
with_imputed_counts <- function(done, guessed) {
  counts <- stack_rows(lapply(done$comparisons, function(trial) {
    own <- guessed[trial$rows]
    model <- trial$model
    if (!is.null(model)) {
      rows <- guessed[model$rows[model$used]] & if (is.null(model$at)) TRUE else model$at$seen
      own <- trial$source$rows %in% model$part$patient[rows]
    }
    count <- function(arm) {
      chosen <- own & trial$z == arm
      in_levels <- function(term) tabulate(term$code[chosen], length(term$label))
      c(sum(chosen), unlist(lapply(trial$terms, in_levels)))
    }
    stats::setNames(lapply(1:0, count), by_arm("imputed"))
  }))
  done$run$rows <- c(done$run$rows, counts)
  done
}
