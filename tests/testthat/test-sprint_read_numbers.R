test_that("numbers are read with either decimal mark", {
  numbers <- c(12, -0.5, 0.25, 1234.5, 1234.5, 1500)
  with_point <- c("12", "-0.5", ".25", "1,234.5", "1 234.5", "1.5E+03")
  expect_identical(parse_numbers(with_point, "."), numbers)
  expect_identical(parse_numbers(chartr(".,", ",.", with_point), ","), numbers)
})

test_that("a cell that is only partly a number is not read", {
  cells <- c("<5", "12%", "1,5", "1.2.3", "12 mg", "0x1A", "-", "e5", "Inf", "0,123", NA)
  expect_identical(parse_numbers(cells, "."), rep(NA_real_, length(cells)))
})

test_that("the decimal mark comes from the cells that settle it", {
  expect_identical(find_decimal_mark(c("1,234", "2.5", NA), ";"), ".")
  expect_identical(find_decimal_mark(c("1.234", "2,5"), ","), ",")
  expect_identical(find_decimal_mark(c("1.234", "25"), ","), ".")
  expect_identical(find_decimal_mark(c("1.234", "25"), ";"), NA_character_)
  expect_identical(find_decimal_mark(c("1,234", "25"), ","), NA_character_)
})

test_that("another column stays text when its numbers are ambiguous", {
  expect_identical(numbers_if_possible(c("1,234", "25"), NA), c("1,234", "25"))
  expect_identical(numbers_if_possible(c("1,5", "25", NA), NA), c(1.5, 25, NA))
})

test_that("ambiguous and mixed decimal marks are refused", {
  grouped <- with_cell(tiny_outcomes(), "T_PRIMARY", 1, "1.200")
  mixed <- with_cell(tiny_baseline(), "BMI", 1, "29,5")
  expect_snapshot({
    show_refusal(read_saved(outcomes = as_lines(grouped, sep = ";")))
    show_refusal(read_saved(as_lines(mixed, sep = ";")))
  })
})
