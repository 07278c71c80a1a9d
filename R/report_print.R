#' A report's table, in the console and in documents
#'
#' `print()`, R Markdown and `flextable::as_flextable()` show the same table: the overall row, each
#' term's levels under its heading, and notes on the design, measure and tests.
#'
#' In R Markdown or Quarto, a report on a line of its own becomes a table in HTML, PDF or Word. To
#' choose its columns, call `knitr::knit_print(report, p_values = "interaction")`. Sweave-style
#' documents get the console's text. A flextable can be styled further, and written to Word with
#' `flextable::save_as_docx()`.
#'
#' Labels are shown as text, never read as markup. The exception is a flextable in a PDF, where
#' flextable garbles `^` and backslashes and needs XeLaTeX; for a PDF, use the report itself.
#'
#' To change labels, assign to the columns `term`, `level` or `arm`. Rows may be dropped, sorted
#' and rounded, in base R or with dplyr. Adjusted p-values still cover the rows that were dropped.
#'
#' P-values have three decimals, or more where three would put one on the wrong side of `alpha`.
#'
#' @param x A result of [subgroup_report()].
#' @param ... Not used.
#' @param p_values The columns of p-values to show: `TRUE` for all, `FALSE` for none, or some of
#'   `"raw"`, `"adjusted"` and `"interaction"`.
#' @param digits The decimals of estimates and their limits. `NULL` suits them to the values.
#' @return `print()`: `x`, invisibly. `knit_print()`: Markdown for knitr. `as_flextable()`: a
#'   flextable, 6.5 inches wide.
#' @seealso [plot.adasplit_report()], [summary.adasplit_report()] and `vignette("report")`.
#' @examples
#' synthetic <- simulate_trial(seed = 1)
#' report <- subgroup_report(y ~ z, synthetic, ~ I(x2 > 0) + subgroup, seed = 1)
#' print(report, p_values = c("adjusted", "interaction"))
#' if (requireNamespace("flextable", quietly = TRUE)) {
#'   table <- flextable::as_flextable(report)
#' }
#' @export
print.adasplit_report <- function(x, ..., p_values = TRUE, digits = NULL) {
  if (is.null(find_analysis(x)) || nrow(x) == 0) {
    return(print_plain(x, digits = digits, ...))
  }
  display <- report_display(x, p_values, digits)
  notice <- if (display$report$settings$synthetic) synthetic_notice
  write_wrapped(c(notice, report_header(x, display$report)), exdent = 2)
  writeLines(c("", console_table(display, getOption("width")), ""))
  write_wrapped(report_notes(x, display), exdent = 2)
  invisible(x)
}

# Labels wrap, so that however narrow the console a row's numbers stay on one line.
console_table <- function(display, width) {
  cells <- display$cells[, -1, drop = FALSE]
  for (column in display$starred) {
    cells[, column] <- sub("([0-9])$", "\\1 ", cells[, column])
  }
  titles <- display$titles[-1]
  units <- arm_units(display$report)
  widths <- vapply(names(titles), function(column) {
    max(text_columns(c(cells[, column], head_words(titles[[column]]))))
  }, 0)
  # A short title, such as "arm = 1", reads badly in pieces.
  short <- text_columns(titles[1:2]) * (text_columns(titles[1:2]) <= 12)
  widths[1:2] <- pmax(widths[1:2], nchar(units), short)
  titles <- Map(wrap_text, titles, widths)
  if (length(titles$estimate) > 1) {
    titles$estimate <- strsplit(display$titles[["estimate"]], " (?=[(])", perl = TRUE)[[1]]
    widths[["estimate"]] <- max(widths[["estimate"]], nchar(titles$estimate))
  }
  titles[1:2] <- lapply(titles[1:2], c, units)
  depth <- max(lengths(titles))
  header <- do.call(cbind, lapply(titles, function(lines) c(rep("", depth - length(lines)), lines)))

  lines <- display$lines
  heading <- is_heading(lines)
  indent <- ifelse(lines$kind == "level", "  ", "")
  longest <- max(8, text_columns(paste0(indent, lines$label))[!heading])
  least <- min(longest, max(12, pmin(24, text_columns(words_of(lines$label[!heading])) + 2)))
  widths <- widths + if (least + sum(widths + 2) <= width) 2 else 1
  room <- min(longest, max(least, width - sum(widths)))
  # A heading runs on over the columns that it leaves empty.
  spanned <- names(widths) != "p.interaction"
  spread <- function(label, texts, is_heading = FALSE) {
    filled <- !(spanned & is_heading)
    paste0(
      pad_text(label, room + sum(widths[!filled]), left = FALSE),
      paste(pad_text(texts[filled], widths[filled]), collapse = "")
    )
  }
  body <- lapply(seq_len(nrow(lines)), function(line) {
    space <- room + heading[line] * sum(widths[spanned]) - nchar(indent[line])
    label <- paste0(indent[line], wrap_text(lines$label[line], space))
    c(
      if (lines$kind[line] == "block" && line > 1) "",
      spread(label[1], cells[line, ], heading[line]), label[-1]
    )
  })
  corner <- c(rep("", depth - 1), display$titles[["label"]])
  header <- vapply(seq_len(depth), function(line) spread(corner[line], header[line, ]), "")
  trimws(c(header, strrep("-", room + sum(widths)), unlist(body)), "right")
}

pad_text <- function(text, width, left = TRUE) {
  padding <- strrep(" ", pmax(0, width - text_columns(text)))
  if (left) paste0(padding, text) else paste0(text, padding)
}
