# Extracted from test-engine_failures.R:35

# setup ------------------------------------------------------------------------
library(testthat)
test_env <- simulate_test_env(package = "adasplit", path = "..")
attach(test_env, warn.conflicts = FALSE)

# prequel ----------------------------------------------------------------------
answers_at_depths <- function(depths, parameters = NULL, other_start = FALSE) {
  testthat::skip_if_not(isTRUE(Cstack_info()[["size"]] > 7e6), "R's stack is small or unknown")
  in_new_session(function(depths, parameters, other_start) {
    options(java.parameters = parameters)
    if (other_start) rJava::.jinit()
    descend <- function(depth) {
      if (Cstack_info()[["current"]] > depth * 2^20) {
        return(tryCatch(adasplit::closed_test(0.5), adasplit_error = conditionMessage))
      }
      # Compiled calls of a recent R take none of the stack.
      do.call(descend, list(depth))
    }
    lapply(depths, descend)
  }, list(depths, parameters, other_start))
}

# test -------------------------------------------------------------------------
skip_if_not(Sys.info()[["sysname"]] == "Linux", "-Xss limits R's own thread only on Linux")
answers <- answers_at_depths(c(seq(2.5, 1, by = -0.01), 0), "-Xss2m", other_start = TRUE)
expect_match(unlist(answers), "^0.5$|too small a stack")
