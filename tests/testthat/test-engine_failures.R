# What the engine answers at each depth of R's stack, in megabytes, in a new R process.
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

test_that("the engine answers however deep R's stack is", {
  expect_equal(answers_at_depths(c(0, 3, 5)), list(0.5, 0.5, 0.5))
})

test_that("a small stack that another package chose gives a cure that works", {
  skip_if_not(Sys.info()[["sysname"]] == "Linux", "-Xss limits R's own thread only on Linux")
  answers <- answers_at_depths(c(4, 0, 4, 0), "-Xss2m", other_start = TRUE)
  expect_match(unlist(answers[c(1, 3)]), "too small a stack.*before any package starts Java")
  expect_equal(answers[c(2, 4)], list(0.5, 0.5))

  cure <- regmatches(answers[[1]], regexpr("-Xss[0-9]+m", answers[[1]]))
  expect_equal(answers_at_depths(c(0, 4), cure, other_start = TRUE), list(0.5, 0.5))
})

test_that("near the end of Java's stack, a call either works or blames the stack", {
  skip_if_not(Sys.info()[["sysname"]] == "Linux", "-Xss limits R's own thread only on Linux")
  depths <- c(seq(2.5, 1, by = -0.01), 0)
  cold <- answers_at_depths(depths, "-Xss2m", other_start = TRUE)
  # Java never retries a class whose first use overflowed, so only a warm engine is sure to recover.
  warm <- answers_at_depths(c(0, depths), "-Xss2m", other_start = TRUE)
  expect_length(unlist(c(cold, warm)), 2 * length(depths) + 1)
  expect_match(unlist(c(cold, warm)), "^0.5$|too small a stack")
  expect_equal(warm[[length(warm)]], 0.5)
})

test_that("data that the heap cannot take give the cure, and the session lives on", {
  outcome <- in_new_session(function() {
    options(java.parameters = "-Xmx64m")
    small <- list(task = "order", rows = 2, columns = 0)
    adasplit::closed_test(0.5)
    run_engine <- utils::getFromNamespace("run_engine", "adasplit")
    list(
      tryCatch(run_engine(small, list(y = numeric(1e7))), adasplit_error = conditionMessage),
      adasplit::closed_test(0.5)
    )
  })
  expect_match(outcome[[1]], "heap is full.*-Xmx1g")
  expect_equal(outcome[[2]], 0.5)
})

test_that("an error of R's own is not blamed on Java", {
  request <- list(task = "order", rows = 2, columns = 0)
  not_numbers <- rep(list(1:2), 5000)
  expect_error(run_engine(request, list(y = not_numbers)), "double", class = "simpleError")
})

test_that("a heap that holds AdaSplit's test but not its refit loses no p-value", {
  outcome <- in_new_session(function() {
    options(java.parameters = "-Xmx64m")
    trial <- adasplit::simulate_trial(40000, seed = 1)
    trial$site <- factor(seq_len(40000) %% 100)
    fit <- adasplit::adasplit(y ~ z, trial, ~site, ~ x1 + x2, draws = 100, seed = 1)
    list(sum(fit$p.value > 0), tryCatch(coef(fit), adasplit_error = conditionMessage))
  })
  expect_equal(outcome[[1]], 100)
  expect_match(outcome[[2]], "no refitted effect")
})
