# A report's table in R Markdown and in Word.

#' @rdname print.adasplit_report
#' @exportS3Method knitr::knit_print
knit_print.adasplit_report <- function(x, ..., # nolint: object_name.
                                       p_values = TRUE, digits = NULL) {
  format <- knitr::opts_knit$get("out.format")
  if (is.null(find_analysis(x)) || nrow(x) == 0 || !all(format %in% c("markdown", "jekyll"))) {
    return(invisible(print(x, p_values = p_values, digits = digits)))
  }
  display <- report_display(x, p_values, digits)
  blocks <- c(
    if (display$report$settings$synthetic) paste0("**", synthetic_notice, "**"),
    paste(markdown_table(display), collapse = "\n"),
    escape_markdown(document_notes(x, display))
  )
  if (knitr::is_latex_output()) {
    blocks <- c(latex_setup(display), respell(blocks, latex_symbol), raw_latex("\\endgroup"))
  }
  # MathJax would otherwise typeset, in the browser, a label that looks like a formula.
  if (knitr::is_html_output(excludes = c("markdown", "gfm"))) {
    blocks <- c("::: {.adasplit-report .tex2jax_ignore .mathjax_ignore}", blocks, ":::")
  }
  knitr::asis_output(paste0("\n\n", paste(blocks, collapse = "\n\n"), "\n\n"))
}

raw_latex <- function(code) paste0("```{=latex}\n", code, "\n```")

# The largest type in which the columns hold their words, on a page with R Markdown's margins.
latex_setup <- function(display) {
  size <- findInterval(sum(column_needs(display)), c(94, 102, 116))
  raw_latex(paste0(
    "\\begingroup\\setlength{\\tabcolsep}{3pt}\\hyphenpenalty=10000\\relax",
    c("", "\\small", "\\footnotesize", "\\scriptsize")[1 + size]
  ))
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
column_needs <- function(display) {
  titles <- table_titles(display)
  vapply(names(titles), function(column) {
    longest <- max(text_columns(display$cells[, column]))
    if (column == "label") {
      words <- head_words(display$cells[, column])
      max(min(24, max(14, longest)), text_columns(words) + 2)
    } else {
      max(longest, pmin(40, text_columns(words_of(titles[[column]]))))
    }
  }, 0) + 2
}

column_shares <- function(display) prop.table(column_needs(display))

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
  # Word breaks a word that its column cannot hold, so a crowded table gets smaller type.
  size <- max(6, min(8, floor(2 * 830 / sum(column_needs(display))) / 2))
  style_flextable(table, kind, seq_along(columns)[-1], size)
}

style_flextable <- function(table, kind, numbers, size) {
  table <- flextable::fontsize(table, size = size, part = "all")
  table <- flextable::fontsize(table, size = min(7, size), part = "footer")
  table <- flextable::padding(table, padding = 2, part = "all")
  table <- flextable::padding(table, kind == "level", 1, padding.left = 12)
  table <- flextable::bold(table, part = "header")
  table <- flextable::bold(table, kind != "level", 1)
  table <- flextable::bg(table, kind == "block", bg = "#E6E6E6")
  table <- flextable::valign(table, valign = "bottom", part = "header")
  table <- flextable::align(table, j = numbers, align = "center", part = "header")
  flextable::align(table, j = numbers, align = "center")
}
