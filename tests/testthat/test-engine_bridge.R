# Finite doubles from random bits, so of every size, and the ones at the edges.
random_doubles <- function(count) {
  bits <- withr::with_seed(1, as.raw(sample(0:255, 8 * count, replace = TRUE)))
  values <- readBin(bits, "double", count)
  edges <- c(0, 2^-1074, .Machine$double.xmin, .Machine$double.xmax, 2^53 + 2, 0.1, 1 / 3, 1e5)
  c(values[is.finite(values)], edges, -edges, seq_len(count) / 365.25)
}

test_that("Java reads every double of the settings as the same double", {
  start_engine()
  values <- c(random_doubles(2000), Inf, -Inf)
  read <- function(value) rJava::.jcall("java/lang/Double", "D", "parseDouble", to_json(value))
  expect_true(identical(vapply(values, read, 0), values, num.eq = FALSE))
  expect_identical(as.double(jsonlite::parse_json(to_json(values))), values)
})

test_that("every double of an array comes back the same", {
  p <- abs(random_doubles(2000))
  p <- p[p <= 1]
  request <- list(task = "adjust", rows = length(p), columns = 0, multiplicity = "none")
  expect_identical(run_engine(request, list(p = p))$rows$adjusted, p)
})

test_that("a survival analysis in years equals the one in days", {
  for (seed in 1:20) {
    trial <- withr::with_seed(seed, data.frame(
      z = 0:1, days = sample(2000, 80), died = rbinom(80, 1, 0.5)
    ))
    analyse <- function(formula) quietly(rt_subgroup(formula, trial, draws = 200, seed = 1))
    days <- analyse(Surv(days, died) ~ z)
    years <- analyse(Surv(days / 365.25, died) ~ z)
    expect_false(is.na(years$estimate))
    expect_equal(365.25 * years$estimate, days$estimate)
    expect_identical(years$p.value, days$p.value)
  }
})

test_that("settings of every shape are written as JSON", {
  settings <- list(
    none = NULL, flags = c(TRUE, FALSE), count = 3L, empty = list(), level = factor("a"),
    inner = list(rate = 0.5, unknown = NaN, deeper = list(kind = "boost"))
  )
  expect_identical(to_json(settings), paste0(
    '{"none":null,"flags":[true,false],"count":3,"empty":[],"level":"a",',
    '"inner":{"rate":0.5,"unknown":"NA","deeper":{"kind":"boost"}}}'
  ))
  awkward <- list("a \"name\"" = "back\\slash, \"quote\", tab\t, line\n and \u00e9", plain = "")
  expect_identical(jsonlite::parse_json(to_json(awkward)), awkward)
})

test_that("a missing number is refused by name, and not taken for a default", {
  request <- list(task = "order", rows = 2, columns = 0, threads = NaN)
  expect_error(run_engine(request, list(y = 1:2, z = 0:1)), "threads", class = "adasplit_error")
})

test_that("the way that R prints numbers does not reach the settings", {
  withr::local_options(OutDec = ",", digits = 3, scipen = -9)
  expect_identical(to_json(c(1234.5, 100000)), "[1234.5,100000]")

  withr::defer(Sys.setlocale("LC_NUMERIC", "C"))
  suppressWarnings(Sys.setlocale("LC_NUMERIC", "de_DE.UTF-8"))
  skip_if_not(Sys.localeconv()[["decimal_point"]] == ",", "no locale with a decimal comma")
  expect_identical(to_json(c(1234.5, 100000)), "[1234.5,100000]")
})



test_that("work too large for the heap is refused with a cure, and the session lives on", {
  outcome <- in_new_session(function() {
    options(java.parameters = "-Xmx48m")
    trial <- adasplit::simulate_trial(3e5, seed = 1)
    list(
      tryCatch(adasplit::adasplit(y ~ z, trial), adasplit_error = conditionMessage),
      adasplit::rt_subgroup(y ~ z, trial[1:100, ])$n
    )
  })
  expect_match(outcome[[1]], "options(java.parameters = \"-Xmx1g\")", fixed = TRUE)
  expect_equal(outcome[[2]], 100)
})

test_that("a thousand calls leak no heap and no threads", {
  skip_unless_slow()
  usage <- in_new_session(function() {
    trial <- adasplit::simulate_trial(1000, seed = 1)
    calls <- function(count) {
      for (call in seq_len(count)) adasplit::rt_subgroup(y ~ z, trial, ~subgroup, draws = 10)
      Sys.sleep(1.5)
      runtime <- rJava::J("java.lang.Runtime")$getRuntime()
      runtime$gc()
      threads <- rJava::J("java.lang.Thread")$activeCount()
      c(heap = runtime$totalMemory() - runtime$freeMemory(), threads = threads)
    }
    list(calls(20), calls(1000))
  })
  # One call's arrays are about 100 kB, so a leak would be about 100 MB.
  expect_lt(usage[[2]][["heap"]] - usage[[1]][["heap"]], 3e6)
  expect_equal(usage[[2]][["threads"]], usage[[1]][["threads"]])
})

test_that("an interrupt stops the workers, and the next call works", {
  skip_on_os("windows")
  outcome <- in_new_session(function() {
    trial <- adasplit::simulate_trial(1e5, seed = 1)
    adasplit::closed_test(0.5)
    system(sprintf("(sleep 2; kill -INT %d)", Sys.getpid()), wait = FALSE)
    ended <- tryCatch(adasplit::rt_subgroup(y ~ z, trial, draws = 1e7), interrupt = class)
    # The work would last for minutes, and idle workers end after a second.
    threads <- function() rJava::J("java.lang.Thread")$activeCount()
    for (wait in 1:100) if (threads() > 1) Sys.sleep(0.1)
    list(ended[1], threads(), adasplit::closed_test(0.25))
  })
  expect_equal(outcome, list("interrupt", 1L, 0.25))
})

test_that("old Java and the engine's refusals give clear errors", {
  expect_silent(check_java_version("25"))
  shape <- list(outcome = "numeric", rows = 2, columns = 0, terms = 1, subgroups = 1)
  expect_snapshot({
    show_refusal(check_java_version("1.8"))
    show_refusal(check_java_version("11"))
    show_refusal(run_engine(list(task = "order", comparisons = list(shape)), list(`1.y` = 1)))
  })
})
