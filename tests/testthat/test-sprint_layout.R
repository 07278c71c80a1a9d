test_that("factors, logicals, integers and numbers held as text are converted", {
  baseline <- transform(
    tiny_baseline(),
    MASKID = factor(tolower(MASKID)), INTENSIVE = INTENSIVE == 1, AGE = as.integer(AGE),
    BMI = factor(BMI), RACE4 = factor(tolower(RACE4)), UMALCR = c(" 9.5", ".", "1250.5", "4"),
    STATIN = c("TRUE", "n/a", "false", "0")
  )
  expect_identical(read_sprint(baseline, tiny_outcomes()), tiny_trial())
})

test_that("a tibble with labelled columns gives a plain data frame", {
  skip_if_not_installed("haven")
  skip_if_not_installed("tibble")
  baseline <- tibble::as_tibble(tiny_baseline())
  baseline$INTENSIVE <- haven::labelled(baseline$INTENSIVE, c(standard = 0, intensive = 1))
  baseline$RACE4 <- haven::labelled(baseline$RACE4, c(white = "WHITE"))
  expect_identical(read_sprint(baseline, tiny_outcomes()), tiny_trial())
})

test_that("every required column is asked for by name", {
  for (name in names(tiny_trial())) {
    incomplete <- tiny_trial()[names(tiny_trial()) != name]
    expect_error(read_sprint(incomplete), paste0("no column `", name), class = "adasplit_error")
  }
})

test_that("wrong values are named with their file, column and row", {
  baseline_with <- function(...) read_saved(baseline = as_lines(with_cell(tiny_baseline(), ...)))
  outcomes_with <- function(...) read_saved(outcomes = as_lines(with_cell(tiny_outcomes(), ...)))
  expect_snapshot({
    show_refusal(baseline_with("MASKID", 3, "p1"))
    show_refusal(baseline_with("MASKID", 3, NA))
    show_refusal(baseline_with("INTENSIVE", 2:3, 2))
    show_refusal(baseline_with("INTENSIVE", 1, NA))
    show_refusal(baseline_with("FEMALE", 2, "F"))
    show_refusal(baseline_with("SMOKE_3CAT", 1, 0))
    show_refusal(baseline_with("RACE4", 4, "Asian"))
    show_refusal(baseline_with("UMALCR", 4, "<5"))
    show_refusal(outcomes_with("EVENT_PRIMARY", 1, 0.5))
    show_refusal(outcomes_with("T_PRIMARY", 2, -1))
    show_refusal(outcomes_with("T_PRIMARY", 2, NA))
  })
})

test_that("data frames are checked as files are", {
  weeks <- as.difftime(1:4, units = "weeks")
  expect_snapshot({
    show_refusal(read_sprint(with_cell(tiny_trial(), "BMI", 2, Inf)))
    show_refusal(read_sprint(cbind(tiny_trial(), SUB_CKD = c(0, 1, 9, NA))))
    show_refusal(read_sprint(tiny_baseline(), transform(tiny_outcomes(), T_PRIMARY = weeks)))
    show_refusal(read_sprint(cbind(tiny_trial(), age = 1)))
    show_refusal(read_sprint(tiny_trial()[0, ]))
  })
})
