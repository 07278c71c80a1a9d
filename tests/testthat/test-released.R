test_that("the seeded results of release 0.1.0 stand", {
  expected <- utils::read.csv(test_path("fixtures", "released.csv"))
  expect_equal(run_released_cases(split_control(positive_only = FALSE)), expected, tolerance = 1e-8)
})

test_that("the seeded results and the estimates of release 0.2.0 stand", {
  expected <- utils::read.csv(test_path("fixtures", "released-2.csv"))
  expect_equal(run_later_cases(), expected, tolerance = 1e-7)
})
