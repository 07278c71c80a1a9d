# The path that every analysis takes, from its arguments to what is stored.

# What sets the entry points apart, besides the defaults in their signatures.
# - `fixed` are the arguments of rt_subgroup() that it does not offer.
# - `task` is the engine's. `prepare` may change the comparisons and add to the `request` and its
#   `arrays`, and `conclude` gives the comparisons as the engine's run leaves them. `finish` may
#   change all that run_on_trial() gives.
entry_point <- function(fixed = list(), task = "analyse",
                        prepare = function(comparisons, settings) list(comparisons = comparisons),
                        conclude = function(job, run) job$comparisons, finish = identity) {
  as.list(environment())
}

entry_points <- function() {
  plain <- list(
    method = "adjusted", tau = learner_linear(), control = split_control(), null = 0,
    interval = "large_sample"
  )
  searching <- c(plain, role = "candidates")
  list(
    rt_subgroup = entry_point(),
    subgroup_report = entry_point(list(report = TRUE)),
    split_search = entry_point(searching, "search", prepare_search, conclude_search),
    simultaneous_search = entry_point(
      c(searching, labels_are_levels = TRUE), "search", prepare_whole_search, conclude_whole_search,
      finish_whole_search
    ),
    effect_curve = entry_point(
      c(plain, curve_settings()), "curve", prepare_curve, finish = finish_curve
    )
  )
}

# The arguments of the entry point that calls it.
given_arguments <- function() {
  mget(setdiff(names(formals(sys.function(-1))), c("formula", "data", "...")), parent.frame())
}

# `given` has the values of rt_subgroup()'s arguments from `method` on. A setting that is absent is
# left to the engine.
read_settings <- function(given) {
  choice <- function(name, choices) {
    if (!is.null(given[[name]])) check_choice(given[[name]], name, choices)
  }
  control <- check_made_by(given$control, "control", "adasplit_control", "split_control()")
  settings <- list(
    method = check_choice(given$method, "method", test_methods),
    alternative = check_choice(
      given$alternative, "alternative", c(alternatives, event_alternatives)
    ),
    alpha = check_number(given$alpha, "alpha", 0, 1, open = TRUE),
    draws = check_draws(given$draws),
    conf_level = check_number(given$conf_level, "conf_level", 0, 1, open = TRUE),
    tau = unclass(check_tau(given$tau)),
    control = unclass(control),
    seed = resolve_seed(given$seed),
    null = check_number(given$null, "null"),
    interval = check_choice(given$interval, "interval", c("large_sample", "randomization"))
  )
  settings$multiplicity <- choice("multiplicity", adjustments)
  settings$scores <- choice("scores", c("raw", "rank"))
  settings$studentize <- if (!is.null(given$studentize)) check_flag(given$studentize, "studentize")
  settings$measure <- choice("measure", names(measure_table))
  settings$cause <- check_cause(given$cause)
  settings$censoring <- check_censoring(given$censoring, given$cause)
  settings$robust <- check_flag(given$robust, "robust")
  if (isTRUE(given$report)) {
    settings[c("report", "shrink")] <- list(TRUE, check_flag(given$shrink, "shrink"))
  }
  check_one_sided(given$covariates, "covariates", "~ age + sex")
  unused <- unused_arguments(settings$method, given$covariates, given$mu, given$tau, control)
  warn_unused(unused, sprintf("`method = \"%s\"`", settings$method))
  settings
}

# The stored analysis. `formula` may be a fitted model, and a report's `data` several imputations.
analyse <- function(entry, formula, data, given) {
  entry <- entry_points()[[entry]]
  given <- c(given, entry$fixed)
  settings <- read_settings(given)
  local_plain_numbers()
  if (!isTRUE(settings$report)) check_single_imputation(data)
  run_on <- if (is_imputed(data)) run_on_imputations else run_on_trial
  done <- run_on(entry, formula, data, given, settings)
  analysis <- new_analysis(done$run, done$comparisons, done$settings, done$data)
  if (method_of(settings)$splits) {
    # The refit has more columns than the test, and its failure must not lose that.
    analysis <- tryCatch(
      with_refits(analysis, done$comparisons, done$given, data),
      adasplit_error = function(error) {
        inform("The tests stand, but `coef()` and `predict()` have no fit.", error$message)
        analysis
      }
    )
  }
  once_for_arms(done$comparisons, give_notices(analysis, done$run, done$comparisons, done$given))
  analysis
}

# Several arms would each say the same of the data.
once_for_arms <- function(arms, code) if (length(arms) > 1) without_repeats(code) else code

# The `run`, with the `comparisons`, `settings`, arguments as `given` and `data` that it used.
run_on_trial <- function(entry, formula, data, given, settings) {
  model <- read_model(formula, data, given)
  if (!is.null(model)) {
    formula <- model$formula
    settings$measure <- model$adapter$measure
    given[c("model", "covariates", "mu")] <- list(
      model, learning_covariates(model, given, settings), mu_of_scores
    )
  }
  threads <- list(threads = check_threads(given$threads))
  progress <- check_flag(given$progress, "progress")
  tested <- is.null(given$imputed)
  mu <- if (method_of(settings)$covariates && tested) given$mu else learner_linear()
  comparisons <- read_comparisons(formula, data, given, settings)
  settings <- fit_settings(settings, comparisons, given, mu)
  job <- entry$prepare(comparisons, settings)
  tick <- count_fits(comparisons, progress && !is.null(model))
  if (!is.null(model)) {
    settings <- settings_at_visit(settings, model, job)
    job <- prepare_model(job, model, settings, tick, tested)
  }
  request <- utils::modifyList(c(settings, threads), as.list(job$request))
  run <- run_on_comparisons(entry$task, job$comparisons, request, mu, job$arrays, progress)
  comparisons <- entry$conclude(job, run)
  if (!is.null(model)) {
    run <- conclude_model(run, comparisons, settings, tick)
    if (!is.null(run$rule)) comparisons[[1]]$search$in_rule <- run$rule[effect_columns]
    settings$model <- describe_model(model)
  }
  settings <- settle(settings, run, given$design, data)
  if (!tested && is.null(model)) run$rows$std.error <- cautious_errors(run, settings$conf_level)
  if (!tested && !is.null(model) && settings$measure == "risk_ratio") {
    run$rows$std.error <- cautious_risk_ratios(run$rows)
  }
  if (entry$task == "analyse") {
    absolute <- absolute_effects(run, comparisons, c(settings, threads))
    run$rows[names(absolute)] <- absolute
    run$remarks <- with_thin_follow_up(run, comparisons, settings)
  }
  entry$finish(
    list(run = run, comparisons = comparisons, settings = settings, given = given, data = data)
  )
}

read_comparisons <- function(formula, data, given, settings) {
  rows <- if (is.null(given$model)) data else given$model$data
  arms <- list(given$treated)
  if (isTRUE(settings$report)) {
    arms <- compared_arms(formula, rows, given$treated, given$reference)
  }
  check_pooled_arms(arms, given)
  if (!method_of(settings)$covariates) given["covariates"] <- list(NULL)
  once_for_arms(arms, lapply(unname(arms), function(treated) {
    reading <- c(settings, labels_are_levels = given$labels_are_levels)
    read_trial(formula, data, replace(given, "treated", list(treated)), reading)
  }))
}

# Adds the settings that can be read only beside the data.
fit_settings <- function(settings, comparisons, given, mu) {
  settings$time_unit <- check_time_unit(given$time_unit, comparisons[[1]], given$horizon)
  for (trial in comparisons) {
    settings$mu <- describe_mu(check_mu(mu, trial))
    settings$horizon <- check_horizon(given$horizon, trial, settings$time_unit)
  }
  settings <- settle_direction(settings, comparisons[[1]])
  settings$draws <- c(comparisons[[1]]$replay$draws, settings$draws)[1]
  with_risk_horizon(settings, comparisons[[1]], given$model)
}

# The settings that were used, with those that the engine chose for itself.
settle <- function(settings, run, design, data) {
  chosen <- run$choices
  settings[c("multiplicity", "measure", "scores")] <- chosen[c("multiplicity", "measure", "scores")]
  settings$studentize <- chosen$studentize == 1
  settings$horizon <- if (!is.na(chosen$horizon)) chosen$horizon
  settings$most_draws <- if (identical(settings$draws, "auto")) {
    as.integer(max(run$cautions$most.draws))
  }
  settings[c("kind", "scale")] <- list(chosen$kind, run$scale)
  traits <- design_traits(design)
  if (measure_of(settings)$modelled && chosen$models.strata == 1 || !is.null(settings$model)) {
    traits$weighted <- FALSE
  }
  by_patient <- outcome_of(settings)$spells && is.null(settings$model)
  c(settings, list(
    design = describe_design(design, if (by_patient) "patients" else "clusters"),
    traits = traits, synthetic = is_synthetic(data), interaction = "score"
  ))
}
