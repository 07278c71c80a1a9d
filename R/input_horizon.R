# The time up to which a measure follows the patients.

check_horizon <- function(horizon, trial) {
  if (is.null(horizon)) {
    return(NULL)
  }
  if (!outcome_table[[trial$kind]]$timed) {
    abort("`horizon` applies only to an outcome written as `Surv(time, event)`.")
  }
  horizon <- in_time_unit(horizon, trial$time_unit)
  # A change of unit can put the last time below the same horizon by rounding alone.
  if (check_number(horizon, "horizon", 0, open = TRUE) > max(trial$y) * (1 + 1e-9)) {
    longest <- sprintf("at most the longest follow-up (%s)", format_number(max(trial$y)))
    abort_argument("horizon", longest, horizon)
  }
  as.double(horizon)
}

in_time_unit <- function(horizon, unit) {
  if (!inherits(horizon, "difftime")) {
    # One short time makes R choose such a unit for a whole difference of date-times.
    if (is_number(horizon) && any(unit %in% c("secs", "mins", "hours"))) {
      warn(
        sprintf("`horizon` is taken to be in %s, as the follow-up time is.", unit),
        sprintf("Say its unit, as in `horizon = as.difftime(%s, units = \"days\")`.", horizon),
        subclass = "adasplit_reading"
      )
    }
    return(horizon)
  }
  if (is.null(unit)) {
    abort(
      sprintf("`horizon` is in %s, but the follow-up time has no unit.", units(horizon)),
      sprintf(
        "Give a plain number on the scale of the time: `horizon = %s` if that is in %s.",
        format_number(as.double(horizon)[1]), units(horizon)
      )
    )
  }
  as.double(horizon, units = unit)
}
