# Runs the replicates of rt_power(), wherever the future plan puts them.

run_replicates <- function(tasks, generate, analyses, truth, progress) {
  needs <- needs_of(list(generate, analyses))
  java <- parameters_for_workers(future::nbrOfWorkers())
  # Whether and how to show progress is the user's to say, so no handler is set here.
  tick <- if (progress) progressr::progressor(length(tasks)) else invisible
  withr::with_preserve_seed(future.apply::future_lapply(
    tasks, run_in_worker, java, generate, analyses, truth, tick,
    future.seed = NULL, future.globals = needs$globals,
    future.packages = union("adasplit", needs$packages)
  ))
}

# future passes no options on. A worker's own parameters come last, and so win.
run_in_worker <- function(task, java, ...) {
  if (!is.null(java) && !java_is_running()) {
    withr::local_options(java.parameters = c(java, users_java_parameters()))
  }
  run_replicate(task, ...)
}

# The global variables and packages that the functions and formulas in a nested list refer to.
# future looks only into the function that it is asked to apply.
needs_of <- function(values) {
  closures_in <- function(value) {
    if (inherits(value, "formula")) {
      list(as.function(list(as.call(c(quote(list), as.list(value)[-1]))), environment(value)))
    } else if (is.function(value)) {
      list(value)
    } else if (is.list(value)) {
      unlist(lapply(value, closures_in))
    }
  }
  closures <- closures_in(values)
  names(closures) <- paste0(".adasplit_closure_", seq_along(closures))
  uses <- as.call(c(quote(list), lapply(names(closures), as.name)))
  found <- future::getGlobalsAndPackages(uses, list2env(closures, parent = baseenv()))
  list(
    globals = found$globals[setdiff(names(found$globals), names(closures))],
    packages = found$packages
  )
}

# A list of `results`, one table for each analysis, and of its `plans` in words; the first of any
# `warnings`, and any `refusal`.
run_replicate <- function(task, generate, analyses, truth, tick) {
  warnings <- refusal <- plans <- NULL
  attempt <- function(code) {
    tryCatch(
      withCallingHandlers(
        code,
        adasplit_message = function(m) invokeRestart("muffleMessage"),
        warning = function(w) {
          if (is.null(warnings) && !inherits(w, c("adasplit_unused", "adasplit_by_chance"))) {
            warnings <<- conditionMessage(w)
          }
          invokeRestart("muffleWarning")
        }
      ),
      error = identity
    )
  }
  results <- with_optional_seed(task$seed, {
    trial <- attempt(check_generated(do.call(generate, task$arguments), truth))
    seed <- resolve_seed(NULL)
    lapply(names(analyses), function(method) {
      rows <- trial
      if (!inherits(trial, "error")) {
        rows <- attempt(analyse_replicate(trial, analyses[[method]], truth, seed))
      }
      if (inherits(rows, "adasplit_refusal")) {
        refusal <<- conditionMessage(rows)
      }
      if (inherits(rows, "error")) {
        rows <- failed_replicate(conditionMessage(rows))
      }
      plans <<- c(plans, stats::setNames(c(attr(rows, "plan"), NA)[1], method))
      keys <- list(setting = task$setting, replicate = task$replicate, method = method)
      c(lapply(keys, rep, length(rows$subgroup)), rows)
    })
  })
  tick()
  list(results = results, plans = plans, warnings = warnings, refusal = refusal)
}

check_generated <- function(trial, truth) {
  if (!is.data.frame(trial)) {
    abort(sprintf("`generate` must return a data frame, not %s.", describe(trial)))
  }
  effects <- trial[[truth]]
  if (!(is.numeric(effects) || is.logical(effects)) || anyNA(effects)) {
    abort(
      sprintf("`generate` must return each patient's true effect in a full column `%s`.", truth),
      "Add it, or name it in `truth`."
    )
  }
  trial
}

analyse_replicate <- function(trial, arguments, truth, seed) {
  data <- trial[names(trial) != truth]
  if (!"subgroups" %in% names(arguments) && "subgroup" %in% names(data)) {
    arguments$subgroups <- ~subgroup
  }
  if (!"covariates" %in% names(arguments)) {
    design <- unlist(lapply(arguments$design[c("strata", "clusters", "prob", "order")], all.vars))
    others <- setdiff(names(data), c(all.vars(arguments$formula), "subgroup", design))
    arguments$covariates <- if (length(others) > 0) stats::reformulate(backtick(others))
  }
  reported <- arguments$method == "report"
  if (reported) arguments$method <- NULL
  fit <- do.call(
    if (reported) subgroup_report else rt_subgroup,
    c(arguments, list(data = data, seed = seed, progress = FALSE))
  )
  analysis <- analysis_of(fit)
  if (length(analysis$comparisons) > 1) {
    abort("`rt_power()` compares one treated arm.", "Name it in `treated`.")
  }
  settings <- analysis$settings
  rows <- analysis$family[analysis$family$term > 0, ]
  if (measure_of(settings)$ratio && all(trial[[truth]] > 0) && any(trial[[truth]] == 1)) {
    warn(sprintf("`%s` = 1 is taken as an effect. If it is a ratio, give its logarithm.", truth))
  }
  units <- folds(fit)
  effects <- split(trial[[truth]][units$row] - settings$null, factor(units$subgroup, rows$label))
  null <- vapply(effects, function(own) all(own == 0), TRUE, USE.NAMES = FALSE)
  rows$subgroup <- rows$label
  structure(plan = describe_plan(analysis), c(
    as.list(rows)[intersect(names(failed_replicate("")), result_columns)],
    list(
      null = null, alpha = rep(settings$alpha, nrow(rows)), error = rep(NA_character_, nrow(rows)),
      opposed = replace(lies_other_way(effects, rows, settings), null, NA)
    )
  ))
}

# The sign of a true effect on a time could be that of a hazard or of a delay, so there the
# estimate speaks for it.
lies_other_way <- function(effects, rows, settings) {
  if (settings$alternative == "two.sided") {
    logical(nrow(rows))
  } else if (outcome_of(settings)$timed) {
    points_against(rows$estimate, settings$alternative, settings)
  } else {
    sign <- estimate_direction(settings$alternative, settings)
    vapply(effects, function(own) sign * mean(own) < 0, TRUE, USE.NAMES = FALSE)
  }
}

describe_plan <- function(analysis) {
  settings <- analysis$settings
  sprintf(
    "%s-sided %s that treatment %s, at level %s, %s",
    if (settings$alternative == "two.sided") "two" else "one",
    if (settings$studentize) "studentized tests" else "tests", describe_alternative(analysis),
    format_number(settings$alpha),
    c(sprintf("adjusted by %s", describe_family(analysis)), "not adjusted")[1]
  )
}

failed_replicate <- function(error) {
  list(
    subgroup = NA_character_, n.inference = NA_integer_, estimate = NA_real_,
    conf.low = NA_real_, conf.high = NA_real_, p.value = NA_real_, adj.p.value = NA_real_,
    rejected = NA, null = NA, alpha = NA_real_, error = error, opposed = NA
  )
}
