test_that("the seeded results of release 0.1.0 stand", {
  expected <- utils::read.csv(test_path("fixtures", "released.csv"))
  expect_equal(run_released_cases(split_control(positive_only = FALSE)), expected, tolerance = 1e-8)
})
