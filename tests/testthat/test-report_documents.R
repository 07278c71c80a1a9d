rendered <- function(report, format, extension) {
  testthat::skip_if_not_installed("rmarkdown")
  testthat::skip_if_not(rmarkdown::pandoc_available("2.0"), "pandoc is not installed")
  source <- file.path(withr::local_tempdir(.local_envir = parent.frame()), "report.Rmd")
  writeLines(c("---", "title: Report", "---", "```{r, echo = FALSE}", "report", "```"), source)
  rmarkdown::render(source, format, paste0("report.", extension), quiet = TRUE)
}

texts_of <- function(document, path) {
  vapply(xml2::xml_text(xml2::xml_find_all(document, path)), squished, "", USE.NAMES = FALSE)
}

word_cells <- function(file) {
  texts_of(xml2::read_xml(unz(file, "word/document.xml")), "//w:tbl//w:tc")
}

marked_up_report <- function() {
  testthat::skip_if_not_installed("xml2")
  report <- small_report(subgroups = ~markup, labels = c(markup = "<i>*Term*</i>"))
  attr(report, "analysis")$comparisons[[1]]$arms[["control"]] <- "<u>$c$</u>"
  report
}

test_that("HTML gets the whole table, with its labels as text", {
  report <- marked_up_report()
  page <- xml2::read_html(rendered(report, rmarkdown::html_document(mathjax = NULL), "html"))
  expect_equal(texts_of(page, "//table//td"), c(t(section_of(report)$cells)))
  expect_length(xml2::xml_find_all(page, "//td//*[not(self::strong)]"), 0)
  expect_says(squished(texts_of(page, "//p")), "SYNTHETIC", "* Adjusted P at most 0.05")
})

test_that("Word gets the same table from R Markdown", {
  report <- marked_up_report()
  display <- section_of(report)
  expect_equal(
    word_cells(rendered(report, "word_document", "docx")),
    unname(c(table_titles(display), t(display$cells)))
  )
})

test_that("LaTeX gets a table, with its special characters escaped", {
  latex <- squished(readLines(rendered(marked_up_report(), "latex_document", "tex")))
  expect_says(latex, "\\begin{longtable}", "\\$x\\$", "\\& c", "\\textbackslash")
})

test_that("a flextable keeps labels as text in Word and HTML", {
  skip_if_not_installed("flextable")
  report <- marked_up_report()
  table <- flextable::as_flextable(report, p_values = "interaction")
  expect_equal(table$col_keys, c("label", "treated", "control", "estimate", "p.interaction"))
  expect_equal(sum(dim(table)$widths), 6.5)
  file <- withr::local_tempfile(fileext = ".docx")
  flextable::save_as_docx(table, path = file)
  wanted <- c(markup_labels, "<i>*Term*</i>", "<u>$c$</u>, events/n (%)", synthetic_notice)
  expect_equal(setdiff(wanted, word_cells(file)), character())
  page <- xml2::read_html(as.character(flextable::htmltools_value(table)))
  expect_equal(setdiff(wanted, texts_of(page, "//td|//th")), character())
})

test_that("RTF holds every cell and note of a report", {
  skip_if_not_installed("flextable", "0.9.0")
  report <- imputed_report(event ~ arm, labels = c(sex = "Gr\u00f6\u00dfe"))
  path <- withr::local_tempfile(fileext = ".rtf")
  columns <- c("n", "estimate", "difference", "nnt")
  flextable::save_as_rtf(flextable::as_flextable(report, columns = columns), path = path)
  text <- paste(readLines(path, warn = FALSE), collapse = "")
  cells <- section_of(report, columns = columns)$cells[, -1]
  expect_says(text, cells[nzchar(cells)], "Rubin's rules", "u246")
})
