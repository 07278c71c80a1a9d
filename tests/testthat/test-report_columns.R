test_that("the arms' figures are those of plain R and survfit()", {
  trial <- pbc_trial()
  death <- Surv(time, status == 2) ~ z
  curves <- survival::survfit(survival::Surv(time, status == 2) ~ z, trial)
  cell <- function(report, column) unname(section_of(report, columns = column)$cells[1, "control"])

  report <- report_only(death, trial, ~sex)
  median <- vapply(stats::quantile(curves, 0.5), `[`, 0, 1)
  expect_equal(
    cell(report, "median"),
    sub("NA", "NR", sprintf("%d (%d to %d)", median[1], median[2], median[3]))
  )
  risk <- report_only(death, trial, ~sex, measure = "difference", horizon = 1825)
  risks <- 100 * (1 - summary(curves, times = 1825)$surv)
  expect_equal(cell(risk, "risk"), sprintf("%.1f", risks[1]))
  expect_says(printed(risk), "percentage points", sprintf(" %.1f (", diff(risks)))

  patients <- cgd_patients()
  rates <- report_only(infections ~ treat + offset(log(years)), patients, ~sex)
  totals <- colSums(patients[patients$treat == "placebo", c("infections", "years")])
  expect_equal(cell(rates, "rate"), sprintf("%d (%.1f)", totals[1], 100 * totals[1] / totals[2]))
  expect_says(printed(rates), "per 100 units of \"years\"")
})

test_that("`columns` picks and orders them alike in print, the figure and documents", {
  report <- small_report(subgroups = ~ cut(age, 3) + sex, shrink = TRUE)
  columns <- c("p.trend", "estimate", "shrunk", "n", "adj.p.interaction")
  keys <- c("label", "p.trend", "estimate", "shrunk", "treated", "control", "adj.p.interaction")
  cells <- section_of(report, columns = columns)$cells
  expect_equal(colnames(cells), keys)
  expect_equal(cells[[2, "p.trend"]], sprintf("%.3f", interactions(report)$p.trend[1]))
  expect_equal(
    cells[[3, "shrunk"]],
    with(report[2, ], sprintf("%.2f (%.2f to %.2f)", shrunk.estimate, shrunk.low, shrunk.high))
  )
  parts <- figure_parts(report, columns = columns)
  across <- vapply(parts[keys[-1]], function(part) as.double(part$x[1]), 0)
  expect_false(is.unsorted(across))
  expect_length(parts$circles$id.lengths, nrow(report) - 1)
  skip_if_not_installed("flextable")
  expect_equal(flextable::as_flextable(report, columns = columns)$col_keys, keys)
})

test_that("columns that a report lacks, or that would mislead, are refused", {
  refused <- function(words, report = small_report(), ...) {
    expect_error(print(report, ...), words, class = "adasplit_error")
  }
  refused("no column \"median\"", columns = "median")
  refused("shrink = TRUE", columns = c("estimate", "shrunk"))
  refused("only beside the plain one", small_report(shrink = TRUE), columns = "shrunk")
  refused("not both", columns = "estimate", p_values = FALSE)
})

test_that("a margin is drawn where it belongs on any measure, and is not said to be tested", {
  at_tick <- function(report, margin, tick, limits) {
    parts <- figure_parts(report, margin = margin, limits = limits)
    expect_equal(parts$marked_labels$label, paste("Margin", tick))
    expect_equal(
      as.double(parts$marked$x0), as.double(parts$tick_labels$x)[parts$tick_labels$label == tick]
    )
    expect_says(squished(parts$notes$label), "do not test the margin")
  }
  at_tick(small_report(), 2, "2", c(0.25, 4))
  at_tick(small_report(measure = "difference"), 0.2, "20", c(-0.4, 0.4))
  expect_error(plot(small_report(measure = "difference"), margin = 10), "as a proportion")
  expect_error(plot(small_report(), margin = -1), "cannot be -1")
})

test_that("the outcome's label heads the table", {
  report <- small_report(labels = c(event = "Any stroke"))
  expect_says(printed(report), "Outcome: Any stroke")
  expect_says(unlist(lapply(figure_parts(report), `[[`, "label"))[2], "Any stroke")
})
