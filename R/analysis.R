# The path that every analysis takes, from its arguments to the engine's arrays.

# `given` has the values of rt_subgroup()'s arguments from `method` on. A setting that is absent is
# left to the engine.
read_settings <- function(given) {
  choice <- function(name, choices) {
    if (!is.null(given[[name]])) check_choice(given[[name]], name, choices)
  }
  control <- check_made_by(given$control, "control", "adasplit_control", "split_control()")
  settings <- list(
    method = check_choice(given$method, "method", test_methods),
    alternative = check_choice(given$alternative, "alternative", alternatives),
    alpha = check_number(given$alpha, "alpha", 0, 1, open = TRUE),
    draws = check_whole(given$draws, "draws", 1, limits$draws),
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
  check_one_sided(given$covariates, "covariates", "~ age + sex")
  unused <- unused_arguments(settings$method, given$covariates, given$mu, given$tau, control)
  warn_unused(unused, sprintf("`method = \"%s\"`", settings$method))
  settings
}

# A list of the engine's arrays, the `run`; the `trial`; and the `settings` that were used.
analyse <- function(formula, data, given, settings) {
  force(settings)
  threads <- check_threads(given$threads)
  progress <- check_flag(given$progress, "progress")
  adjusted <- settings$method != "unadjusted"
  mu <- if (adjusted) given$mu else learner_linear()
  trial <- read_trial(
    formula, data, given$subgroups, if (adjusted) given$covariates, given$design, given$treated,
    reference = given$reference, settings = settings
  )
  settings$mu <- describe_mu(check_mu(mu, trial))
  settings$draws <- c(trial$replay$draws, settings$draws)[1]
  settings$horizon <- check_horizon(given$horizon, trial)
  run <- analyse_trial(trial, settings, mu, threads, progress)
  used <- settle(settings, run)
  used$design <- format(given$design)
  used$replayed <- if (!is.null(trial$replay)) TRUE
  used$synthetic <- is_synthetic(data)
  give_notices(run, trial, used, settings)
  list(run = run, trial = trial, settings = used)
}
