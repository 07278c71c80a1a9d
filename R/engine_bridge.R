# Runs jobs in the engine. Only strings and double vectors cross; Job.java describes the protocol.

# Runs one task of the engine on named numeric vectors, and returns named numeric vectors.
run_engine <- function(settings, arrays, progress = FALSE) {
  # Computing these may run a user's code, whose errors are not Java's.
  force(settings)
  force(arrays)
  withCallingHandlers(run_job(settings, arrays, progress), error = explain_java_error)
}

run_job <- function(settings, arrays, progress) {
  start_engine()
  job <- rJava::.jnew("adasplit/bridge/Job")
  on.exit(rJava::.jcall(job, "S", "close"))
  json <- jsonlite::toJSON(settings, auto_unbox = TRUE, digits = I(17), null = "null")
  call_job(job, "configure", as.character(json))
  for (name in names(arrays)[!vapply(arrays, is.null, TRUE)]) {
    values <- as.double(arrays[[name]])
    # rJava would send a single value as a scalar; a copy of a long vector would linger in Java.
    call_job(job, "put", name, if (length(values) < 2) rJava::.jarray(values) else values)
  }
  call_job(job, "start")
  names <- unlist(await_job(job, progress)$arrays)
  lapply(stats::setNames(nm = names), function(name) {
    values <- rJava::.jcall(job, "[D", "take", name)
    if (anyNA(values)) replace(values, is.na(values), NA) else values
  })
}

call_job <- function(job, method, ...) {
  status <- jsonlite::parse_json(rJava::.jcall(job, "S", method, ...))
  if (status$state == "failed") {
    abort_engine(status, method)
  }
  status
}

# R handles Ctrl-C between polls, and closing the job then stops the workers.
await_job <- function(job, progress) {
  started <- Sys.time()
  bar <- NULL
  repeat {
    status <- call_job(job, "poll")
    if (status$state == "done") {
      return(status)
    }
    Sys.sleep(0)
    if (progress && difftime(Sys.time(), started, units = "secs") > 1) {
      if (is.null(bar)) {
        layout <- "adasplit {cli::pb_bar} {cli::pb_percent} {cli::pb_status}"
        bar <- cli::cli_progress_bar(total = 100, format = layout, auto_terminate = FALSE)
      }
      cli::cli_progress_update(set = 100 * status$done, status = status$stage, force = TRUE)
    }
  }
}
