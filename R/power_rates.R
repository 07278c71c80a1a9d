# From the replicates of rt_power() to rates with Monte-Carlo standard errors.

# Groups keep the order in which they first appear, within the order of the settings.
summarise_by <- function(results, keys, rates) {
  group <- cross_codes(lapply(results[keys], function(key) match(key, unique(key))))
  stack_rows(
    lapply(split(results, group), function(rows) c(lapply(rows[keys], `[`, 1), rates(rows)))
  )
}

# The trial is the independent unit, so each gets one value first.
mean_over_trials <- function(values, trial, name, per_trial = mean) {
  by_trial <- vapply(split(values, trial), per_trial, 0)
  rate <- if (length(by_trial) > 0) mean(by_trial) else NA_real_
  error <- stats::sd(by_trial) / sqrt(length(by_trial))
  stats::setNames(list(rate, error), c(name, paste0(name, ".se")))
}

subgroup_rates <- function(rows) {
  null <- rows[which(rows$null), ]
  real <- rows[which(!rows$null), ]
  c(
    mean_over_trials(real$rejected, real$replicate, "power"),
    mean_over_trials(null$p.value <= null$alpha, null$replicate, "level")
  )
}

power_rates <- function(rows) {
  done <- rows[is.na(rows$error), ]
  counted <- if (any(done$null)) done else done[0, ]
  c(
    list(reps = length(unique(done$replicate)), failed = sum(!is.na(rows$error))),
    subgroup_rates(done),
    mean_over_trials(counted$rejected & counted$null, counted$replicate, "fwer", max)
  )
}

with_grid <- function(table, grid) {
  list2DF(c(lapply(grid, `[`, table$setting), table[names(table) != "setting"]))
}

# The stored simulation, with the replicates of only those rows that are still in the table.
simulation_of <- function(x, name) {
  stored <- attr(x, "simulation")
  keys <- c(names(stored$grid), "method")
  if (!inherits(x, "adasplit_power") || is.null(stored) || !all(keys %in% names(x))) {
    abort_argument(name, "a result of `rt_power()` with all its columns", x)
  }
  key <- function(table) do.call(paste, c(unname(as.list(table)[keys]), sep = "\r"))
  shown <- key(with_grid(check_format(stored)$replicates, stored$grid)) %in% key(x)
  stored$replicates <- stored$replicates[shown, ]
  stored
}

#' @rdname rt_power
#' @param object,x A result of `rt_power()`.
#' @export
summary.adasplit_power <- function(object, ...) {
  check_no_dots(...)
  simulation <- simulation_of(object, "object")
  done <- simulation$replicates[is.na(simulation$replicates$error), ]
  with_grid(summarise_by(done, c("setting", "method", "subgroup"), subgroup_rates), simulation$grid)
}

#' @rdname rt_power
#' @export
replicates <- function(x) {
  simulation <- simulation_of(x, "x")
  with_grid(simulation$replicates, simulation$grid)
}

#' @export
print.adasplit_power <- function(x, digits = 3, ...) {
  cat("Rejection rates in synthetic trials, with Monte-Carlo standard errors\n")
  table <- plain_data_frame(x)
  rates <- grepl("^(power|level|fwer)", names(table))
  table[rates] <- lapply(table[rates], round, digits)
  print(table, row.names = FALSE, ...)
  plans <- attr(x, "simulation")$plans
  plans <- plans[names(plans) %in% x[["method"]]]
  write_wrapped(exdent = 2, c(
    vapply(unique(plans), function(plan) {
      sprintf("%s: %s.", enumerate(names(plans)[plans == plan], Inf), plan)
    }, ""),
    if (length(plans) > 0) "Power is the mean over subgroups with an effect; summary() gives each."
  ))
  invisible(x)
}

# Stacked tables must not carry the first one's replicates.
#' @export
rbind.adasplit_power <- function(...) rbind.adasplit_result(...)
