signed_trial <- function() {
  trial <- small_trial()
  trial$arm <- c("Hydroxychloroquine", "Pembrolizumab")[1 + trial$z]
  trial$band <- ifelse(trial$age < 60, "\u03b2 \u22645 \u00b5g", "\u226565\u201380")
  trial
}

signed_report <- function(trial = signed_trial()) {
  quietly(subgroup_report(y ~ arm, trial, ~band, treated = "Pembrolizumab", draws = 200, seed = 1))
}

# The strings that R's own PDF device is given.
pdf_text <- function(figure) {
  file <- withr::local_tempfile(fileext = ".pdf")
  ggplot2::ggsave(file, figure, width = 7, height = 4, compress = FALSE, useKerning = FALSE)
  lines <- iconv(readLines(file, warn = FALSE, skipNul = TRUE), "latin1", "UTF-8")
  sub("^[^(]*[(](.*)[)] Tj$", "\\1", grep(" Tj$", lines, value = TRUE))
}

test_that("every plot spells out the signs that a PDF lacks, and keeps them for other devices", {
  trial <- signed_trial()
  fit <- quietly(analyse_small(trial, subgroups = ~band, covariates = ~age, method = "adasplit"))
  scan <- quietly(analyse_small(trial, subgroups = ~band, covariates = ~age, method = "scan"))
  figures <- c(
    lapply(list(signed_report(), fit, responders(scan)), ggplot2::autoplot),
    lapply(c("heatmap", "reference"), ggplot2::autoplot, object = fit),
    list(ggplot2::autoplot(fit, "split", against = ~band, data = trial))
  )
  for (figure in figures) {
    text <- expect_silent(pdf_text(figure + ggplot2::labs(title = "TNF-\u03b1")))
    for (part in c(">=65-80", "beta <=5", "TNF-alpha")) {
      expect_match(text, part, fixed = TRUE, all = FALSE)
    }
  }
  expect_match(figures[[2]]$scales$get_scales("y")$labels, "\u2265", all = FALSE)
})

test_that("letters with no spelling stay distinct, with a warning", {
  trial <- transform(small_trial(), sex = rep(c("\u5973", "\u7537"), each = 30))
  expect_warning(text <- pdf_text(ggplot2::autoplot(analyse_small(trial))), "cairo_pdf")
  expect_length(grep("<U[+](5973|7537)>", text), 2)
})

test_that("drug names stay whole in the heads of columns", {
  report <- signed_report()
  drugs <- c("Pembrolizumab", "Hydroxychloroquine")
  expect_equal(setdiff(drugs, pdf_text(ggplot2::autoplot(report))), character())
  console <- console_table(section_of(report), 80)
  expect_match(console, "Pembrolizumab +Hydroxychloroquine", all = FALSE)
  expect_gt(column_needs(document_table(report_display(report)))[["control"]], nchar(drugs[2]))
  expect_equal(wrap_text("Sacubitril/valsartan", 14), c("Sacubitril/", "valsartan"))
})

test_that("LaTeX gets commands for the signs", {
  skip_if_not_installed("knitr")
  knitr::opts_knit$set(rmarkdown.pandoc.to = "latex")
  withr::defer(knitr::opts_knit$set(rmarkdown.pandoc.to = NULL))
  markdown <- knitr::knit_print(signed_report())
  for (command in c("\\geq", "\\leq", "\\beta")) {
    expect_match(markdown, sprintf("`\\ensuremath{%s}`{=latex}", command), fixed = TRUE)
  }
})

test_that("pdflatex sets a table with every sign that we know, and some that we do not", {
  skip_on_cran()
  skip_if_not_installed("rmarkdown")
  skip_if_not(rmarkdown::pandoc_available("2.0") && nzchar(Sys.which("pdflatex")), "no pdflatex")
  report <- signed_report()
  report$level[2] <- intToUtf8(rbind(c(symbol_table$code, 0x141, 0x41c, 0x4e2d), 32))
  source <- file.path(withr::local_tempdir(), "report.Rmd")
  writeLines(c("---", "title: Report", "---", "```{r, echo = FALSE}", "report", "```"), source)
  expect_gt(file.size(rmarkdown::render(source, "pdf_document", quiet = TRUE)), 0)
})
