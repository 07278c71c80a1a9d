summary_text <- function(formula, design = design_complete(), ...) {
  trial <- withr::with_seed(1, arriving_trial(design))
  trial$event <- trial$x > -1
  fit <- seeded_test(formula, trial, ~group, design = design, draws = 200, ...)
  gsub("\\s+", " ", paste(capture.output(print(summary(fit))), collapse = " "))
}

test_that("a summary says which null and interval it shows", {
  text <- summary_text(y ~ z, null = -0.5, interval = "randomization")
  expect_match(text, "Null: treatment added -0.5 to every outcome Alternative: treatment adds more")
  expect_match(text, "with randomization intervals.*exact for a constant effect\\.")
  expect_no_match(text, "large-sample|need not hold")
  expect_match(summary_text(y ~ z), "large-sample intervals.*changed no patient's outcome")
  expect_match(
    summary_text(y ~ z, scores = "rank", interval = "randomization"),
    "on ranks.*need not hold the estimates.*need not hold the estimates.*replaced by their ranks"
  )
})

test_that("a summary promises the average effect only where studentizing gives it", {
  promise <- "average effect is not 1\\..*for the average.*only its average effect"
  shifted <- function(...) summary_text(y ~ z, ..., null = 1, interval = "randomization")
  expect_match(shifted(studentize = TRUE), promise)
  expect_match(shifted(replayed_designs()$blocks, studentize = TRUE), promise)
  unpromised <- c(
    shifted(), shifted(studentize = TRUE, scores = "rank"),
    shifted(replayed_designs()$custom, studentize = TRUE),
    summary_text(ordered(round(y)) ~ z, studentize = TRUE, scores = "raw"),
    summary_text(Surv(y + 9, event) ~ z, studentize = TRUE)
  )
  expect_no_match(unpromised, "average")
  expect_match(unpromised[4], "Grades were turned into mid-ranks")
  expect_match(unpromised[5], "less sensitive to unequal censoring")
})

test_that("a summary says what a replay keeps, and how the log-rank test was stratified", {
  text <- summary_text(Surv(y + 9, event) ~ z + strata(site), replayed_designs()$minimization)
  expect_match(text, "log-rank stratified by site.*within subgroups and strata of site")
  expect_match(text, "minimization on site \\+ stage \\(range, probability 0.8\\), in order")
  expect_match(text, "Left out 4 of 60 rows.*still assigns every row.*all 60 randomized patients")
  expect_match(text, "ignore any balance that the design enforced")
})
