# Every call to rJava. Only strings and double vectors cross; Job.java describes the protocol.

jvm <- new.env(parent = emptyenv())

# Runs one task of the engine on named numeric vectors, and returns named numeric vectors.
run_engine <- function(settings, arrays, progress = FALSE) {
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
  json <- tryCatch(rJava::.jcall(job, "S", method, ...), error = function(e) {
    abort(
      "Java could not take the data, most likely because its heap is full.",
      heap_advice(2 * heap_size())
    )
  })
  status <- jsonlite::parse_json(json)
  if (status$state == "failed") {
    abort_engine(status)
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

abort_engine <- function(status) {
  switch(status$cause,
    input = abort(status$message),
    refused = abort_refusal(status$reason, status$message),
    memory = abort(
      sprintf(
        "This analysis does not fit the Java heap of %s MB; it needs about %s MB.",
        format_count(status$heap / 2^20), format_count(memory_wanted(status) / 2^20)
      ),
      heap_advice(1.2 * memory_wanted(status))
    ),
    abort("The engine failed, which is a fault in adasplit. Please report it.", status$message)
  )
}

# Work can run out of heap although its estimate fitted, as when other packages share the heap.
memory_wanted <- function(status) {
  if (status$needed > status$heap) status$needed else 2 * status$heap
}

heap_advice <- function(bytes) {
  sprintf(
    "Restart R and first run `options(java.parameters = \"-Xmx%dg\")`, or use less data.",
    as.integer(ceiling(bytes / 2^30))
  )
}

java_runtime <- function() rJava::.jcall("java/lang/Runtime", "Ljava/lang/Runtime;", "getRuntime")

heap_size <- function() rJava::.jcall(java_runtime(), "J", "maxMemory")

start_engine <- function() {
  if (identical(jvm$pid, Sys.getpid())) {
    return(invisible())
  }
  # Read first: loading rJava sets this option to its own small heap.
  parameters <- getOption("java.parameters")
  if (isNamespaceLoaded("rJava") && identical(parameters, "-Xmx512m")) {
    parameters <- NULL
  }
  check_not_forked()
  tryCatch(start_java(parameters), error = function(e) {
    abort_java(paste("Java could not be started:", conditionMessage(e)))
  })
  check_java_version(
    rJava::.jcall("java/lang/System", "S", "getProperty", "java.specification.version")
  )
  jar <- system.file("java", "adasplit.jar", package = "adasplit")
  if (!nzchar(jar)) {
    abort("The engine's jar is missing from the package.", "Install adasplit again.")
  }
  rJava::.jaddClassPath(jar)
  jvm$pid <- Sys.getpid()
}

java_is_running <- function() isNamespaceLoaded("rJava") && isTRUE(rJava::.jniInitialized)

start_java <- function(parameters) {
  loadNamespace("rJava")
  if (!java_is_running()) {
    # A later -Xmx wins over the share of memory. Native access silences a notice of Java 24.
    ours <- c(
      "-XX:+IgnoreUnrecognizedVMOptions", "-XX:MaxRAMPercentage=50",
      "--enable-native-access=ALL-UNNAMED"
    )
    rJava::.jinit(parameters = c(ours, parameters))
  }
}

# A fork copies Java's memory but not its threads, so the first garbage collection never ends.
check_not_forked <- function() {
  in_child <- isNamespaceLoaded("parallel") && .Platform$OS.type == "unix" &&
    utils::getFromNamespace("isChild", "parallel")()
  if (!is.null(jvm$pid) || (in_child && java_is_running())) {
    abort(
      "Java cannot run in a forked process, such as one of `parallel::mclapply()`.",
      "Use `future::plan(future::multisession)` or `parallel::makeCluster()`."
    )
  }
}

check_java_version <- function(version) {
  if (as.integer(sub("[.].*", "", sub("^1[.]", "", version))) < 17) {
    abort_java(sprintf("R is using Java %s, which is too old.", version))
  }
}

abort_java <- function(problem) {
  abort(
    problem,
    "Install Java 17 or newer, point JAVA_HOME at it and restart R.",
    "On Linux and macOS, also run `R CMD javareconf` in a terminal, as an administrator."
  )
}
