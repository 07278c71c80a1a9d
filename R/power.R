#' Power and error rates by simulation
#'
#' Generates many trials, analyses each with every method, and reports how often they reject. Use it
#' to plan a trial, or to choose a method before unblinding.
#'
#' [allocate()] assigns a generated trial's treatments under any design.
#'
#' Replicates run through \pkg{future.apply}, so `future::plan()` spreads them over a laptop's cores
#' (`"multisession"`) or a cluster (`"cluster"`). Each has its own seed, so the plan changes no
#' digit. A replicate that fails is counted in `failed`, reported in a warning and left out of that
#' method's rates.
#'
#' @param generate A function that returns one trial as a data frame, using R's random numbers. The
#'   trial needs a column with each patient's true effect; see `truth`.
#' @param ... Named arguments for [rt_subgroup()], of which each method takes those that it uses.
#'   Three have defaults that suit [simulate_trial()]: `formula = y ~ z`, `subgroups = ~ subgroup`
#'   where there is such a column, and as `covariates` all other columns but the truth.
#' @param methods Names of methods. `"report"` is [subgroup_report()] with its own defaults, which
#'   are two-sided; the others are one-sided unless you set `alternative`. To compare settings on
#'   the same trials, a named list of lists of arguments, such as
#'   `list(half = list(method = "adasplit"), ...)`.
#' @param reps The number of trials, for each row of `grid`.
#' @param seed A whole number, which leaves R's generator untouched. `NULL` takes one from it.
#' @param grid A data frame of arguments for `generate`, such as `data.frame(n = c(250, 500))`.
#' @param truth The name of the column of true effects. A subgroup is null if they all equal
#'   `null`, which is 0 by default. So give the logarithm of a ratio.
#' @param progress Whether to report progress to \pkg{progressr}. To see it, run
#'   `progressr::handlers(global = TRUE)` once, or wrap the call in `progressr::with_progress()`.
#' @return A data frame of class `adasplit_power`, with a row for each method and row of `grid`.
#'   Each rate has a Monte-Carlo standard error beside it, and is `NA` if no subgroup counts.
#' \describe{
#'   \item{`reps`, `failed`}{The trials analysed, and those that failed.}
#'   \item{`power`}{The mean share of non-null subgroups rejected, after adjustment.}
#'   \item{`level`}{The mean share of null subgroups whose raw p-value is at most `alpha`.}
#'   \item{`fwer`}{The share of trials that reject any null subgroup, after adjustment.}
#' }
#' `summary()` gives `power` and `level` by subgroup. `replicates()` gives each trial's estimates,
#' intervals and p-values, with `null` for the truth, and `error` for a trial that failed.
#' [plot()][plot.adasplit_power] draws the power curves, also for each subgroup.
#' @examples
#' power <- rt_power(
#'   simulate_trial, draws = 200, methods = c("adjusted", "borrow"),
#'   reps = 10, seed = 1, grid = data.frame(n = c(200, 400))
#' )
#' power
#' head(summary(power))
#' head(replicates(power))
#' @export
rt_power <- function(generate, ..., methods = c("adjusted", "adasplit", "borrow"), reps = 1000,
                     seed = NULL, grid = NULL, truth = "tau", progress = TRUE) {
  force_arguments()
  if (missing(generate) || !is.function(generate)) {
    abort("`generate` must be a function that returns a trial, such as `simulate_trial`.")
  }
  if (!is.character(truth) || length(truth) != 1) {
    abort_argument("truth", "the name of a column", truth)
  }
  check_passed_on(dots_names(...), c("data", "seed", "progress", "method"))
  analyses <- plan_analyses(methods, force_dots(...))
  grid <- check_grid(grid)
  reps <- check_whole(reps, "reps", 1, 1e6)
  seed <- resolve_seed(seed)
  seeds <- with_optional_seed(seed, sample.int(.Machine$integer.max, reps))
  tasks <- unlist(lapply(seq_len(nrow(grid)), function(setting) {
    arguments <- lapply(grid, `[[`, setting)
    lapply(seq_len(reps), function(replicate) {
      list(setting = setting, replicate = replicate, seed = seeds[replicate], arguments = arguments)
    })
  }), recursive = FALSE)
  check_allowed(tasks[[1]], generate, analyses, truth)
  runs <- run_replicates(tasks, generate, analyses, truth, check_flag(progress, "progress"))
  results <- stack_rows(unlist(lapply(runs, `[[`, "results"), recursive = FALSE))
  report_replicate_problems(results, unlist(lapply(runs, `[[`, "warnings")))
  plans <- unlist(lapply(runs, `[[`, "plans"))
  plans <- plans[!is.na(plans) & !duplicated(paste(names(plans), plans))]
  warn_of_other_direction(results, plans)
  results$opposed <- NULL
  simulation <- stamped(seed = seed, grid = grid, replicates = results, plans = plans)
  table <- with_grid(summarise_by(results, c("setting", "method"), power_rates), grid)
  structure(table, simulation = simulation, class = c("adasplit_power", "data.frame"))
}

# A named list with the arguments of each analysis.
plan_analyses <- function(methods, shared) {
  if (is.character(methods)) {
    methods <- vapply(methods, check_planned_method, "", "methods")
    methods <- lapply(stats::setNames(nm = unname(methods)), function(name) list(method = name))
  }
  labelled <- length(methods) > 0 && sum(nzchar(unique(names(methods)))) == length(methods)
  if (!labelled || !all(vapply(methods, is.list, TRUE))) {
    abort_argument("methods", "distinct names of methods, or a named list of lists", methods)
  }
  analyses <- lapply(methods, function(own) {
    check_passed_on(do.call(dots_names, own), c("data", "seed", "progress"))
    arguments <- c(own, shared, list(method = "adjusted", formula = y ~ z, threads = 1))
    arguments$method <- check_planned_method(arguments[["method"]], "method")
    arguments[!duplicated(names(arguments))]
  })
  unused <- lapply(analyses, function(arguments) {
    arguments$method <- sub("^report$", "adjusted", arguments$method)
    do.call(unused_arguments, arguments)
  })
  warn_unused(Reduce(intersect, unused), "This choice of `methods`")
  analyses
}

check_planned_method <- function(method, name) {
  if (identical(unname(method), "report")) "report" else check_choice(method, name, test_methods)
}

# A combination with no guarantee would fail in every replicate, so one trial finds it.
check_allowed <- function(task, generate, analyses, truth) {
  options <- c("studentize", "null", "scores", "interval", "measure")
  may_clash <- function(arguments) {
    any(options %in% names(arguments)) || !is.null(arguments$design$replay)
  }
  asked <- Filter(may_clash, analyses)
  refusal <- if (length(asked) > 0) run_replicate(task, generate, asked, truth, invisible)$refusal
  if (!is.null(refusal)) {
    abort(refusal, "Choose other `methods`, or give each its own arguments in a list.")
  }
}

check_passed_on <- function(names, reserved) {
  wrong <- setdiff(names, setdiff(names(formals(rt_subgroup)), reserved))
  if (length(wrong) > 0) {
    abort(
      sprintf(
        "`rt_power()` cannot pass %s on to `rt_subgroup()`.",
        if (nzchar(wrong[1])) backtick(wrong[1]) else "an argument with no name"
      ),
      advice_on_arguments(wrong[1]),
      "Arguments of `generate` go in `grid`, and methods in `methods`."
    )
  }
}

check_grid <- function(grid) {
  if (is.null(grid)) {
    return(list2DF(nrow = 1))
  }
  if (!is.data.frame(grid) || nrow(grid) == 0) {
    abort_argument("grid", "a data frame with at least one row", grid)
  }
  taken <- intersect(names(grid), c(
    "method", "reps", "failed", "power", "level", "fwer", "replicate", "setting",
    names(failed_replicate(""))
  ))
  if (length(taken) > 0) {
    abort(
      sprintf("`grid` cannot have a column `%s`, which the result needs.", taken[1]), "Rename it."
    )
  }
  list2DF(lapply(grid, function(column) if (is.factor(column)) as.character(column) else column))
}

report_replicate_problems <- function(results, warnings) {
  failures <- results[!is.na(results$error), ]
  if (nrow(failures) == nrow(results)) {
    abort("Every replicate failed. The first error was:", failures$error[1])
  }
  if (nrow(failures) > 0) {
    warn(
      sprintf(
        "%s failed, and are left out of the rates; see `replicates()`. The first error was:",
        count_of(nrow(unique(failures[c("setting", "replicate")])), "replicate")
      ),
      failures$error[1]
    )
  }
  if (length(warnings) > 0) {
    warn(
      sprintf("%s gave a warning. The first was:", count_of(length(warnings), "replicate")),
      warnings[1]
    )
  }
}

# Half of the estimates of a tiny effect point either way, so the share must be clearly more.
warn_of_other_direction <- function(results, plans) {
  known <- results[!is.na(results$opposed), ]
  cells <- split(known, known[c("method", "setting")], drop = TRUE)
  wrong <- Filter(function(rows) mean(rows$opposed) >= min(1, 0.5 + 1.5 / sqrt(nrow(rows))), cells)
  if (length(wrong) > 0) {
    warn(
      "The true effects lie in the direction that is not tested, so the power is near 0.",
      sprintf("These are %s.", plans[[wrong[[1]]$method[1]]]),
      "Set `alternative`, as to \"fewer_events\" for a lower risk or \"less\" for a lower number.",
      subclass = "adasplit_direction"
    )
  }
}
