# The path that every analysis takes, from its arguments to what is stored.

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
  check_one_sided(given$covariates, "covariates", "~ age + sex")
  unused <- unused_arguments(settings$method, given$covariates, given$mu, given$tau, control)
  warn_unused(unused, sprintf("`method = \"%s\"`", settings$method))
  settings
}

# The stored analysis. `arms` has the `treated` of each comparison with the reference.
analyse <- function(formula, data, given, settings, arms = list(given$treated)) {
  force(settings)
  local_plain_numbers()
  threads <- list(threads = check_threads(given$threads))
  progress <- check_flag(given$progress, "progress")
  adjusted <- method_of(settings)$covariates
  mu <- if (adjusted) given$mu else learner_linear()
  # Several arms would each say the same of the data.
  once <- if (length(arms) > 1) without_repeats else identity
  trials <- once(lapply(arms, function(treated) {
    read_trial(
      formula, data, given$subgroups, if (adjusted) given$covariates, given$design, treated,
      reference = given$reference, settings = settings
    )
  }))
  for (trial in trials) {
    settings$mu <- describe_mu(check_mu(mu, trial))
    settings$horizon <- check_horizon(given$horizon, trial)
  }
  settings <- settle_direction(settings, trials[[1]])
  settings$time_unit <- check_time_unit(given$time_unit, trials[[1]])
  settings$draws <- c(trials[[1]]$replay$draws, settings$draws)[1]
  run <- run_on_trials("analyse", trials, c(settings, threads), mu, progress = progress)
  analysis <- new_analysis(run, trials, settle(settings, run, trials, given$design, data), data)
  if (method_of(settings)$splits) {
    analysis <- with_refits(analysis, trials, given, data)
  }
  once(give_notices(analysis, run, trials, given))
  analysis
}

# The settings that were used, with those that the engine chose for itself.
settle <- function(settings, run, trials, design, data) {
  chosen <- run$choices
  settings[c("multiplicity", "measure", "scores")] <- chosen[c("multiplicity", "measure", "scores")]
  settings$studentize <- chosen$studentize == 1
  settings$horizon <- if (!is.na(chosen$horizon)) chosen$horizon
  settings$most_draws <- if (identical(settings$draws, "auto")) {
    as.integer(max(run$cautions$most.draws))
  }
  kind <- common_kind(trials)
  traits <- design_traits(design)
  if (measure_table[[settings$measure]]$modelled && all(vapply(trials, models_its_strata, TRUE))) {
    traits$weighted <- FALSE
  }
  c(settings, list(
    kind = kind,
    design = describe_design(design, if (kind == "recurrent") "patients" else "clusters"),
    traits = traits, synthetic = is_synthetic(data), interaction = "score"
  ))
}

# If each of the model's strata lies in one of the design's, nobody needs a weight.
models_its_strata <- function(trial) {
  own <- trial$hazard_stratum
  !is.null(own) && !is.null(trial$stratum) && all(trial$stratum == trial$stratum[match(own, own)])
}

# A count may happen to be 0 or 1 throughout two of the arms.
common_kind <- function(trials) {
  kinds <- unique(vapply(trials, `[[`, "", "kind"))
  if (length(kinds) == 1) kinds else "numeric"
}
