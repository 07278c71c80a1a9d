test_that("a synthetic trial round-trips, with its mark in both files", {
  trial <- simulate_sprint(seed = 1)
  folder <- file.path(withr::local_tempdir(), "new", "folder")
  paths <- expect_invisible(write_sprint(trial, folder))
  expect_identical(
    readLines(paths[["baseline"]], n = 1),
    paste(c(sprint_baseline_columns, "SYNTHETIC"), collapse = ",")
  )
  expect_identical(
    readLines(paths[["outcomes"]], n = 1), "MASKID,EVENT_PRIMARY,T_PRIMARY,SYNTHETIC"
  )
  expect_equal(read_sprint(folder), trial, tolerance = 1e-14)
})

test_that("other columns go to the right file and come back", {
  trial <- cbind(tiny_trial(), NOTE = c("a, b", 'c "d"', NA, "\u00e9"), T_DEATH = 1:4 / 3)
  folder <- withr::local_tempdir()
  paths <- write_sprint(trial, folder)
  expect_identical(readLines(paths[["outcomes"]], n = 1), "MASKID,EVENT_PRIMARY,T_PRIMARY,T_DEATH")
  expect_equal(read_sprint(folder), trial, tolerance = 1e-14)
})

test_that("nothing is written when the folder or the data are unfit", {
  withr::local_dir(withr::local_tempdir())
  dir.create("used")
  writeLines("keep", "used/Outcomes.csv")
  expect_snapshot({
    show_refusal(write_sprint(tiny_trial(), "used"))
    show_refusal(write_sprint(tiny_trial(), "used/Outcomes.csv"))
    show_refusal(write_sprint(tiny_trial()))
    show_refusal(write_sprint(tiny_trial(), NA))
    show_refusal(write_sprint("new", tiny_trial()))
    show_refusal(write_sprint(tiny_baseline(), "new"))
    show_refusal(write_sprint(cbind(tiny_trial(), VISITS = I(as.list(1:4))), "new"))
  })
  expect_identical(dir(recursive = TRUE, include.dirs = TRUE), c("used", "used/Outcomes.csv"))
  expect_identical(readLines("used/Outcomes.csv"), "keep")
})

test_that("text and numbers are written whole in any locale", {
  withr::local_locale(c(LC_CTYPE = "C"))
  withr::local_options(OutDec = ",")
  extra <- list(NOTE = "\xc3\xa9", STAY = as.difftime(1.5, units = "days"), SUM = 0.1 + 0.2)
  folder <- withr::local_tempdir()
  write_sprint(cbind(tiny_trial(), lapply(extra, rep, 4)), folder)
  expect_identical(
    as.list(read_sprint(folder)[1, names(extra)])[names(extra)],
    list(NOTE = "\u00e9", STAY = 1.5, SUM = 0.1 + 0.2)
  )
})
