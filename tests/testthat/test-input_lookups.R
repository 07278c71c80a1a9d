test_that("an indirect look-up reads the column, not its namesake in the workspace", {
  age <- rev(small_trial()$age)
  name <- "age"
  from_caller <- function(name) get(name, parent.frame())
  direct <- analyse_small(subgroups = ~ I(age > 60))
  indirect <- c(
    ~ I(get(name) > 60), ~ I(get0("age") > 60), ~ I(mget(name)[[1]] > 60),
    ~ I(eval(as.name(name)) > 60), ~ eval(parse(text = "age > 60")), ~ I(from_caller(name) > 60)
  )
  for (subgroups in indirect) {
    expect_same_numbers(analyse_small(subgroups = subgroups), direct)
  }
})

test_that("every formula may look its columns up", {
  expect_same_numbers(
    analyse_small(
      formula = get("y") ~ get("z"), covariates = ~ poly(get("age"), 2),
      design = design_complete(~ get("site"))
    ),
    analyse_small(covariates = ~ poly(age, 2), design = design_complete(~site))
  )
  expect_same_numbers(
    analyse_small(formula = get("y") ~ z, covariates = ~.), analyse_small(covariates = ~.)
  )
  expect_message(
    analyse_small(formula = get("y") - get("age") ~ z, covariates = ~age), "`age` in the outcome"
  )
})

test_that("the leak guard sees the columns that a look-up reaches", {
  trial <- small_trial()
  name <- "y"
  leaks <- c(
    ~ I(get(name) > 13), ~ eval(parse(text = "y > 13")), ~ I(trial[[name]] > 13),
    ~ I(trial[, "y"] > 13), ~ I(trial[[6]] > 13)
  )
  for (leak in leaks) {
    expect_error(analyse_small(trial, subgroups = leak), "`subgroups` uses `y`")
    expect_error(analyse_small(trial, covariates = leak), "`covariates` uses `y`")
    expect_error(analyse_small(trial, design = design_complete(leak)), "`design` uses `y`")
  }
  expect_error(analyse_small(trial, get(name) ~ z, ~ I(y > 13)), "`subgroups` uses `y`")
  expect_error(analyse_small(trial, covariates = ~ I(age * get("z"))), "belongs to the treatment")
})

test_that("the row-order guard sees them too", {
  trial <- small_trial()
  name <- "site"
  for (covariates in c(~ rank(get(name), ties.method = "first"), ~ seq_along(trial[[name]]))) {
    expect_error(analyse_small(trial, covariates = covariates), "order of the rows")
  }
})

test_that("namesakes and outside objects are not taken for columns", {
  trial <- transform(small_trial(), rank = y)
  earlier <- data.frame(y = trial$age)
  weight <- trial$age
  expect_silent(analyse_small(trial, rank ~ z, covariates = ~ rank(age)))
  expect_silent(analyse_small(trial, covariates = ~ log(earlier[["y"]]) + I(get("weight") * site)))
})

test_that("looking for columns draws no random numbers", {
  trial <- small_trial()
  expect_same_numbers(
    withr::with_seed(1, analyse_small(trial, covariates = ~ rnorm(60))),
    analyse_small(transform(trial, noise = withr::with_seed(1, rnorm(60))), covariates = ~noise)
  )
})
