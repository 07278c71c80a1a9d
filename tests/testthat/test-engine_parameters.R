heap_in_new_session <- function(parameters, rjava_first = FALSE) {
  in_new_session(function(parameters, rjava_first) {
    options(java.parameters = parameters)
    if (rjava_first) loadNamespace("rJava")
    adasplit::closed_test(0.5)
    rJava::J("java.lang.Runtime")$getRuntime()$maxMemory()
  }, list(parameters, rjava_first))
}

test_that("a user's heap size is respected, and an old rJava's is not taken for it", {
  expect_equal(heap_in_new_session("-Xmx512m"), 512 * 2^20, tolerance = 0.15)
  expect_equal(heap_in_new_session(NULL, rjava_first = TRUE), heap_in_new_session(NULL))
  expect_true(is_rjava_default("-Xmx512m", "1.0-11"))
  expect_false(is_rjava_default("-Xmx512m", "1.0-13"))
  expect_false(is_rjava_default("-Xmx1g", "1.0-11"))
})

test_that("the stack covers R's, and a user can only enlarge it", {
  expect_equal(vapply(c(8e6, 2^26, 2^40, NA), stack_megabytes, 0L), c(16, 71, 256, 256))
  stack_of <- function(users) java_size(java_parameters(users), "-Xss") / 2^20
  expect_equal(stack_of(NULL), stack_megabytes())
  expect_equal(stack_of("-Xss512k"), stack_megabytes())
  expect_equal(stack_of("-Xss1G"), 1024)
})

test_that("well-formed parameters pass unchanged", {
  parameters <- c(
    "-Xmx8G", "-Xms512m", "-Xmn65536k", "-Xss4194304", "", "-Dname=two words", "-server",
    "-XX:+UseSerialGC", "-XX:MaxRAMPercentage=12.5", "-XX:MaxMetaspaceSize=1g", "-Xshare:off"
  )
  expect_identical(check_java_parameters(parameters), parameters)
})

test_that("mistyped parameters are refused", {
  mistakes <- list(
    "-Xmx8gb", "-Xmx1.5g", "-Xmx 8g", "-xmx8g", "Xmx8g", "- Xmx8g", "-Xmx8", "-Xmx9000t", "-Xss2g",
    "-Xmx8g -Xms1g", c("-Xms2g", "-Xmx1g"), "-XX:MaxHeapSize=8gb", "-XX:MaxRAMPercentage=500", 8,
    c("-Xmx8g", NA)
  )
  expect_snapshot(for (mistake in mistakes) show_refusal(check_java_parameters(mistake)))
})

test_that("a mistyped parameter can be corrected in the same session", {
  outcome <- in_new_session(function() {
    options(java.parameters = "-Xmx8gb")
    refusal <- tryCatch(adasplit::closed_test(0.5), adasplit_error = conditionMessage)
    options(java.parameters = "-Xmx1g")
    list(refusal, adasplit::closed_test(0.5))
  })
  expect_match(outcome[[1]], "`java.parameters` has \"-Xmx8gb\"", fixed = TRUE)
  expect_equal(outcome[[2]], 0.5)
})

test_that("NA asks for the default, as it does of rJava", {
  expect_equal(heap_in_new_session(NA), heap_in_new_session(NULL))
  withr::local_options(java.parameters = NA_character_)
  expect_null(users_java_parameters())
})

test_that("a share of memory or a stack in JAVA_TOOL_OPTIONS is respected", {
  asked <- heap_in_new_session("-XX:MaxRAMPercentage=10")
  withr::local_envvar(JAVA_TOOL_OPTIONS = "-Xss512m -XX:MaxRAMPercentage=10")
  expect_equal(heap_in_new_session(NULL), asked)
  expect_false(any(grepl("RAMPercentage", parameters_for_workers(4))))
  expect_equal(java_size(java_parameters(NULL), "-Xss"), 512 * 2^20)
})
