test_that("paths, a folder, two data frames and one joined table give the same plain data frame", {
  folder <- local_sprint_folder()
  paths <- file.path(folder, c("baseline.csv", "outcomes.csv"))
  expect_identical(read_sprint(folder), tiny_trial())
  expect_identical(read_sprint(paths[1], paths[2]), tiny_trial())
  expect_identical(read_sprint(paths[1], tiny_outcomes()), tiny_trial())
  expect_identical(read_sprint(tiny_baseline(), tiny_outcomes()), tiny_trial())
  expect_identical(read_sprint(tiny_trial()), tiny_trial())
})

test_that("the files of a folder are found in any letter case", {
  folder <- local_sprint_folder()
  file.rename(
    file.path(folder, c("baseline.csv", "outcomes.csv")),
    file.path(folder, c("BASELINE.CSV", "Outcomes.csv"))
  )
  expect_identical(read_sprint(folder), tiny_trial())
})

test_that("tables are joined by id, whatever the order of rows and columns", {
  baseline <- rev(tiny_baseline()[c(3, 1, 4, 2), ])
  expect_identical(read_sprint(baseline, tiny_outcomes()[c(2, 4, 3, 1), ]), tiny_trial())
})

test_that("numeric ids match their text and sort as numbers", {
  baseline <- transform(tiny_baseline(), MASKID = c(100000, 9, 10, 2))
  outcomes <- transform(tiny_outcomes(), MASKID = c("100000", "9", "10", "2"))
  trial <- read_sprint(baseline, outcomes)
  expect_identical(trial$MASKID, c("2", "9", "10", "100000"))
  expect_identical(trial$T_PRIMARY, c(0, 431, 1095, 1200))
})

test_that("other columns are kept with their rows", {
  baseline <- cbind(tiny_baseline(), note = c("a", "b", NA, "d"), code = c("01", "02", "10", "11"))
  outcomes <- cbind(tiny_outcomes(), t_death = c(1, 2.5, NA, 4), note = letters[23:26])[4:1, ]
  trial <- read_saved(as_lines(baseline), as_lines(outcomes))
  expect_identical(trial, cbind(
    tiny_trial(),
    NOTE = c("a", "b", NA, "d"), CODE = c("01", "02", "10", "11"),
    NOTE_OUTCOMES = letters[23:26], T_DEATH = c(1, 2.5, NA, 4)
  ))
  visit <- as.Date("2020-01-01") + 0:3
  expect_identical(read_sprint(cbind(tiny_trial(), visit)[4:1, ])$VISIT, visit)
})

test_that("a column that both tables agree on is kept once", {
  expect_identical(read_sprint(tiny_trial(), tiny_trial()[4:1, ]), tiny_trial())
})

test_that("unusable arguments are explained", {
  withr::local_dir(local_sprint_folder())
  dir.create("empty")
  expect_snapshot({
    show_refusal(read_sprint())
    show_refusal(read_sprint(c("baseline.csv", "outcomes.csv")))
    show_refusal(read_sprint("baseline.csv", 2))
    show_refusal(read_sprint("baseline.csv", "outcome.csv"))
    show_refusal(read_sprint("baseline.csv"))
    show_refusal(read_sprint("outcomes.csv", "baseline.csv"))
    show_refusal(read_sprint("empty"))
    show_refusal(read_sprint(".", "outcomes.csv"))
  })
})

test_that("two candidates for one file are refused", {
  folder <- local_sprint_folder()
  skip_if(file.exists(file.path(folder, "BASELINE.csv")), "file names ignore case here")
  file.create(file.path(folder, "BASELINE.csv"))
  expect_error(read_sprint(folder), 'both "BASELINE.csv" and "baseline.csv"', fixed = TRUE)
})

test_that("tables that do not match are refused", {
  expect_snapshot({
    show_refusal(read_saved(outcomes = as_lines(tiny_outcomes()[1:2, ])))
    show_refusal(read_saved(baseline = as_lines(tiny_baseline()[-2, ])))
    show_refusal(read_sprint(tiny_baseline(), with_cell(tiny_outcomes(), "MASKID", 1, "P01")))
    show_refusal(read_sprint(tiny_baseline(), cbind(tiny_outcomes(), INTENSIVE = 1)[4:1, ]))
  })
})
