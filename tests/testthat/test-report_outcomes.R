two_outcomes <- function() list(Stroke = small_report(), Score = small_report(y ~ arm))

test_that("joined outcomes keep their own numbers, measures and adjustment", {
  parts <- two_outcomes()
  both <- do.call(rbind, parts)
  expect_equal(both$outcome, rep(names(parts), each = 5))
  expect_equal(both$adj.p.value, c(parts$Stroke$adj.p.value, parts$Score$adj.p.value))
  sections <- report_display(both)$sections
  for (at in 1:2) expect_equal(sections[[at]]$cells[-1, ], section_of(parts[[at]])$cells)
  notes <- c("SYNTHETIC", "Risk ratio", "Mean difference", "within each outcome, not across them")
  expect_says(printed(both), notes)
  expect_says(squished(knitr::knit_print(both)), notes)
  expect_identical(class(do.call(rbind, unname(parts))), "data.frame")
})

test_that("a joined report can be cut, renamed, extended and stored", {
  both <- do.call(rbind, two_outcomes())
  part <- unserialize(serialize(both[both$term != "stage", ], NULL))
  part$outcome[part$outcome == "Score"] <- "Pain"
  expect_says(printed(part), "Pain", "Mean difference", "not all shown")
  three <- rbind(both, Death = small_report(Surv(time, event) ~ arm))
  expect_equal(vapply(report_display(three)$sections, `[[`, "", "name"), unique(three$outcome))
  expect_error(rbind(both, Score = small_report()), "Two outcomes are named")
  expect_error(interactions(both), "joins outcomes")
})

test_that("only outcomes on one scale share an axis, and a margin names its own", {
  axes <- function(report, ...) sum(startsWith(names(figure_parts(report, ...)), "tick_labels"))
  both <- do.call(rbind, two_outcomes())
  expect_equal(axes(both, margin = list(Stroke = 1.3)), 2)
  expect_equal(axes(rbind(A = small_report(), B = small_report(y > 6 ~ arm))), 1)
  expect_error(plot(both, margin = 1.3), "different scales")
  expect_error(plot(both, margin = list(Strokes = 1.3)), "those of outcomes")
})

test_that("unnamed reports of different kinds stack as a plain data frame", {
  trial <- small_trial()
  reports <- lapply(c(Surv(age) ~ z, y ~ z), report_only, trial, ~sex)
  stacked <- do.call(rbind, reports)
  expect_identical(class(stacked), "data.frame")
  expect_equal(stacked$median.treated, c(reports[[1]]$median.treated, NA, NA, NA))
  joined <- tidy(rbind(Time = reports[[1]], Score = reports[[2]]), exponentiate = FALSE)
  expect_equal(joined$estimate, c(log(reports[[1]]$estimate), reports[[2]]$estimate))
  expect_equal(joined$std.error, unlist(lapply(reports, errors_of)))
})
