test_that("the printout and the plots name a lone term, and the column does not", {
  trial <- transform(small_trial(), smoker = ifelse(sex == "F", "No", "Yes"))
  fit <- analyse_small(trial, subgroups = ~smoker)
  named <- c("smoker = No", "smoker = Yes")
  built <- function(...) ggplot2::ggplot_build(ggplot2::autoplot(fit, ...))
  rows <- function(...) built(...)$layout$panel_params[[1]]$y$get_labels()
  expect_equal(fit$subgroup, c("No", "Yes"))
  expect_output(print(fit), "smoker = No .*smoker = Yes ")
  expect_output(print(fit[2, ]), "smoker = Yes ")
  expect_equal(rows("forest"), paste(named, "(n = 30)"))
  expect_setequal(rows("heatmap"), named)
  titles <- as.character(built("reference")$layout$layout$panel)
  expect_equal(sub("\n.*", "", unname(titles)), named)
  for (label in c("Yes", "smoker = Yes")) {
    expect_equal(rows(subgroup = label), "smoker = Yes (n = 30)")
  }
})
