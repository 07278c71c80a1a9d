# A report's table in R Markdown and in Word.

#' @rdname print.adasplit_report
#' @exportS3Method knitr::knit_print
knit_print.adasplit_report <- function(x, ..., # nolint: object_name.
                                       p_values = TRUE, digits = NULL) {
  format <- knitr::opts_knit$get("out.format")
  if (!is_whole_report(x) || nrow(x) == 0 || !all(format %in% c("markdown", "jekyll"))) {
    return(invisible(print(x, p_values = p_values, digits = digits)))
  }
  display <- report_display(x, p_values, digits)
  blocks <- c(
    if (display$report$settings$synthetic) paste0("**", synthetic_notice, "**"),
    paste(markdown_table(display), collapse = "\n"),
    escape_markdown(document_notes(x, display))
  )
  # MathJax would otherwise typeset, in the browser, a label that looks like a formula.
  if (knitr::is_html_output(excludes = c("markdown", "gfm"))) {
    blocks <- c("::: {.adasplit-report .tex2jax_ignore .mathjax_ignore}", blocks, ":::")
  }
  knitr::asis_output(paste0("\n\n", paste(blocks, collapse = "\n\n"), "\n\n"))
}

# Pandoc turns this one table into each format's own.
markdown_table <- function(display) {
  kind <- display$lines$kind
  cells <- display$cells
  cells[] <- escape_markdown(cells)
  label <- trimws(cells[, "label"])
  marks <- c(block = "***", overall = "**", term = "**", level = "")[kind]
  marks[!nzchar(label)] <- ""
  cells[, "label"] <- paste0(ifelse(kind == "level", strrep("&nbsp;", 3), ""), marks, label, marks)
  # The dashes set the columns' shares of the page.
  dashes <- strrep("-", round(120 * column_shares(display)))
  rule <- paste0(":", dashes, c("", rep(":", length(dashes) - 1)))
  rows <- rbind(escape_markdown(table_titles(display)), rule, cells)
  paste0("|", apply(rows, 1, paste, collapse = "|"), "|")
}

# A backslash before a bracket would start a formula in R Markdown, so those become entities.
escape_markdown <- function(text) {
  text <- gsub("([!\"#$&'*<>@^_`{}~]|-(?=-)|[.](?=[.])|:(?=\\S))", "\001\\1", text, perl = TRUE)
  for (character in c("\\", "[", "]", "|")) {
    text <- gsub(character, sprintf("&#%d;", utf8ToInt(character)), text, fixed = TRUE)
  }
  gsub("\001", "\\", text, fixed = TRUE)
}

# Numbers get the room to stay on one line, and labels wrap.
column_shares <- function(display) {
  titles <- table_titles(display)
  needs <- vapply(names(titles), function(column) {
    longest <- max(text_columns(display$cells[, column]))
    words <- min(12, max(text_columns(words_of(titles[[column]]))))
    if (column == "label") min(24, max(14, longest)) else max(longest, words)
  }, 0) + 2
  needs / sum(needs)
}

#' @rdname print.adasplit_report
#' @exportS3Method flextable::as_flextable
as_flextable.adasplit_report <- function(x, ..., # nolint: object_name.
                                         p_values = TRUE, digits = NULL) {
  check_no_dots(...)
  display <- report_display(x, p_values, digits)
  kind <- display$lines$kind
  columns <- colnames(display$cells)
  table <- flextable::flextable(as.data.frame(display$cells, row.names = seq_along(kind)))
  table <- flextable::set_header_labels(table, values = as.list(table_titles(display)))
  if (display$report$settings$synthetic) {
    table <- flextable::add_header_lines(table, synthetic_notice)
  }
  table <- flextable::add_footer_lines(table, document_notes(x, display))
  for (line in which(is_heading(display$lines))) {
    table <- flextable::merge_at(table, line, which(columns != "p.interaction"))
  }
  table <- flextable::width(table, width = 6.5 * unname(column_shares(display)))
  style_flextable(table, kind, seq_along(columns)[-1])
}

style_flextable <- function(table, kind, numbers) {
  table <- flextable::fontsize(table, size = 8, part = "all")
  table <- flextable::fontsize(table, size = 7, part = "footer")
  table <- flextable::padding(table, padding = 2, part = "all")
  table <- flextable::padding(table, kind == "level", 1, padding.left = 12)
  table <- flextable::bold(table, part = "header")
  table <- flextable::bold(table, kind != "level", 1)
  table <- flextable::bg(table, kind == "block", bg = "#E6E6E6")
  table <- flextable::valign(table, valign = "bottom", part = "header")
  table <- flextable::align(table, j = numbers, align = "center", part = "header")
  flextable::align(table, j = numbers, align = "center")
}
