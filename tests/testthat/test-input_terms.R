analyse_fully <- function(data) {
  analyse_small(
    data, covariates = ~ age + stage, method = "adasplit", design = design_complete(~site)
  )
}

test_that("tibbles and data tables give the same as a data frame", {
  skip_if_not_installed("tibble")
  skip_if_not_installed("data.table")
  clean <- analyse_fully(small_trial())
  expect_identical(analyse_fully(tibble::as_tibble(small_trial())), clean)
  expect_identical(analyse_fully(data.table::as.data.table(small_trial())), clean)
})

test_that("a Stata file gives the same result, and its labels name the rows", {
  skip_if_not_installed("haven")
  trial <- small_trial()
  trial$z <- haven::labelled(trial$z, c(Placebo = 0, Drug = 1))
  trial$sex <- haven::labelled(match(trial$sex, c("F", "M")), c(Women = 1, Men = 2))
  trial$site <- haven::labelled(trial$site, c(North = 1, South = 2, East = 3), "Site")
  path <- withr::local_tempfile(fileext = ".dta")
  haven::write_dta(trial, path)
  fit <- analyse_fully(haven::read_dta(path))
  expect_same_numbers(fit, analyse_fully(small_trial()))
  expect_equal(fit$subgroup, c("Women", "Men"))
  expect_same_numbers(analyse_small(trial, treated = "Drug"), analyse_small())
})

test_that("values that SPSS declares missing are missing", {
  skip_if_not_installed("haven")
  trial <- small_trial()
  trial$y <- haven::labelled_spss(
    replace(trial$y, 1:2, c(99, -1)), na_values = 99, na_range = c(-9, 0)
  )
  expect_same_numbers(analyse_small(trial), analyse_small(small_trial()[-(1:2), ]))
})

test_that("the kind of a column changes nothing", {
  trial <- small_trial()
  clean <- analyse_fully(trial)
  padded <- function(text) paste0(c("", " ", "\u00a0"), text, c("", "", "\t", "  "))
  variants <- list(
    transform(trial, stage = ordered(stage, c("III", "I", "II")), sex = factor(sex), z = z == 1),
    transform(trial, age = as.Date(age, origin = "1970-01-01"), site = as.character(site)),
    transform(trial, stage = padded(stage), sex = factor(padded(sex), unique(padded(sex))))
  )
  for (variant in variants) {
    expect_same_numbers(analyse_fully(variant), clean)
  }
})

test_that("odd names work", {
  trial <- small_trial()
  names(trial)[match(c("y", "sex", "age"), names(trial))] <- c("pain score", "s\u00e9xe", "age (y)")
  subgroups <- eval(call("~", as.name(names(trial)[2])))
  expect_same_numbers(
    analyse_small(trial, `pain score` ~ z, subgroups, covariates = ~ `age (y)`),
    analyse_small(covariates = ~age)
  )
})

test_that("comparisons in formulas read text as users mean it", {
  trial <- transform(small_trial(), sex = paste0(sex, " "), text = as.character(age + 40))
  expect_equal(analyse_small(trial, subgroups = ~ I(sex == "F "))$n, c(30, 30))
  expect_equal(quietly(analyse_small(trial, subgroups = ~ I(sex == "F")))$n, c(30, 30))
  expect_equal(
    quietly(analyse_small(trial, subgroups = ~ I(text > 95)))$n,
    c(table(trial$age > 55), use.names = FALSE)
  )
})

test_that("incomplete rows are left out and counted by column", {
  trial <- small_trial()
  trial$y[1:2] <- NA
  trial$z[2] <- NA
  trial$sex[3:4] <- c("", ".")
  trial$site[60] <- NA
  expect_snapshot({
    show_notices(fit <- analyse_fully(trial))
    show_refusal(quietly(analyse_small(transform(trial, y = NA))))
    show_refusal(analyse_small(cbind(trial, y = 1)))
  })
  expect_equal(folds(fit)$row, 5:59)
  expect_same_numbers(fit, analyse_fully(trial[5:59, ]))
})

test_that("formulas can ask for blanks and for value labels", {
  skip_if_not_installed("haven")
  trial <- transform(small_trial(), note = c("", "rash", " "))
  trial$grade <- haven::labelled(rep(1:2, c(20, 40)), c(Mild = 1, Severe = 2))
  sizes <- function(subgroups) quietly(analyse_small(trial, subgroups = subgroups))$n
  for (subgroups in c(~ I(note != ""), ~ nzchar(note), ~ I(haven::as_factor(grade) == "Mild"))) {
    expect_equal(sizes(subgroups), c(40, 20))
  }
  expect_equal(sizes(~ I(note %in% "")), c(20, 40))
  expect_error(sizes(~ I(grade == "Mild")), "text with a number", class = "adasplit_error")
})

test_that("terms that depend on row order are refused, and likely slips are pointed out", {
  trial <- small_trial()
  expect_snapshot({
    show_refusal(analyse_small(subgroups = ~ I(rank(site, ties.method = "first") > 30)))
    show_refusal(analyse_small(covariates = ~ seq_along(age)))
    show_notices(analyse_small(formula = I(stage == "ii") ~ z, subgroups = ~ I(sex == "f")))
  })
  outside <- trial$age
  expect_silent(analyse_small(subgroups = ~ I(rank(age) > 30), covariates = ~ I(outside * site)))
})
