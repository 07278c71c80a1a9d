# Sends a trial and its settings to the engine.

engine_shape <- function(trial) {
  list(
    rows = length(trial$rows), columns = length(trial$x), ordinal = trial$ordinal,
    replay = trial$replay$settings
  )
}

numbered <- function(columns, prefix) {
  stats::setNames(columns, sprintf("%s%d", prefix, seq_along(columns)))
}

engine_arrays <- function(trial, partitions) {
  c(
    trial[c("y", "event", "z", "stratum", "cluster", "prob", "hazard_stratum")],
    numbered(lapply(partitions, `[[`, "code"), "term"),
    numbered(trial$x, "x"), trial$replay$arrays
  )
}

# The engine's arrays: by subgroup over all partitions, and by unit with each partition's number.
analyse_trial <- function(trial, settings, mu, threads, progress) {
  sizes <- vapply(trial$partitions, function(partition) length(partition$label), 0)
  request <- c(
    list(task = "analyse", terms = length(sizes), subgroups = max(sizes), threads = threads),
    engine_shape(trial), settings
  )
  if (!splits_sample(settings$method)) {
    request[c("control", "tau")] <- NULL
  }
  request$mu <- if (is_learner(mu)) settings$mu
  arrays <- c(engine_arrays(trial, trial$partitions), mu_arrays(mu, trial, settings))
  arrays$sources <- if (settings$method == "scan") attr(trial$x, "sources")
  withCallingHandlers(
    run_engine(request, arrays, progress),
    adasplit_refusal = function(refusal) word_refusal(refusal$reason, settings, trial)
  )
}

# The settings that the engine chose for itself.
settle <- function(settings, run) {
  chosen <- strsplit(grep("=", names(run), value = TRUE, fixed = TRUE), "=", fixed = TRUE)
  for (choice in chosen) {
    settings[[choice[1]]] <- if (choice[2] == "bh") "BH" else choice[2]
  }
  settings$studentize <- run$studentize == 1
  settings$horizon <- if (!is.na(run$horizon)) run$horizon
  settings
}

check_threads <- function(threads) {
  if (!is.null(threads)) {
    return(check_whole(threads, "threads", 1, 256))
  }
  if (nzchar(Sys.getenv("_R_CHECK_LIMIT_CORES_"))) 2L
}
