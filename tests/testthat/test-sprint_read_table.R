test_that("Unicode encodings are read with and without a byte-order mark", {
  baseline <- cbind(tiny_baseline(), NOTE = "x")
  lines <- sub("x$", "caf\u00e9", as_lines(baseline))
  marked <- c(paste0("\ufeff", lines[1]), lines[-1])
  expected <- cbind(tiny_trial(), NOTE = "caf\u00e9")
  for (encoding in c("UTF-8", "UTF-16LE", "UTF-16BE")) {
    expect_identical(read_saved(as_bytes(lines, encoding)), expected)
    expect_identical(read_saved(as_bytes(marked, encoding)), expected)
  }
  expect_identical(read_saved(as_bytes(marked, "UTF-32LE")), expected)
})

test_that("files saved by a spreadsheet give the same data", {
  lines <- as_lines(tiny_baseline())
  forms <- list(
    windows = as_bytes(lines, eol = "\r\n"),
    old_mac = as_bytes(lines, eol = "\r"),
    no_last_newline = charToRaw(paste(lines, collapse = "\n")),
    semicolons = as_lines(tiny_baseline(), sep = ";"),
    decimal_commas = as_lines(tiny_baseline(), sep = ";", dec = ","),
    tabs = as_lines(tiny_baseline(), sep = "\t"),
    bars = as_lines(tiny_baseline(), sep = "|"),
    quoted = as_lines(tiny_baseline(), quote = TRUE),
    lower_case = tolower(lines),
    title = c("Baseline, by MASKID order,,", "", lines),
    latin1_title = as_bytes(c("Donn\u00e9es", lines), "latin1"),
    sep_line = c("sep=;", as_lines(tiny_baseline(), sep = ";")),
    empty_rows = c(lines[1:2], "", strrep(",", 20), "  ", lines[-(1:2)], ""),
    empty_columns = paste0(",", lines, ",,"),
    trailing_separator = c(lines[1], paste0(lines[-1], ",")),
    padding = gsub(",", " ,\u00a0", lines),
    padded_quotes = as_lines(tiny_baseline(), sep = " , ", quote = TRUE),
    row_numbers = utils::capture.output(utils::write.csv(tiny_baseline()))
  )
  for (form in names(forms)) {
    expect_identical(read_saved(forms[[form]]), tiny_trial(), label = form)
  }
})

test_that("quoted cells may hold separators, quotation marks and line breaks", {
  notes <- c("NOTE", '"a, b"', '"say ""no"""', '"two\n\nlines"', '""')
  trial <- read_saved(paste(as_lines(tiny_baseline()), notes, sep = ","))
  expect_identical(trial$NOTE, c("a, b", 'say "no"', "two\n\nlines", NA))
})

test_that("rows are counted from the top of the file", {
  lines <- as_lines(with_cell(tiny_baseline(), "AGE", 2, "old"))
  expect_error(read_saved(c("Title", lines[1:2], "", lines[-(1:2)])), 'row 5 has "old"')
})

test_that("files that cannot be read safely are refused with the cause", {
  lines <- as_lines(tiny_baseline())
  notes <- function(...) paste(lines, c("NOTE", ...), sep = ",")
  latin1 <- as_bytes(notes("a", "caf\u00e9", "c", "d"), "latin1")
  expect_snapshot({
    show_refusal(read_saved(raw()))
    show_refusal(read_saved(lines[1]))
    show_refusal(read_saved(lines[-1]))
    show_refusal(read_saved(as.raw(c(0x50, 0x4b, 3, 4, 20, 0))))
    show_refusal(read_saved(latin1))
    show_refusal(read_saved(c(lines, "Exported in May")))
    show_refusal(read_saved(sub("55.5", "55,5", lines, fixed = TRUE)))
    show_refusal(read_saved(as_lines(tiny_baseline(), dec = ",")))
    show_refusal(read_saved(notes("a", '"b', "c", "d")))
    show_refusal(read_saved(notes('5"', "b", '6"', "d")))
    show_refusal(read_saved(paste0(lines, c(",", ",", ",7", ",", ","))))
  })
})

test_that("headers may be written as words", {
  as_words <- function(table, joint) {
    names(table) <- sub("maskid", "Mask ID", gsub("_", joint, tolower(names(table))))
    as_lines(table)
  }
  for (joint in c(" ", ".", "-", "")) {
    worded <- read_saved(as_words(tiny_baseline(), joint), as_words(tiny_outcomes(), joint))
    expect_identical(worded, read_saved())
  }
})
