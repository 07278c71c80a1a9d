test_that("five methods run on the paper's rows and subgroups, and share one mu", {
  sprint <- simulate_sprint(seed = 1)
  result <- quietly(sprint_reanalysis(sprint, draws = 200, seed = 1))
  expect_equal(
    result$method, rep(c("rt", "random_split", "adasplit", "adjusted", "borrow"), each = 8)
  )
  complete <- stats::na.omit(sprint)
  sizes <- with(complete, c(table(RISK10YRS > 18, AGE > 70, BMI > 27)))
  expect_equal(result$n, rep(sizes, 5))
  mu <- lapply(attr(result, "fits"), function(fit) folds(fit)$mu)
  expect_equal(mu$rt, numeric(8746))
  expect_equal(folds(attr(result, "fits")$rt)$row, which(stats::complete.cases(sprint)))
  expect_equal(glance(attr(result, "fits")$rt)$n.left.out, 9361 - 8746)
  expect_equal(
    mu[c("random_split", "adasplit", "borrow")], mu[rep("adjusted", 3)], ignore_attr = TRUE
  )
  expect_equal(result$statistic[1:8], with(complete, c(tapply(
    4 * (1 - EVENT_PRIMARY) * (INTENSIVE - 0.5), list(RISK10YRS > 18, AGE > 70, BMI > 27), sum
  ))))

  published <- split(result$published.p.value, result$method)
  rejections <- vapply(published[c("rt", "random_split", "adasplit", "adjusted")], function(p) {
    sum(closed_test(p) <= 0.2)
  }, 0)
  expect_equal(unname(rejections), c(0, 0, 3, 5))
  expect_equal(
    result$subgroup[result$method == "adasplit" & result$published.p.value == 0.029],
    "BMI > 27, AGE <= 70, RISK10YRS > 18"
  )

  expect_true(all(result$synthetic))
  views <- list(result, result[1:3, ], result[c("method", "p.value")], attr(result, "fits")$rt)
  for (shown in views) {
    expect_output(print(shown), "^SYNTHETIC")
  }
  expect_equal(ggplot2::autoplot(result)$labels$title, "Synthetic data")
})

test_that("the time to the event and the sites can be used", {
  result <- quietly(sprint_reanalysis(
    simulate_sprint(seed = 1),
    outcome = "time", design = "stratified", horizon = 1000, draws = 200, seed = 1
  ))
  settings <- glance(attr(result, "fits")$borrow)
  expect_equal(settings$design, "complete randomization within strata (NEWSITEID)")
  expect_equal(settings$horizon, 1000)
  expect_gt(mean(result$estimate), 0)
})

test_that("the template knits from a folder of files", {
  skip_unless_slow()
  skip_on_os("windows")
  skip_if_not_installed("rmarkdown")
  skip_if_not(rmarkdown::pandoc_available(), "pandoc is not installed")
  folder <- file.path(withr::local_tempdir(), "<b>data_*1*")
  dir.create(folder)
  write_sprint(simulate_sprint(seed = 1), folder)
  html <- in_new_session(function(folder, draft) {
    rmarkdown::draft(draft, "sprint", package = "adasplit", edit = FALSE)
    as_dialog <- list(folder = dQuote(folder, FALSE), draws = "200")
    report <- rmarkdown::render(draft, params = as_dialog, quiet = TRUE)
    paste(readLines(report, encoding = "UTF-8"), collapse = " ")
  }, list(folder, file.path(withr::local_tempdir(), "report.Rmd")))
  holds <- function(text) grepl(text, html, fixed = TRUE)
  expect_true(holds("SYNTHETIC DATA"))
  expect_true(holds("BMI &lt;= 27, AGE &gt; 70, RISK10YRS &lt;= 18"))
  expect_true(holds("<strong>Sex</strong>"))
  expect_true(holds("Hazard ratio"))
  expect_true(holds("&lt;b&gt;data_*1*"))
})

test_that("a warning names the method that gave it", {
  shown <- capture_warnings(suppressMessages(
    sprint_reanalysis(simulate_sprint(seed = 1), draws = 5, seed = 1)
  ))
  expect_match(shown, '^Method "(rt|random_split|adasplit|adjusted|borrow)": With 5 draws')
  expect_equal(anyDuplicated(shown), 0)
})
