# The engine's answer in the C locale, with one package in a library whose name has an accent.
answer_from_accented_library <- function(package) {
  testthat::skip_if_not(Sys.info()[["sysname"]] == "Linux", "other systems fix paths' encoding")
  testthat::skip_if_not(l10n_info()[["UTF-8"]], "the folder is named in UTF-8")
  skip_if_not_installed_copy()
  folder <- withr::local_tempdir()
  accented <- file.path(folder, "biblioth\u00e8que")
  dir.create(accented)
  file.copy(find.package(package), accented, recursive = TRUE)
  in_new_session(function(folder) {
    .libPaths(c(dir(folder, full.names = TRUE), .libPaths()))
    tryCatch(adasplit::closed_test(0.5), adasplit_error = conditionMessage)
  }, list(folder), env = c(callr::rcmd_safe_env(), LC_ALL = "C"))
}

test_that("the engine starts from a library whose path the locale cannot encode", {
  expect_equal(answer_from_accented_library("adasplit"), 0.5)
})

test_that("rJava in such a library gives the cure", {
  expect_match(answer_from_accented_library("rJava"), "cannot encode.*UTF-8 locale")
})

test_that("Java that we start has the engine on its boot path", {
  from_boot_path <- in_new_session(function() {
    adasplit::closed_test(0.5)
    rJava::is.jnull(rJava::.jnew("adasplit/bridge/Job")$getClass()$getClassLoader())
  })
  expect_true(from_boot_path)
})

test_that("a forked child gets an error, not a hang", {
  skip_on_os("windows")
  messages <- in_new_session(function() {
    in_child <- function() {
      attempt <- function(i) tryCatch(adasplit::closed_test(0.5), adasplit_error = conditionMessage)
      parallel::mclapply(1:2, attempt, mc.cores = 2)[[1]]
    }
    before_java <- in_child()
    rJava::.jinit()
    after_other_start <- in_child()
    adasplit::closed_test(0.5)
    list(before_java, after_other_start, in_child())
  })
  expect_equal(messages[[1]], 0.5)
  expect_match(unlist(messages[2:3]), "forked process.*multisession")
})

test_that("it works in a JVM that was started with other Gson and Commons Math versions", {
  jars <- strsplit(Sys.getenv("ADASPLIT_RIVAL_JARS"), .Platform$path.sep)[[1]]
  skip_if_not(length(jars) > 0 && all(file.exists(jars)), "ADASPLIT_RIVAL_JARS names no jars")
  outcome <- in_new_session(function(jars, trial) {
    rJava::.jinit(classpath = jars)
    rJava::.jnew("com/google/gson/Gson")
    rJava::.jnew("org/apache/commons/math3/distribution/NormalDistribution")
    adasplit::rt_subgroup(y ~ z, trial, ~sex, ~age, draws = 500, seed = 1)
  }, list(jars, small_trial()))
  expected <- analyse_small(covariates = ~age)
  attr(outcome, "analysis")$call <- attr(expected, "analysis")$call <- NULL
  expect_identical(outcome, expected)
})

test_that("the jar holds no class outside its own packages, and stays small", {
  jar <- system.file("java", "adasplit.jar", package = "adasplit")
  expect_match(grep("[.]class$", utils::unzip(jar, list = TRUE)$Name, value = TRUE), "^adasplit/")
  expect_lt(file.size(jar), 5e6)
})

test_that("Java that cannot load gives the cure", {
  broken <- file.path(withr::local_tempdir(), "rJava")
  library <- withr::local_tempdir()
  dir.create(file.path(broken, "R"), recursive = TRUE)
  writeLines(c("Package: rJava", "Version: 1.0"), file.path(broken, "DESCRIPTION"))
  writeLines(".onLoad <- function(...) stop(\"no libjvm\")", file.path(broken, "R", "load.R"))
  file.create(file.path(broken, "NAMESPACE"))
  skip_if_not_installed("callr")
  callr::rcmd("INSTALL", c("--no-test-load", "-l", library, broken), fail_on_status = TRUE)
  message <- in_new_session(
    function() tryCatch(adasplit::closed_test(0.5), adasplit_error = conditionMessage),
    libpath = c(library, .libPaths())
  )
  expect_match(message, "Java could not be started.*no libjvm.*javareconf")
})
