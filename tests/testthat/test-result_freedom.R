test_that("the degrees of freedom count what was randomized in the smallest subgroup", {
  trial <- transform(
    small_trial(), pair = rep(1:30, each = 2), ward = 1:12, size = rep(c("a", "b"), c(20, 40))
  )
  freedom <- function(...) glance(analyse_small(trial, ...))$df.residual
  expect_equal(freedom(subgroups = NULL), df.residual(lm(y ~ z, trial)))
  expect_equal(freedom(subgroups = ~ sex + size), 18)
  expect_equal(freedom(design = design_complete(~pair)), 14)
  expect_equal(freedom(design = design_complete(clusters = ~ward)), 10)
  expect_equal(df.residual(analyse_small(trial, subgroups = ~size)[2, ]), 38)
  expect_equal(df.residual(readRDS(test_path("fixtures", "format-1.rds"))$result), NA_integer_)
})
