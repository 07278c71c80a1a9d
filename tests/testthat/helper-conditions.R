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
