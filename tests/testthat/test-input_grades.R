grades_of <- function(y) {
  trial <- data.frame(y, z = rep(0:1, each = length(y)))
  read_trial(y ~ z, trial, list(design = design_complete()))$grades
}

test_that("words that are merely in alphabetical order draw a warning", {
  slips <- list(
    c("none", "mild", "moderate", "severe"), c("Low", "Medium", "High"), c("CR", "PR", "SD", "PD"),
    c("1", "2", "10"), c("Grade 1", "Grade 2", "Grade 10"), c("V", "VIII", "IX"),
    c("Poor", "Fair", "Good"), c("0-4", "5-9", "10-14")
  )
  for (words in slips) {
    expect_warning(grades_of(ordered(words)), "alphabetical", class = "adasplit_alphabetical")
    expect_equal(expect_silent(grades_of(ordered(words, words))), words)
  }
})

test_that("grades that are rightly in alphabetical order do not", {
  sound <- list(
    c("A", "B", "C"), c("I", "II", "III", "IV"), c("1_dead", "2_worse", "3_better"), c("no", "yes"),
    c("Mild", "Moderate", "Severe"), c("Stage I", "Stage IIA", "Stage IIB"), c("T1", "T2", "T3"),
    c("Grade 0", "Grade 1", "Grade 2"), c("better", "same", "worse"), c("0-4", "5-7", "8+"), 0:10,
    -2:2, c("a) none", "b) some", "c) all")
  )
  for (words in sound) {
    expect_equal(expect_silent(grades_of(ordered(words))), as.character(words))
  }
  expect_null(grades_of(1:3))
})
