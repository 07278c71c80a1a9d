quick_power <- function(generate = simulate_trial, ..., reps = 6) {
  rt_power(generate, ..., draws = 50, reps = reps, seed = 1)
}

test_that("the rates are those of the replicates", {
  rates <- quick_power(alpha = 0.3, reps = 20, grid = data.frame(n = 200, scenario = "partial"))
  runs <- subset(replicates(rates), method == "borrow")
  expect_equal(runs$null, runs$subgroup %in% c("G1", "G2", "G3"))
  power <- with(runs[!runs$null, ], tapply(rejected, replicate, mean))
  errors <- with(runs[runs$null, ], tapply(rejected, replicate, any))
  row <- rates[rates$method == "borrow", ]
  expect_equal(c(row$power, row$power.se), c(mean(power), sd(power) / sqrt(20)))
  expect_equal(c(row$fwer, row$level), c(mean(errors), mean(runs$p.value[runs$null] <= 0.3)))
  levels <- unname(with(runs, tapply(p.value <= 0.3, subgroup, mean)))
  expect_equal(summary(row)$level, c(levels[1:3], NA, NA))
})

test_that("methods share their trials, never see the truth, and spare R's generator", {
  withr::local_seed(1)
  before <- get(".Random.seed", globalenv())
  no_truth <- function(x, y) if ("tau" %in% colnames(x)) stop("leak") else 0 * y
  rates <- quick_power(mu = no_truth, methods = list(a = list(), b = list(method = "adasplit")))
  expect_identical(get(".Random.seed", globalenv()), before)
  estimates <- split(replicates(rates)$estimate, replicates(rates)$method)
  expect_identical(estimates$a, estimates$b)
  expect_equal(rates$failed, c(0, 0))
})

test_that("margins, ranks and intervals reach each replicate's test", {
  trial <- withr::with_seed(1, data.frame(y = rexp(12), z = c(1, 0, 0), tau = -0.5))
  options <- list(null = -0.5, studentize = TRUE, scores = "rank", interval = "randomization")
  rates <- quietly(do.call(rt_power, c(options, function() trial, methods = "adjusted", reps = 1)))
  fit <- do.call(seeded_test, c(list(y ~ z, trial), options))
  columns <- c("estimate", "conf.low", "conf.high", "p.value")
  expect_equal(as.list(replicates(rates))[columns], as.list(fit)[columns])
  expect_true(replicates(rates)$null)
})

test_that("a replayed trial can be planned, and one with no guarantee is refused at once", {
  design <- replayed_designs()$minimization
  calls <- 0
  generate <- function() {
    calls <<- calls + 1
    transform(arriving_trial(design), event = runif(60) < 0.8)
  }
  expect_error(quick_power(generate, design = design), "not valid under a replayed design")
  expect_error(quick_power(generate, studentize = TRUE), "has no guarantee")
  expect_equal(calls, 2)
  for (formula in c(Surv(y + 9, event) ~ z + strata(site), ordered(round(y)) ~ z)) {
    rates <- quietly(
      quick_power(generate, formula = formula, design = design, methods = c("adjusted", "scan"))
    )
    expect_equal(rates$reps, c(6, 6))
  }
})

test_that("the plan changes no digit, and globals reach the workers", {
  skip_unless_slow()
  runs <- in_new_session(function() {
    evalq(envir = globalenv(), {
      library(adasplit)
      size <- 150
      cutoff <- 0.1
      generate <- function() simulate_trial(size)
      run <- function() {
        rt_power(generate, subgroups = ~ I(x1 > cutoff), draws = 50, reps = 5, seed = 1)
      }
      sequential <- run()
      future::plan(future::multisession, workers = 2)
      multisession <- run()
      workers <- parallel::makeCluster(2)
      future::plan(future::cluster, workers = workers)
      cluster <- run()
      used <- unlist(parallel::clusterEvalQ(workers, isNamespaceLoaded("rJava")))
      parallel::stopCluster(workers)
      list(sequential, multisession, cluster, used)
    })
  })
  expect_identical(runs[[2]], runs[[1]])
  expect_identical(runs[[3]], runs[[1]])
  expect_equal(runs[[4]], c(TRUE, TRUE))
})

test_that("workers share the memory, or take the heap size that the user set", {
  skip_unless_slow()
  heaps <- in_new_session(function() {
    heap <- function() rJava::J("java.lang.Runtime")$getRuntime()$maxMemory()
    simulate <- function() {
      adasplit::rt_power(adasplit::simulate_trial, methods = "adjusted", draws = 10, reps = 2)
    }
    in_workers <- function(parameters) {
      options(java.parameters = parameters)
      workers <- parallel::makeCluster(2)
      on.exit(parallel::stopCluster(workers))
      future::plan(future::cluster, workers = workers)
      simulate()
      future::plan(future::sequential)
      unlist(parallel::clusterCall(workers, heap))
    }
    heaps <- list(chosen = in_workers("-Xmx200m"), shared = in_workers(NULL))
    simulate()
    c(heaps, alone = heap())
  })
  expect_equal(heaps$chosen, rep(200 * 2^20, 2), tolerance = 0.15)
  expect_equal(heaps$shared, rep(heaps$alone / 2, 2), tolerance = 0.15)
})

test_that("progress goes once to the user's own handler, and nowhere else", {
  withr::local_options(progressr.enable = TRUE)
  updates <- function(...) {
    count <- 0
    counting <- function(progression) count <<- count + (progression$type == "update")
    withCallingHandlers(quick_power(reps = 4, ...), progression = counting)
    count
  }
  expect_equal(c(updates(), updates(progress = FALSE)), c(4, 0))
  shown <- capture.output(rates <- quick_power(reps = 4), type = "message")
  expect_length(shown, 0)
  expect_identical(rates, quick_power(reps = 4, progress = FALSE))
})

test_that("a failing replicate is reported and kept", {
  flaky <- function() if (runif(1) < 0.5) stop("the database is down") else simulate_trial(100)
  expect_snapshot(show_notices(rates <- quick_power(flaky, methods = "adjusted", reps = 10)))
  expect_equal(rates$reps + rates$failed, 10)
  expect_equal(sum(replicates(rates)$error %in% "the database is down"), rates$failed)
  expect_gt(rates$failed, 0)
})

test_that("bad input is refused", {
  expect_snapshot({
    show_refusal(rt_power(simulate_trial(seed = 1)))
    show_refusal(quick_power(n = 100))
    show_refusal(quick_power(methods = "best"))
    show_refusal(quick_power(function() simulate_trial()[1:5]))
    show_refusal(quick_power(grid = list(n = 100)))
    show_notices(quick_power(tau = learner_boost(), methods = "adjusted", reps = 1))
  })
})

test_that("a report's own settings can be planned with, and each subgroup's power drawn", {
  rates <- quick_power(methods = c("report", "adjusted"), covariates = NULL, reps = 2)
  expect_says(printed(rates), "report: two-sided studentized", "adjusted: one-sided", "gamma")
  expect_equal(nrow(summary(rates)), 10)
  figure <- ggplot2::autoplot(rates, by_subgroup = TRUE)
  expect_equal(figure$data$power, summary(rates)$power)
})
