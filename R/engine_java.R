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
  jar <- readable_by_java(jar)
  if (!java_is_running()) {
    start_java(jar)
  }
  check_java_version(
    rJava::.jcall("java/lang/System", "S", "getProperty", "java.specification.version")
  )
  rJava::.jaddClassPath(jar)
  jvm$pid <- Sys.getpid()
}

java_is_running <- function() isNamespaceLoaded("rJava") && isTRUE(rJava::.jniInitialized)

start_java <- function(jar) {
  jvm$parameters <- check_java_parameters(users_java_parameters())
  # Java loads classes from its boot path natively and unverified, far faster than rJava does.
  parameters <- c(paste0("-Xbootclasspath/a:", jar), java_parameters(jvm$parameters))
  check_encodable(system.file(package = "rJava"))
  tryCatch(
    {
      loadNamespace("rJava")
      rJava::.jinit(parameters = parameters)
    },
    error = function(e) abort_java(paste("Java could not be started:", conditionMessage(e)))
  )
}

# Java cannot open a path that the locale cannot encode, although R can.
is_encodable <- function(path) !is.na(iconv(path, "", "UTF-8"))

readable_by_java <- function(jar) {
  if (is_encodable(jar)) {
    return(jar)
  }
  copy <- tempfile("adasplit", fileext = ".jar")
  if (is_encodable(copy) && file.copy(jar, copy)) copy else check_encodable(jar)
}

check_encodable <- function(path) {
  if (!is_encodable(path)) {
    abort(
      sprintf("Java cannot open %s, whose name this locale cannot encode.", quote_values(path)),
      "Start R in a UTF-8 locale, or use a library whose path has only ASCII characters."
    )
  }
}

# A fork copies Java's memory but not its threads, so the first garbage collection never ends.
check_not_forked <- function() {
  if (!is.null(jvm$pid) || (java_is_running() && is_forked())) {
    abort(
      "Java cannot run in a forked process, such as one of `parallel::mclapply()`.",
      "Use `future::plan(future::multisession)` or `parallel::makeCluster()`."
    )
  }
}

# parallelly denies a fork wherever forking is discouraged, as in RStudio, unless told otherwise.
is_forked <- function() {
  isNamespaceLoaded("parallel") && .Platform$OS.type == "unix" &&
    withr::with_options(list(parallelly.fork.enable = TRUE), parallelly::isForkedChild())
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
