# Turns the failures of the engine and of rJava into errors that name a cure.

# rJava's own messages seldom name the cause. Errors that are not Java's pass through.
explain_java_error <- function(error) {
  if (inherits(error, "adasplit_error") || !java_is_running()) {
    return(invisible())
  }
  # An overflow while a class is loaded passes for a class that is not in the jar.
  unloaded <- grepl("ClassNotFoundException|NoClassDefFoundError", conditionMessage(error))
  if (inherits(error, "StackOverflowError") || unloaded || !java_answers()) {
    abort_stack()
  }
  if (inherits(error, "OutOfMemoryError")) {
    abort("Java could not take the data, because its heap is full.", heap_advice(2 * heap_size()))
  }
}

# Java shares R's stack. Once that is too deep, even the simplest call fails.
java_answers <- function() {
  # An exception that is left pending would fail the next call, at any depth.
  rJava::.jcheck(silent = TRUE)
  on.exit(rJava::.jcheck(silent = TRUE))
  tryCatch(rJava::.jcall("java/lang/Math", "D", "abs", -1) == 1, error = function(e) FALSE)
}

abort_stack <- function() {
  abort(
    "Java was started with too small a stack for R calls that are nested this deeply.",
    sprintf(
      "Restart R and run `options(java.parameters = \"-Xss%dm\")` before any package starts Java.",
      stack_megabytes()
    )
  )
}

abort_engine <- function(status, method) {
  # Until the first poll, the engine runs on R's stack.
  if (method != "poll" && startsWith(status$message, "StackOverflowError")) {
    abort_stack()
  }
  switch(status$cause,
    input = abort(status$message),
    refused = abort_refusal(status$reason, status$message, status[c("outcome", "term")]),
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
