test_that("the seeded results of release 0.1.0 stand", {
  expected <- utils::read.csv(test_path("fixtures", "released.csv"))
  expect_equal(run_released_cases(split_control(positive_only = FALSE)), expected, tolerance = 1e-8)
})

test_that("the seeded results and the estimates of release 0.2.0 stand", {
  expected <- utils::read.csv(test_path("fixtures", "released-2.csv"))
  found <- run_later_cases()
  # These risk ratios have an arm with under five patients free of the event, and were too narrow.
  widened <- c(538, 581)
  limits <- c("conf.low", "conf.high")
  expect_equal(
    unlist(found[widened, limits], use.names = FALSE), c(1.289897, 1.229970, 2.471974, 2.597135),
    tolerance = 1e-6
  )
  found[widened, limits] <- expected[widened, limits]
  expect_equal(found, expected, tolerance = 1e-7)
})

test_that("the seeded results of release 0.3.0 stand, with its automatic draws and its search", {
  expected <- utils::read.csv(test_path("fixtures", "released-3.csv"))
  found <- run_third_cases()
  expect_equal(found[c("case", "figure")], expected[c("case", "figure")])
  # On the log scale, so that the smallest p-values count as much as the rest.
  expect_equal(log(abs(found$value) + 1e-20), log(abs(expected$value) + 1e-20), tolerance = 1e-7)
  expect_equal(found$value, expected$value, tolerance = 1e-7)
})
