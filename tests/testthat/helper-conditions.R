# These print messages alone, as the calls differ between R and testthat versions.

show_refusal <- function(code) {
  tryCatch(
    {
      force(code)
      stop("The input was accepted.")
    },
    adasplit_error = function(error) writeLines(conditionMessage(error))
  )
}

show_notices <- function(code) {
  show <- function(kind, restart) {
    function(condition) {
      writeLines(paste0(kind, ": ", trimws(conditionMessage(condition))))
      invokeRestart(restart)
    }
  }
  invisible(withCallingHandlers(
    code,
    adasplit_warning = show("Warning", "muffleWarning"),
    adasplit_message = show("Message", "muffleMessage")
  ))
}

quietly <- function(code) suppressMessages(suppressWarnings(code, "adasplit_warning"))

# Tests use few draws, so some p-value is often within Monte-Carlo error of the level.
with_few_draws <- function(code) suppressWarnings(code, "adasplit_by_chance")

with_outliers <- function(code) suppressWarnings(code, "adasplit_small_arms")

# The first class of each warning, in order of name; NULL if there is none.
warnings_of <- function(code) {
  classes <- NULL
  withCallingHandlers(suppressMessages(code), warning = function(w) {
    classes <<- sort(union(classes, class(w)[1]))
    invokeRestart("muffleWarning")
  })
  classes
}

# The lines of the one error, warning or message of a class.
said_by <- function(code, class = "adasplit_warning") {
  tryCatch(
    {
      withCallingHandlers(code, condition = function(condition) {
        if (inherits(condition, class)) stop(structure(condition, class = c("wanted", "condition")))
        tryInvokeRestart("muffleMessage")
        tryInvokeRestart("muffleWarning")
      })
      stop("Nothing was said.")
    },
    wanted = function(condition) condition$message
  )
}
