test_that("the default Fisher test names gamma above six subgroups, whatever the results", {
  run <- function(subgroups, effect = 0, ...) {
    trial <- data.frame(g = gl(subgroups, 8), z = 0:1)
    trial$y <- sin(seq_along(trial$z)) + effect * trial$z
    rt_subgroup(y ~ z, trial, ~g, seed = 1, ...)
  }
  for (effect in c(0, 10)) {
    expect_message(run(7, effect), "few of 7 subgroups respond.\n`multiplicity = \"gamma\"`")
    expect_silent(run(6, effect))
  }
  expect_silent(run(7, multiplicity = "fisher"))
  expect_silent(run(7, method = "scan"))
})

test_that("a unit that lacks a term leaves only that term's rows", {
  withr::local_seed(1)
  trial <- data.frame(z = 0:1, sex = gl(2, 100), y = rnorm(200))
  trial$marker <- rep(c("pos", "neg", NA, NA), each = 2, length.out = 200)
  run <- function(subgroups, data = trial) rt_subgroup(y ~ z, data, subgroups, seed = 1)
  expect_message(fit <- run(~ sex + marker), "`marker` is missing in 100")
  expect_equal(fit$n, c(100, 100, 50, 50))
  apart <- rbind(numbers_of(quietly(run(~sex))), numbers_of(quietly(run(~marker, na.omit(trial)))))
  for (column in c("estimate", "std.error", "p.value")) {
    expect_equal(fit[[column]], apart[[column]])
  }
})
