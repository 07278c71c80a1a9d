# Runs the replicates of rt_power(), wherever the future plan puts them.

run_replicates <- function(tasks, generate, analyses, truth, progress) {
  needs <- needs_of(list(generate, analyses))
  java <- parameters_for_workers(future::nbrOfWorkers())
  run_all <- function() {
    tick <- if (progress) progressr::progressor(length(tasks)) else invisible
    withr::with_preserve_seed(future.apply::future_lapply(
      tasks, run_in_worker, java, generate, analyses, truth, tick,
      future.seed = NULL, future.globals = needs$globals,
      future.packages = union("adasplit", needs$packages)
    ))
  }
  if (progress) progressr::with_progress(run_all(), enable = TRUE) else run_all()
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

# A list of `results`, one table for each analysis, the first of any `warnings`, and any `refusal`.
run_replicate <- function(task, generate, analyses, truth, tick) {
  warnings <- refusal <- NULL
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
      keys <- list(setting = task$setting, replicate = task$replicate, method = method)
      c(lapply(keys, rep, length(rows$subgroup)), rows)
    })
  })
  tick()
  list(results = results, warnings = warnings, refusal = refusal)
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
  fit <- do.call(rt_subgroup, c(arguments, list(data = data, seed = seed, progress = FALSE)))
  units <- folds(fit)
  settings <- attr(fit, "analysis")$settings
  affected <- trial[[truth]][units$row] != settings$null
  c(
    unclass(fit)[intersect(names(failed_replicate("")), result_columns)],
    list(
      null = !fit$subgroup %in% units$subgroup[affected],
      alpha = rep(settings$alpha, nrow(fit)),
      error = rep(NA_character_, nrow(fit))
    )
  )
}

failed_replicate <- function(error) {
  list(
    subgroup = NA_character_, n.inference = NA_integer_, estimate = NA_real_,
    conf.low = NA_real_, conf.high = NA_real_, p.value = NA_real_, adj.p.value = NA_real_,
    rejected = NA, null = NA, alpha = NA_real_, error = error
  )
}
