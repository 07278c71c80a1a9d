expect_shown_alike <- function(changed, wanted) {
  testthat::expect_equal(printed(changed), printed(wanted))
  marks <- function(report) {
    lapply(figure_parts(report), function(part) list(part$label, as.double(part$x)))
  }
  testthat::expect_equal(marks(changed), marks(wanted))
}

test_that("rounding changes neither the table, the figure nor their notes", {
  for (report in list(small_report(), small_report(y ~ arm, treated = NULL))) {
    rounded <- report
    numbers <- vapply(report, is.double, TRUE)
    rounded[numbers] <- lapply(report[numbers], round, 1)
    expect_shown_alike(rounded, report)
  }
  digits <- 1
  expect_shown_alike(transform(report, p.value = signif(p.value, digits)), report)
})

test_that("rows that were filtered or sorted keep their own numbers and notes", {
  report <- small_report(subgroups = ~ odd + sex)
  sorted <- report[order(report$estimate), ]
  row.names(sorted) <- NULL
  expect_equal(errors_of(sorted), errors_of(report)[order(report$estimate)])
  expect_says(drawn_notes(sorted), "One arm (odd)", "over 6 subgroups")
  part <- subset(report, term == "sex")
  for (text in c(printed(part), drawn_notes(part))) {
    expect_says(text, "over 6 subgroups", "not all shown")
    expect_no_match(text, "One arm|not estimable|overall")
  }
})

test_that("dplyr's verbs do as base R's do", {
  skip_if_not_installed("dplyr")
  report <- small_report(Surv(time, event) ~ arm, ~ many + sex)
  expect_shown_alike(dplyr::filter(report, term == "sex"), report[report$term == "sex", ])
  sorted <- dplyr::arrange(report, estimate)
  expect_shown_alike(sorted, report[order(report$estimate), ])
  expect_shown_alike(dplyr::mutate(sorted, dplyr::across(estimate:p.value, ~ round(.x, 2))), sorted)
  renamed <- dplyr::mutate(sorted, term = toupper(term))
  expect_equal(errors_of(renamed), errors_of(sorted))
})

test_that("rows of two analyses are never shown under the first one's description", {
  skip_if_not_installed("dplyr")
  report <- small_report()
  others <- list(
    small_report(y ~ arm), small_report(measure = "odds_ratio"), small_report(covariates = ~age),
    small_report(alternative = "less")
  )
  for (other in others) {
    mixed <- dplyr::bind_rows(report[1:2, ], other[3, ])
    expect_no_match(printed(mixed), "Outcome")
    expect_error(plot(mixed), "another analysis", class = "adasplit_error")
  }
  expect_shown_alike(dplyr::bind_rows(report[1:2, ], report[3, ]), report[1:3, ])
  first <- analyse_small()
  second <- analyse_small(formula = age ~ z, alternative = "less")
  expect_no_match(printed(dplyr::bind_rows(first[1, ], second[2, ])), "Alternative")
})
