# Starts Java and puts the engine in it, once in each R process.

jvm <- new.env(parent = emptyenv())

start_engine <- function() {
  if (identical(jvm$pid, Sys.getpid())) {
    return(invisible())
  }
  check_not_forked()
  jar <- system.file("java", "adasplit.jar", package = "adasplit")
  if (!nzchar(jar)) {
    abort("The engine's jar is missing from the package.", "Install adasplit again.")
  }
  if (!java_is_running()) {
    start_java()
  }
  check_java_version(
    rJava::.jcall("java/lang/System", "S", "getProperty", "java.specification.version")
  )
  rJava::.jaddClassPath(jar)
  jvm$pid <- Sys.getpid()
}

java_is_running <- function() isNamespaceLoaded("rJava") && isTRUE(rJava::.jniInitialized)

start_java <- function() {
  jvm$parameters <- check_java_parameters(users_java_parameters())
  parameters <- java_parameters(jvm$parameters)
  tryCatch(
    {
      loadNamespace("rJava")
      rJava::.jinit(parameters = parameters)
    },
    error = function(e) abort_java(paste("Java could not be started:", conditionMessage(e)))
  )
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
