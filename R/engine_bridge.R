# Runs jobs in the engine. Only strings and double vectors cross; Job.java describes the protocol.

# Runs one task of the engine on named numeric vectors, and returns its tables as lists of columns.
run_engine <- function(settings, arrays, progress = FALSE) {
  # Computing these may run a user's code, whose errors are not Java's.
  json <- to_json(settings)
  force(arrays)
  withCallingHandlers(run_job(json, arrays, progress), error = explain_java_error)
}

run_job <- function(json, arrays, progress) {
  start_engine()
  if (is.null(jvm$job)) {
    jvm$job <- rJava::.jnew("adasplit/bridge/Job")
  }
  job <- jvm$job
  # A handler that runs during a poll, as in Shiny, needs a job of its own.
  jvm$job <- NULL
  on.exit({
    rJava::.jcall(job, "S", "close")
    jvm$job <- job
  })
  call_job(job, "configure", json)
  put_arrays(job, arrays[!vapply(arrays, is.null, TRUE)])
  call_job(job, "start")
  response <- jsonlite::parse_json(await_job(job, progress))
  columns <- c(take_arrays(job, unlist(response$arrays)), lapply(response$texts, unlist))
  dot <- regexpr(".", names(columns), fixed = TRUE)
  tables <- substr(names(columns), 1, dot - 1)
  names(columns) <- substring(names(columns), dot + 1)
  split.default(columns, factor(tables, unique(tables)))
}

# Each call costs more than a short array does, so those go together.
put_arrays <- function(job, arrays) {
  short <- lengths(arrays) <= 4096
  if (any(short)) {
    layout <- paste(names(arrays)[short], lengths(arrays)[short], sep = ":", collapse = ",")
    # rJava would send a single value as a scalar.
    call_job(job, "putAll", layout, c(unlist(arrays[short], use.names = FALSE), 0, 0))
  }
  for (name in names(arrays)[!short]) {
    call_job(job, "put", name, as.double(arrays[[name]]))
  }
}

take_arrays <- function(job, names) {
  as_na <- function(values) if (anyNA(values)) replace(values, is.na(values), NA) else values
  packed <- as_na(rJava::.jcall(job, "[D", "takeShort"))
  numbers <- seq_along(names)
  sizes <- packed[numbers]
  owners <- rep.int(numbers, sizes * (sizes > 0))
  attributes(owners) <- list(levels = as.character(names), class = "factor")
  results <- split.default(packed[-numbers], owners)
  for (name in names[sizes < 0]) {
    results[[name]] <- as_na(rJava::.jcall(job, "[D", "take", name))
  }
  results
}

# The status stays text, because parsing it would cost more than the call.
call_job <- function(job, method, ...) {
  status <- rJava::.jcall(job, "S", method, ...)
  if (!any(startsWith(status, c('{"state":"ready"', '{"state":"running"', '{"state":"done"')))) {
    abort_engine(jsonlite::parse_json(status), method)
  }
  status
}

# R handles Ctrl-C between polls, and closing the job then stops the workers.
await_job <- function(job, progress) {
  started <- if (progress) Sys.time()
  bar <- NULL
  repeat {
    status <- call_job(job, "poll")
    if (startsWith(status, '{"state":"done"')) {
      return(status)
    }
    # On Windows, a sleep of less than a millisecond handles no events.
    Sys.sleep(0.001)
    if (progress && difftime(Sys.time(), started, units = "secs") > 1) {
      if (is.null(bar)) {
        layout <- "adasplit {cli::pb_bar} {cli::pb_percent} {cli::pb_status}"
        bar <- cli::cli_progress_bar(total = 100, format = layout, auto_terminate = FALSE)
      }
      running <- jsonlite::parse_json(status)
      cli::cli_progress_update(set = 100 * running$done, status = running$stage, force = TRUE)
    }
  }
}

# Settings as JSON; a list with names is an object. jsonlite's writer rounds doubles to 15 digits,
# which moves a horizon off the last time, and costs a tenth of a small analysis.
to_json <- function(value) {
  if (is.null(value)) {
    return("null")
  }
  if (!is.list(value) && length(value) == 1) {
    return(json_scalar(value))
  }
  items <- character(length(value))
  for (i in seq_along(items)) items[i] <- to_json(value[[i]])
  if (is.list(value) && !is.null(names(value))) {
    sprintf("{%s}", paste(json_strings(names(value)), items, sep = ":", collapse = ","))
  } else {
    sprintf("[%s]", paste(items, collapse = ","))
  }
}

json_scalar <- function(value) {
  if (is.na(value)) {
    # The engine refuses this by the setting's name; it would read null as "not set".
    '"NA"'
  } else if (is.logical(value)) {
    if (value) "true" else "false"
  } else if (!is.numeric(value)) {
    json_strings(as.character(value))
  } else if (is.finite(value)) {
    # sprintf() ignores OutDec, but not the decimal comma of LC_NUMERIC.
    chartr(",", ".", sprintf("%.17g", value))
  } else {
    if (value > 0) "1e999" else "-1e999"
  }
}

json_strings <- function(text) {
  bytes <- as.integer(charToRaw(if (length(text) == 1) text else paste(text, collapse = "")))
  if (any(bytes < 32 | bytes == 34 | bytes == 92)) {
    # The backslash comes first, as escaping the others adds more.
    for (byte in c(92, 34, 1:31)) {
      text <- gsub(intToUtf8(byte), sprintf("\\u%04x", byte), text, fixed = TRUE)
    }
  }
  sprintf('"%s"', text)
}
