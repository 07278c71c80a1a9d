# Sends a trial's comparisons and their settings to the engine; Job.java describes the request.

# `more` has any other arrays.
run_on_comparisons <- function(task, comparisons, settings, mu, more = NULL, progress = FALSE) {
  request <- c(list(task = task, comparisons = lapply(comparisons, engine_shape)), settings)
  if (task == "analyse" && !method_of(settings)$splits) {
    request[c("control", "tau")] <- NULL
  }
  request[c("cause", "censoring", "events", "time_unit")] <- NULL
  request$mu <- if (is_learner(mu)) unclass(mu)
  send <- function(request, fitted = NULL) {
    arrays <- lapply(seq_along(comparisons), function(comparison) {
      own <- c(engine_arrays(comparisons[[comparison]]), fitted[[comparison]])
      stats::setNames(own, paste0(comparison, ".", names(own)))
    })
    run_engine(request, c(unlist(arrays, recursive = FALSE), if (!is.null(fitted)) more), progress)
  }
  withCallingHandlers(
    send(request, mu_arrays(mu, comparisons, send(replace(request, "task", "order")))),
    adasplit_refusal = function(refusal) word_refusal(refusal, settings, comparisons[[1]])
  )
}

engine_shape <- function(trial) {
  list(
    outcome = trial$kind, rows = length(trial$rows), columns = length(trial$x),
    terms = length(trial$terms),
    subgroups = max(lengths(lapply(trial$terms, `[[`, "label"))),
    clustered = !is.null(trial$cluster), replay = trial$replay$settings
  )
}

numbered <- function(columns, prefix) {
  stats::setNames(columns, sprintf("%s%d", prefix, seq_along(columns)))
}

engine_arrays <- function(trial) {
  c(
    trial[c("y", "z", "stratum", "cluster", "prob", "hazard_stratum")], trial$measured,
    numbered(lapply(trial$terms, `[[`, "code"), "term"), numbered(trial$x, "x"),
    list(sources = attr(trial$x, "sources")), trial$replay$arrays
  )
}

# The choices that the engine has, in R's spelling.
engine_catalogue <- function() {
  run <- run_engine(list(task = "catalogue"), list())
  outcomes <- run$measures$outcome
  c(
    list(
      outcomes = split(run$measures$measure, factor(outcomes, unique(outcomes))),
      designs = c("complete", "bernoulli", run$choices$replays)
    ),
    run$choices[c("methods", "adjustments", "scores", "intervals", "remarks")]
  )
}

check_threads <- function(threads) {
  if (!is.null(threads)) {
    return(check_whole(threads, "threads", 1, 256))
  }
  if (nzchar(Sys.getenv("_R_CHECK_LIMIT_CORES_"))) 2L
}
