test_that("the table has the overall row, then headings with their levels", {
  report <- small_report()
  display <- section_of(report)
  cells <- display$cells
  missing <- sum(is.na(report_trial()$stage) & report_trial()$arm != "Other")
  expect_equal(
    cells[, "label"],
    c("Overall", "sex", "F", "M", sprintf("stage (%d missing)", missing), "I", "II")
  )
  rows <- c(1, 3, 4, 6, 7)
  share <- function(events, n) sprintf("%d/%d (%.1f)", events, n, 100 * events / n)
  expect_equal(cells[rows, "treated"], share(report$events.treated, report$n.treated))
  expect_equal(cells[rows, "control"], share(report$events.control, report$n.control))
  expect_equal(
    cells[rows, "estimate"],
    with(report, sprintf("%.2f (%.2f to %.2f)", estimate, conf.low, conf.high))
  )
  expect_equal(endsWith(cells[rows, "adj.p"], "*"), report$rejected %in% TRUE)
  expect_equal(cells[-rows, "p.interaction"], sprintf("%.3f", interactions(report)$p.value))
  expect_equal(unique(c(cells[rows, "p.interaction"], cells[1, "adj.p"], cells[-rows, 2:6])), "")
})

test_that("a numeric outcome shows means, and an ordinal one counts", {
  means <- small_report(y ~ arm)
  y <- with(report_trial(), y[arm == "Drug"])
  expect_says(printed(means), sprintf("120 %.2f (%.2f)", mean(y), sd(y)), "Mean difference")
  expect_says(printed(small_report(grade ~ arm)), "Overall 120 120", "Win odds")
})

test_that("a p-value stays on its side of alpha, and above 0", {
  expect_equal(
    format_report_p(c(0.05004, 0.04996, 0.05, 0.05 - 1e-17, 0.0004, 1e-300, 0.001, 1, NA), 0.05),
    c("0.05004", "0.04996", "0.050", "0.050", "<0.001", "<0.001", "0.001", "1.000", "")
  )
  expect_equal(format_report_p(c(0.0006, 0.0004, 1e-9), 5e-4), c("0.0006", "0.0004", "<0.0001"))
  for (alpha in c(0.05, 0.025, 0.05 / 3, 0.001)) {
    p <- alpha * (1 + c(-1, 1) %o% 10^-(1:10))
    shown <- as.double(sub("<", "", format_report_p(p, alpha)))
    expect_equal(shown <= alpha, c(p <= alpha))
  }
})

test_that("small, infinite and absent limits are readable", {
  report <- small_report()
  report[2:4, c("estimate", "conf.low", "conf.high")] <- list(
    c(0.03, 2, 2), c(0.0012, 0, NA), c(250.4, Inf, NA)
  )
  expect_says(printed(report), "0.030 (0.0012 to 250)", "2.00 (0 to Inf)", "2.00 (no interval)")
  expect_says(printed(report, digits = 3), "0.030 (0.001 to 250.400)")
})

test_that("levels without an estimate are named, even when their rows are dropped", {
  report <- small_report(subgroups = ~odd)
  expect_says(printed(report), "not estimable", "One arm 0/0", "interaction: One arm (odd)")
  expect_says(printed(report[report$level != "One arm", ]), "1 level not shown")
  expect_no_match(printed(report, p_values = FALSE), "Too little data|P value")
})

test_that("sorted and relabelled rows stay under their own headings", {
  report <- small_report(treated = c("Drug", "Other"))
  report$term[report$term == "sex"] <- "Sex"
  report$level <- factor(sub("^F$", "Female", report$level))
  report$arm[report$arm == "Other"] <- "Rival"
  part <- report[c(8, 2, 1, 7), ]
  cells <- section_of(part)$cells
  expect_equal(cells[, "label"], c(
    "Rival vs Placebo", "Sex", "M", "Drug vs Placebo", "Sex", "Female", "Overall",
    "Rival vs Placebo", "Sex", "Female"
  ))
  tests <- sprintf("%.3f", report$p.interaction[c(8, 2, 7)])
  expect_equal(cells[c(2, 5, 9), "p.interaction"], tests)
  expect_says(printed(part), "over 2 arms (8 tests in all), not all shown")
  expect_equal(section_of(report[6:8, ])$titles[["treated"]], "Rival")
})

test_that("a report that has lost its shape prints as a data frame, still marked", {
  report <- small_report()
  edited <- report
  edited$n.treated[2] <- 1L
  expect_says(printed(edited), "SYNTHETIC", "n.treated")
  expect_error(plot(edited), "no longer matches", class = "adasplit_error")
  expect_says(printed(report[0, ]), "0 rows")
  expect_error(plot(report[0, ]), "no rows", class = "adasplit_error")
})

test_that("the header and notes say what was done", {
  expect_says(
    printed(small_report(y ~ arm, covariates = ~age, design = design_complete(~site), null = -1)),
    "SYNTHETIC DATA", "Outcome: y", "Drug (120 patients), against Placebo (120)", "strata (site)",
    "difference in means", "adjusted for age", "an effect of -1 on every patient",
    "closed testing of unions over 4 subgroups", "large-sample tests"
  )
  unadjusted <- small_report(y ~ arm, multiplicity = "none", alternative = "greater")
  expect_says(printed(unadjusted), "one-sided", "raises y", "with no adjustment")
  expect_equal(section_of(unadjusted, "adjusted")$starred, "p")
  expect_error(print(unadjusted, p_values = "all"), "\"interaction\"", class = "adasplit_error")
})

test_that("long labels wrap within the console", {
  lines <- console_table(section_of(small_report(subgroups = ~odd)), 90)
  expect_lte(max(nchar(lines)), 90)
  expect_true(all(words_of(long_label) %in% words_of(lines)))
  expect_equal(wrap_text("abcdefg hi j", 4), c("abcd", "efg", "hi j"))
})

test_that("a saved report is shown without Java", {
  report <- small_report()
  file <- withr::local_tempfile()
  saveRDS(report, file)
  shown <- in_new_session(function(file) {
    loadNamespace("adasplit")
    report <- readRDS(file)
    grDevices::pdf(NULL)
    plot(report)
    list(utils::capture.output(summary(report)), isNamespaceLoaded("rJava"))
  }, list(file))
  expect_equal(squished(shown[[1]]), printed(summary(report)))
  expect_false(shown[[2]])
})

test_that("an ordinal outcome shows its grades in the order that was used", {
  trial <- data.frame(z = rep(1:0, each = 20), g = gl(2, 1, 40))
  trial$y <- ordered(rep(c("none", "mild", "moderate", "severe"), 10))
  report <- report_only(y ~ z, trial, ~g)
  order <- "lowest to highest: mild < moderate < none < severe"
  expect_says(printed(report), order)
  expect_says(drawn_notes(report), order)
  skip_if_not_installed("knitr")
  expect_says(gsub("\\\\", "", knitr::knit_print(report)), order)
})

test_that("no number reads as minus zero, nor as a null that its interval excludes", {
  shown <- function(estimate, low, high, name) {
    measure <- measure_of(list(kind = "binary", measure = name))
    row <- list(estimate = estimate, conf.low = low, conf.high = high)
    format_estimates(row, measure, function(values) 2, measure$none)
  }
  expect_equal(shown(-0.001, -0.5, 0.5, "difference"), "0.00 (-0.50 to 0.50)")
  expect_equal(shown(0.98, 0.961, 0.9989, "risk_ratio"), "0.980 (0.961 to 0.999)")
  expect_equal(shown(0.98, 0.961, 1.001, "risk_ratio"), "0.98 (0.96 to 1.00)")
})

test_that("a row whose estimate leaves patients out is marked, and notes use the labels", {
  trial <- transform(small_trial(), y = replace(y, 1, NA))
  trial$site[trial$sex == "M" & trial$z == 1 & trial$age > 70] <- 4
  labels <- c(y = "Pain", age = "Age in years")
  report <- report_only(y ~ z, trial, ~sex, ~age, design_complete(~site), labels = labels)
  text <- printed(report)
  marked <- sprintf("M [%d not in estimate]", sum(trial$site == 4))
  expect_equal(section_of(report)$lines$label[3:4], c("F", marked))
  expect_says(text, "Pain is missing", "adjusted for Age in years")
  expect_false(grepl("`|Newcombe", paste(text, summary(report)$methods)))
})

test_that("the options of R's own printing change no table and stop no figure", {
  trial <- transform(small_trial(), count = site, years = age * 1000)
  make <- function() report_only(count ~ z + offset(log(years)), trial, ~sex, alpha = 0.025)
  usual <- printed(make())
  for (options in list(list(OutDec = ","), list(scipen = -5))) {
    withr::with_options(options, {
      expect_equal(expect_no_warning(printed(make())), usual)
      expect_equal(drawn_notes(make(), margin = 1.5), withr::with_options(
        list(OutDec = ".", scipen = 0), drawn_notes(make(), margin = 1.5)
      ))
    })
  }
})
